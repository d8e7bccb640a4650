using Akka.Actor;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging.Abstractions;
using Recovery.Host;
using Recovery.Planner;
using Recovery.Projections;
using Recovery.Rollout;

namespace Recovery.Tests;

/// <summary>Planners on a real journal, with no transport.</summary>
internal sealed class PlannerRig(JournalDatabase folder, IHost host, Planners planners) : IAsyncDisposable
{
    public static PlannerSettings Usual { get; } = new(new Policy(new PolicyOptions()), _ => { }, NullLogger.Instance);

    public static async Task<PlannerRig> StartAsync(JournalDatabase folder, PlannerSettings? settings = null)
    {
        var builder = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddJournal(folder).AddSingleton<ReadModel>();
        var host = builder.Build();
        await host.StartAsync(Cancel);
        await host.Services.GetRequiredService<ActorSystem>().PrepareJournalAsync(folder, Cancel);
        var known = await host.Services.GetRequiredService<Journal>().ListAsync();
        return new PlannerRig(
            folder,
            host,
            new Planners(host.Services.GetRequiredService<ActorSystem>(), known, settings ?? Usual)
        );
    }

    public static object? Sql(Folder data, string statement)
    {
        using var connection = new SqliteConnection($"Data Source={data["journal.db"]};Pooling=False");
        connection.Open();
        using var command = new SqliteCommand(statement, connection);
        return command.ExecuteScalar();
    }

    public Task<Answer> SubmitAsync(params Report[] reports) => planners.SubmitAsync(Story.Id, reports, Cancel);

    public Task<Answer> OpenAsync(Case? opening = null) =>
        SubmitAsync(Report.Opening(Story.Id, opening ?? Story.CaseOf(settings: Story.PaperModel)));

    public async Task<RecoveryState> StateAsync() =>
        (await host.Services.GetRequiredService<ReadModel>().StateAsync(Story.Id))!;

    public Task<RecoveryState> PlannedAsync() => Until(StateAsync, state => !state.NeedsPlan);

    public async ValueTask DisposeAsync()
    {
        await host.StopAsync();
        host.Dispose();
        folder.Dispose();
    }
}
