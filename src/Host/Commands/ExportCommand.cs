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
    private readonly JournalFlags journals = new();

    public ExportCommand(Terminal terminal)
        : base("export", "Print a recovery's whole log, as JSON Lines")
    {
        this.terminal = terminal;
        Add(id);
        this.AddAll(journals.Options);
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult args, CancellationToken cancel)
    {
        var recovery = RecoveryId.From(args.GetRequiredValue(id));
        var (data, postgres) = journals.Read(args);
        using JournalDatabase database = postgres is null ? DataFolder.Visit(data) : new Postgres(postgres);
        if (await database.TroubleAsync(cancel) is { } trouble)
        {
            throw new IOException(trouble);
        }

        var builder = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddJournal(database);
        using var host = builder.Build();
        await host.StartAsync(cancel);
        try
        {
            var journal = host.Services.GetRequiredService<Journal>();
            var known = await journal.ListAsync();
            if (!known.Contains(recovery))
            {
                throw new InvalidInputException(
                    database.Name,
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
