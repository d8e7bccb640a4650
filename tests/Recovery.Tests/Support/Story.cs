using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Recovery.Rollout;

namespace Recovery.Tests;

/// <summary>
/// A recovery told event by event. Events are written in the flat form, with times in hours after the start.
/// </summary>
internal sealed class Story
{
    public static readonly DateTimeOffset Start = new(2027, 3, 4, 0, 0, 0, TimeSpan.Zero);
    public static readonly RecoveryId Id = new("storm");

    /// <summary>S feeds A (100 customers) and then B (50), and on another branch C (10).</summary>
    public static readonly object[] Feeder =
    [
        new { id = "S", source = true },
        new
        {
            id = "A",
            connects_to = "S",
            customers = 100,
        },
        new
        {
            id = "B",
            connects_to = "A",
            customers = 50,
        },
        new
        {
            id = "C",
            connects_to = "S",
            customers = 10,
        },
    ];

    public static readonly object PaperModel = new
    {
        preemption = true,
        repair_times = "exponential",
        travel_kmh = 0,
    };

    private readonly OutageHistory history;
    private int sent;

    public Story(Case opening)
    {
        State = Evolution.Evolve(
            null,
            Assert.IsType<Accepted>(Decision.Decide(null, Report.Opening(Id, opening), Wall)).Entry
        );
        history = new OutageHistory(State);
    }

    public Story(string damaged = "A B C", string crews = "C1", object? settings = null, object[]? components = null)
        : this(CaseOf(damaged, crews, settings, components)) { }

    public WallClock Wall { get; set; } = new(Start, WallClock.DefaultSkew);

    public RecoveryState State { get; private set; }

    public Measures Measures => history.Measure(State, State.Now);

    public string Jobs => string.Join(' ', State.Jobs.Keys);

    public string Holdings =>
        string.Join(
            ' ',
            State
                .Crews.Values.Where(crew => crew.Holding is not null)
                .Select(crew => $"{crew.Id}:{crew.Holding!.Component}")
        );

    public static Case CaseOf(
        string damaged = "A B C",
        string crews = "C1",
        object? settings = null,
        object[]? components = null
    ) =>
        CaseOf(
            new
            {
                settings = Merge(new { clock = "event", start = Start }, settings),
                components = components ?? Feeder,
                damage = damaged
                    .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    .Select(component => new { component, state = "moderate" }),
                crews = crews.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(id => new { id }),
            }
        );

    public static Case CaseOf(object data) =>
        CaseRows.Read(new JsonRow(JsonSerializer.SerializeToElement(data), "", new Faults()));

    public static Report ReportOf(string json) =>
        ReportReader.Read(Domain.Json.Parse(Encoding.UTF8.GetBytes(json)), new Origin(Id.Value, "made-up"));

    public static Report ReportOf(string id, double? hour, string type, object? fields = null) =>
        ReportOf(
            Merge(
                    new
                    {
                        id,
                        type,
                        time = hour is { } hours ? Start.AddHours(hours) : (DateTimeOffset?)null,
                    },
                    fields
                )
                .ToJsonString()
        );

    /// <summary>An event that must be accepted.</summary>
    public Story At(double? hour, string type, object? fields = null)
    {
        Assert.IsType<Accepted>(When(hour, type, fields));
        return this;
    }

    public Verdict When(double? hour, string type, object? fields = null) =>
        When(ReportOf($"e{++sent}", hour, type, fields));

    public Verdict When(Report report)
    {
        var verdict = Decision.Decide(State, report, Wall);
        if (verdict is Accepted { Entry: var entry })
        {
            State = Evolution.Evolve(State, entry);
            Array.ForEach(State.AsCounted(entry), history.Add);
        }

        return verdict;
    }

    public Story Planned(string policy = "ratio") =>
        Planned(new Policy(new PolicyOptions { Name = policy }).Rank(State));

    public Story Planned(Ranking ranking) => Hear(new PlanIssued(Fitting.Fit(State, ranking)));

    public Story Hear(RecoveryEvent issued)
    {
        State = Evolution.Evolve(State, Decision.Issue(State, issued, Wall.Now));
        return this;
    }

    private static JsonObject Merge(object first, object? second)
    {
        var merged = JsonSerializer.SerializeToNode(first)!.AsObject();
        foreach (var (name, value) in JsonSerializer.SerializeToNode(second)?.AsObject() ?? [])
        {
            merged[name] = value?.DeepClone();
        }

        return merged;
    }
}
