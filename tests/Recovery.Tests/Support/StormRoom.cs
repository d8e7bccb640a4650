using System.Collections.Immutable;
using System.Text.Json.Nodes;
using Recovery.Rollout;

namespace Recovery.Tests;

/// <summary>
/// A recovery that is planned after every event. Work takes just its hours, and a crew drives a kilometre a minute
/// along one road. Fields are written as JSON members, with single quotes.
/// </summary>
internal sealed class StormRoom
{
    public const string Day = "'shift_start': '00:00', 'shift_hours': 12";
    public const string Night = "'shift_start': '12:00', 'shift_hours': 12";

    /// <summary>S feeds L, with 100 customers, and L feeds M, with 50.</summary>
    public const string Feeder =
        "'components': [{'id': 'S', 'source': true}, {'id': 'L', 'connects_to': 'S', 'customers': 100}, "
        + "{'id': 'M', 'connects_to': 'L', 'customers': 50}]";

    private readonly Story story;
    private readonly Policy policy;

    /// <param name="crews">Each an id, and then any fields. A crew with no place is at kilometre 0.</param>
    public StormRoom(string[] crews, string parts = "", string settings = "", string policy = "adaptive")
    {
        var data = Parse(parts);
        data["settings"] = Parse(
            $"'clock': 'event', 'start': '{Words.Time(Story.Start)}', "
                + "'repair_times': 'fixed', 'travel_kmh': 60, 'detour': 1",
            settings
        );
        data["crews"] = new JsonArray([
            .. crews
                .Select(crew => crew.Split(' ', 2))
                .Select(crew => Parse($"'id': '{crew[0]}', 'x_km': 0, 'y_km': 0", crew.ElementAtOrDefault(1))),
        ]);
        story = new Story(Story.CaseOf(data));
        this.policy = new Policy(new PolicyOptions { Name = policy, Threads = 1 });
        story.Planned(this.policy.Rank(State));
    }

    public RecoveryState State => story.State;

    /// <summary>As in <c>A:T B:U</c>.</summary>
    public string Sent => story.Holdings;

    public double Forecast => State.Plan!.Forecast.CustomerHours!.Value;

    public double CustomersOut => State.CountCustomersOut();

    public Measures Measures => story.Measures;

    public double CustomerHours => story.Measures.CustomerHours;

    public ImmutableArray<OutagePoint> Curve => story.Measures.Curve;

    /// <summary>As in <c>no_crew:T</c>, or with the crew where there is no job.</summary>
    public string Alerts =>
        string.Join(
            ' ',
            Domain
                .Alerts.Of(State)
                .Select(alert => $"{Words.Keyword(alert.Kind)}:{alert.Component?.Value ?? alert.Crew?.Value}")
        );

    /// <summary>Those of the last event.</summary>
    public string Warnings { get; private set; } = "";

    public static JsonObject Parse(params string?[] layers)
    {
        var json = new JsonObject();
        foreach (
            var (name, value) in layers.SelectMany(layer =>
                JsonNode.Parse($"{{{layer?.Replace('\'', '"')}}}")!.AsObject()
            )
        )
        {
            json[name] = value?.DeepClone();
        }

        return json;
    }

    /// <summary>As in <c>open S1:remote close T:A</c>.</summary>
    public string Steps =>
        string.Join(
            ' ',
            State.Plan!.Switching!.Select(step => $"{(step.Open ? "open" : "close")} {step.Component}:{step.By}")
        );

    /// <summary>Carries out steps at their expected times, until the plan has none.</summary>
    public StormRoom DoSteps()
    {
        for (var count = 0; State.Plan!.Switching is [var step, ..]; count++)
        {
            Assert.True(count < 50, "The steps do not end.");
            var hour = Math.Max(
                (step.ExpectedAt - Story.Start).TotalHours,
                (State.Now - Story.Start).TotalHours + 1e-6
            );
            Send(hour, "switch.operated", step.Component.Value, step.Open ? "'open': true" : "'open': false");
        }

        return this;
    }

    public Job Job(string id) => State.Jobs[new ComponentId(id)];

    public StormRoom Ticket(double hour, string id, double customers, double hours = 1, string more = "") =>
        Send(
            hour,
            "outage.reported",
            Parse(
                FormattableString.Invariant(
                    $"'component': '{id}', 'customers': {customers}, 'repair_hours': {hours}, 'x_km': 0, 'y_km': 0"
                ),
                more
            )
        );

    /// <param name="job">Null for an event about no job.</param>
    public StormRoom Send(double hour, string type, string? job = null, string more = "") =>
        Send(hour, type, Parse(job is null ? "" : $"'component': '{job}'", more));

    /// <summary>Makes estimates, as the service does after a plan.</summary>
    public StormRoom Estimated()
    {
        story.Hear(new EstimatesIssued(policy.Estimate(State)));
        return this;
    }

    public LoadGroup EstimateOf(string load) =>
        State.Estimates!.LoadsAndJobs.First(group => group.Loads.Contains(new ComponentId(load)));

    public TimeToldToCustomers ToldTo(string load) => State.ToldTo(new ComponentId(load), EstimateOf(load).TellCustomers);

    /// <summary>So many hours after the start, as a field's value.</summary>
    public static string Hour(double hour) => $"'{Words.Time(Story.Start.AddHours(hour))}'";

    public StormRoom Until(double hour) => Send(hour, "clock.advanced");

    public string Refusal(double hour, string type, string fields) =>
        Assert.IsType<Refused>(story.When(hour, type, Parse(fields))).Cause;

    private StormRoom Send(double hour, string type, JsonObject fields)
    {
        var before = State;
        var accepted = Assert.IsType<Accepted>(story.When(hour, type, fields));
        Warnings = accepted.WithWarnings(EventWarnings.Of(before, State, accepted.Entry)).Warning ?? "";
        if (State.NeedsPlan)
        {
            story.Planned(policy.Rank(State));
        }

        return this;
    }
}
