using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Recovery.Domain;
using Recovery.Planner;
using Recovery.Projections;

namespace Recovery.Host;

internal sealed class ExportCommand : Command
{
    private readonly Terminal terminal;
    private readonly Argument<string> id = new("ID") { Description = "The recovery's id" };
    private readonly Option<string?> data = Flags.Text(
        "--data",
        "DIR",
        $"The journal's folder; a running service may be using it [default: {ServiceSettings.DefaultData}]"
    );

    public ExportCommand(Terminal terminal)
        : base("export", "Print a recovery's whole log, as JSON Lines")
    {
        this.terminal = terminal;
        Add(id);
        Add(data);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult args, CancellationToken cancel)
    {
        var recovery = RecoveryId.From(args.GetRequiredValue(id));
        var path = args.GetValue(data) ?? Environment.GetEnvironmentVariable("RECOVERY_DATA") ?? ServiceSettings.DefaultData;
        using var folder = DataFolder.Visit(path);
        var builder = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddJournal(folder);
        using var host = builder.Build();
        await host.StartAsync(cancel);
        try
        {
            var journal = host.Services.GetRequiredService<Journal>();
            if (await journal.ListAsync() is var known && !known.Contains(recovery))
            {
                throw new InvalidInputException(
                    path,
                    $"There is no recovery {Words.Quote(recovery.Value)}. "
                        + (
                            known.Count == 0
                                ? "The journal is empty."
                                : Words.Suggest(recovery.Value, [.. known.Select(other => other.Value)])
                        )
                );
            }

            await journal.WriteLogAsync(recovery, terminal.Bytes, cancel);
        }
        finally
        {
            await host.StopAsync(CancellationToken.None);
        }
    }
}
