using System.Text.Json;
using Recovery.Rollout;

namespace Recovery.Tests;

/// <summary>A journal with its plans, told event by event and then replayed by the command line.</summary>
internal sealed class WrittenJournal : IDisposable
{
    private readonly Folder folder = new();
    private readonly List<Entry> entries = [];

    public WrittenJournal(Case opening) =>
        Send(Report.Opening(Story.Id, opening) with { Time = WrittenTime.Of(Story.Start) });

    public RecoveryState State { get; private set; } = null!;

    public string Page => File.ReadAllText(folder["report.html"]);

    public void Dispose() => folder.Dispose();

    public WrittenJournal At(double hour, string type, object? fields = null, string? by = null) =>
        Send(Story.ReportOf($"e{entries.Count}", hour, type, fields) with { By = by });

    public WrittenJournal Planned()
    {
        var ranking = new Policy(new PolicyOptions { Name = "ratio" }).Rank(State);
        return Take(Decision.Issue(State, new PlanIssued(Fitting.Fit(State, ranking)), State.Now));
    }

    public async Task<JsonElement> ReplayAsync() =>
        (await Cli.RunAsync("replay", Saved(), "--json", "--csv", folder["out"], "--report", folder["report.html"]))
            .Json;

    public string Saved()
    {
        var bytes = entries.SelectMany(entry => CloudEventJson.Write(entry).Append((byte)'\n'));
        File.WriteAllBytes(folder["log.jsonl"], [.. bytes]);
        return folder["log.jsonl"];
    }

    /// <summary>Of a table of the last replay, without its headings.</summary>
    public string[] Rows(string table) => File.ReadAllLines(folder[$"out/{table}.csv"])[1..];

    private WrittenJournal Send(Report report) =>
        Take(Assert.IsType<Accepted>(Decision.Decide(State, report, default)).Entry);

    private WrittenJournal Take(Entry entry)
    {
        entries.Add(entry);
        State = Evolution.Evolve(State, entry);
        return this;
    }
}
