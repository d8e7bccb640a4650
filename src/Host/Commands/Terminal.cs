using System.Text;
using System.Text.Json;
using Recovery.Domain;
using Recovery.Projections;
using Spectre.Console;

namespace Recovery.Host;

/// <summary>
/// Where a command writes. Results go to standard output; warnings and progress go to standard error.
/// </summary>
internal sealed class Terminal
{
    /// <summary>Output that is piped is not wrapped to a screen.</summary>
    private const int PipedWidth = 200;

    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(5);

    public Terminal(Stream output, TextWriter errors, bool isScreen = false)
    {
        Bytes = output;
        Errors = errors;
        Lines = isScreen ? Console.Out : new StreamWriter(output, new UTF8Encoding(false)) { AutoFlush = true };
        Out = ConsoleOn(Lines, isScreen);
        Progress = ConsoleOn(errors, errors == Console.Error && !Console.IsErrorRedirected);
    }

    public Stream Bytes { get; }

    public TextWriter Lines { get; }

    public TextWriter Errors { get; }

    public IAnsiConsole Out { get; }

    public IAnsiConsole Progress { get; }

    public static Terminal OfProcess() => new(Console.OpenStandardOutput(), Console.Error, !Console.IsOutputRedirected);

    public void WriteJson<T>(T value) => Lines.WriteLine(JsonSerializer.Serialize(value, Json.Options));

    public void Write<T>(bool asJson, T value, string words) =>
        Lines.WriteLine(asJson ? JsonSerializer.Serialize(value, Json.Options) : Words.Plain(words));

    public void Write(ReportTable table)
    {
        if (table.Caption.Length > 0)
        {
            WriteLine(table.Caption);
        }

        WriteTable(
            [table.Headings[0], .. table.Headings.Skip(1).Select(heading => table.IsText ? heading : $"{heading}>")],
            table.Rows
        );
    }

    /// <summary>Shows a bar on a screen, and elsewhere a line every few seconds.</summary>
    /// <param name="work">Is given a way to tell, from any thread, the share that is done.</param>
    public T WithProgress<T>(string what, Func<Action<double>, T> work)
    {
        if (Progress.Profile.Capabilities.Interactive)
        {
            return Progress
                .Progress()
                .AutoClear(true)
                .Columns(
                    new TaskDescriptionColumn(),
                    new ProgressBarColumn(),
                    new PercentageColumn(),
                    new RemainingTimeColumn()
                )
                .Start(progress =>
                {
                    var bar = progress.AddTask(what, maxValue: 1000);
                    return work(share =>
                    {
                        if (Math.Floor(share * 1000) > bar.Value)
                        {
                            bar.Value = Math.Floor(share * 1000);
                        }
                    });
                });
        }

        var done = 0.0;
        using var timer = new Timer(
            _ => Errors.WriteLine($"{what}: {100 * done:0}%"),
            null,
            ProgressInterval,
            ProgressInterval
        );
        return work(share => done = share);
    }

    public void WriteLine(string line) => Lines.WriteLine(Words.Plain(line));

    public void Warn(string warning) => Errors.WriteLine($"Warning: {Words.Plain(warning)}");

    /// <summary>Cells are plain text, never markup, and a user's control characters do not reach the screen.</summary>
    /// <param name="headings">One that ends in <c>&gt;</c> is aligned right.</param>
    public void WriteTable(string[] headings, IEnumerable<string[]> rows)
    {
        var table = new Table().Border(TableBorder.Simple);
        foreach (var heading in headings)
        {
            table.AddColumn(
                new TableColumn(new Text(heading.TrimEnd('>')))
                {
                    Alignment = heading.EndsWith('>') ? Justify.Right : Justify.Left,
                }
            );
        }

        foreach (var row in rows)
        {
            table.AddRow(row.Select(cell => new Text(Words.Plain(cell))));
        }

        Out.Write(table);
    }

    private static IAnsiConsole ConsoleOn(TextWriter writer, bool isScreen)
    {
        var console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Out = new AnsiConsoleOutput(writer),
                Ansi = isScreen ? AnsiSupport.Detect : AnsiSupport.No,
                Interactive = isScreen ? InteractionSupport.Detect : InteractionSupport.No,
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            }
        );
        if (!isScreen || console.Profile.Width <= 0)
        {
            console.Profile.Width = PipedWidth;
        }

        return console;
    }
}
