using System.Net.ServerSentEvents;
using System.Text.Json;
using System.Text.Json.Nodes;
using CsCheck;
using Recovery.Api;
using Recovery.Projections;
using Recovery.Rollout;

namespace Recovery.Tests;

/// <summary>What the service works out for the pages.</summary>
public sealed class LiveBoardTests : IDisposable
{
    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_stream_sends_the_whole_board_once_and_then_what_has_changed()
    {
        await using var served = await Served.StartAsync(folder);
        await served.Api.PutAsync("storm", new { });
        await served.Api.PostAsync(
            "storm",
            Enumerable
                .Range(1, 300)
                .Select(number => new
                {
                    type = "outage.reported",
                    component = $"T{number}",
                    customers = 1,
                })
        );
        await using var stream = await served.Api.Http.GetStreamAsync("storm/stream?view=desk", Cancel);
        await using var events = SseParser.Create(stream).EnumerateAsync(Cancel).GetAsyncEnumerator(Cancel);
        async Task<JsonElement> NextJobsAsync(string type)
        {
            while (await events.MoveNextAsync())
            {
                if (
                    events.Current.EventType == type
                    && JsonElement.Parse(events.Current.Data).TryGetProperty("jobs", out var jobs)
                )
                {
                    return jobs;
                }
            }

            throw new EndOfStreamException();
        }

        Assert.Equal(300, (await NextJobsAsync("desk")).GetPropertyCount());
        await served.Api.PostAsync("storm", new { type = "job.amended", component = "T7", note = "Dog" });
        Assert.Equal("""{"T7":{"note":"Dog"}}""", (await NextJobsAsync("patch")).GetRawText());
        await served.Api.PostAsync("storm", new { type = "repair.completed", component = "T8" });
        Assert.Equal("""{"T8":null}""", (await NextJobsAsync("patch")).GetRawText());
    }

    [Fact]
    public void A_merge_patch_leads_from_any_object_to_any_other()
    {
        static Gen<JsonObject> Objects(Gen<JsonNode> values) =>
            Gen.Dictionary(Gen.Char["abc"].Select(letter => $"{letter}"), values)[0, 2]
                .Select(members => new JsonObject(
                    members.Select(member => KeyValuePair.Create(member.Key, (JsonNode?)member.Value))
                ));
        static JsonNode Apply(JsonNode? target, JsonNode patch)
        {
            var result = target as JsonObject ?? [];
            foreach (var (name, value) in patch as JsonObject ?? [])
            {
                result.Remove(name, out var earlier);
                if (value is not null)
                {
                    result[name] = Apply(earlier, value);
                }
            }

            return patch is JsonObject ? result : patch.DeepClone();
        }

        string[] texts = ["1", "\"x\"", "[]", "[{}]", "{}"];
        var leaves = Gen.Int[0, 4].Select(index => JsonNode.Parse(texts[index])!);
        var documents = Objects(Gen.OneOf(leaves, Objects(leaves).Select(inner => (JsonNode)inner)));
        documents
            .Select(documents)
            .Sample(
                (before, after) =>
                {
                    var patch = MergePatch.Between(
                        JsonElement.Parse(before.ToJsonString()),
                        JsonElement.Parse(after.ToJsonString())
                    );
                    return JsonNode.DeepEquals(
                        after,
                        patch is null ? before : Apply(before.DeepClone(), JsonNode.Parse(patch)!)
                    );
                },
                seed: "0000000000aa",
                iter: 500
            );
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_pin_costs_what_the_others_wait_longer_less_what_its_own_customers_gain(bool isCoarse)
    {
        var story = PlannedState("Big 100 2", "Small 10 3");
        var pinned = Decision.Decide(
            story,
            new Report(story.Id, new("test", "pin"), null, new AssignmentPinned(new("C1"), new("Small"))),
            default
        );
        using var costs = new PinCosts(new Policy(new PolicyOptions()), story, isCoarse);

        var cost = costs.Of(Evolution.Follow(story, ((Accepted)pinned).Entry));

        Assert.Equal(new PinCost((100 * 3) - (10 * 2), 0), cost);
    }

    [Fact]
    public void A_pin_that_cannot_be_followed_has_no_cost_and_says_why()
    {
        var state = PlannedState("Big 100 2");

        var options = PinOptionsView.Of(
            state,
            new Policy(new PolicyOptions()),
            state.Jobs[new("Big")],
            new CrewId("C9")
        );

        Assert.Equal(
            (0, "Unknown crew 'C9'. Send crew.available first, or correct the id."),
            (options.Options.Count, options.Refusal)
        );
    }

    [Theory]
    [InlineData("'time_zone': 'Asia/Tokyo'", "", "A (crew C1, due 14:10)")]
    [InlineData("'threshold': 0.8", "", "A (crew C1, due 05:10 UTC)")]
    [InlineData(
        "'threshold': 0.8",
        ", 'shift_start': '00:00', 'shift_hours': 4",
        "A (crew C1, whose shift ends 04:00 UTC)"
    )]
    public async Task A_reason_names_the_other_repair_with_its_crew_and_its_time(
        string setting,
        string shift,
        string other
    )
    {
        await using var served = await Served.StartAsync(folder);
        await served.Api.PutAsync(
            "storm",
            StormRoom.Parse(
                $"'settings': {{'clock': 'event', 'start': '2027-03-04T00:00:00Z', "
                    + $"'repair_times': 'fixed', {setting}}}",
                "'components': [{'id': 'A', 'source': true}, {'id': 'B', 'connects_to': 'A', 'customers': 1212}]",
                "'damage': [{'component': 'A', 'state': 'minor', 'repair_hours': 5.2}, "
                    + "{'component': 'B', 'state': 'minor'}]",
                $"'crews': [{{'id': 'C1'{shift}}}]"
            )
        );
        await served.Api.PostAsync("storm", new { type = "assignment.pinned", crew = "C1", component = "A" });
        await served.Api.PostAsync("storm", new { type = "assignment.unpinned", crew = "C1" });
        await served.Api.SettledAsync("storm");

        var waiting = Assert.Single((await served.Api.GetAsync("storm/plan")).Json.Items("waiting"));

        Assert.StartsWith($"Number 1 in the queue. Restores 1,212 customers with {other}.", waiting.Text("reason"));
    }

    [Fact]
    public async Task A_crew_reports_new_tickets_of_its_own_and_no_others_and_only_so_many()
    {
        LocalKey.Create(folder["key"]);
        var key = LocalKey.Read(folder["key"]);
        await using var served = await Served.StartAsync(folder, change: settings =>
            settings with
            {
                Tokens = new TokenValidator(key),
            }
        );
        var desk = served.Api.SignedIn(
            key.Sign(new Caller("desk", Role.Dispatcher, Expires: DateTimeOffset.UtcNow.AddHours(1)))
        );
        await desk.PutAsync("storm", StormRoom.Parse(Office.Feeder));
        var token = (await desk.PostToAsync("storm/links", new { crew = "C1" })).Json.Text("link")!.Split("#token=")[1];
        using var crew = new Api(served.Url).SignedIn(token);
        async Task<int> ReportAsync(string component, string? parent = null) =>
            (await crew.PostAsync("storm", new { type = "outage.reported", component, customers = 0, parent })).Status;

        Assert.Equal(200, await ReportAsync("found-C1-a"));
        Assert.Equal(422, await ReportAsync("found-C1-a"));
        Assert.Equal(403, await ReportAsync("found-C1-2-a"));
        Assert.Equal(403, await ReportAsync("T1"));
        Assert.Equal(403, await ReportAsync("found-C1-b", parent: "A"));
        Assert.Equal(403, (await crew.PostToAsync("storm/links", new { crew = "C1" })).Status);
        Assert.Equal(403, (await crew.GetAsync("storm/pin-options?component=A")).Status);
        var flood = Enumerable
            .Range(1, FoundDamage.MaxOpen)
            .Select(number => new
            {
                type = "outage.reported",
                component = $"found-C1-{number}",
                customers = 0,
            });
        Assert.Equal(FoundDamage.MaxOpen - 1, (await crew.PostAsync("storm", flood)).Json.Number("accepted"));
    }

    /// <param name="tickets">Each has its id, customers and hours. C1 is sent to the first.</param>
    private static RecoveryState PlannedState(params string[] tickets)
    {
        var parts = tickets.Select(ticket => ticket.Split(' ')).ToList();
        var opening = new
        {
            settings = new { clock = "event", repair_times = "fixed", travel_kmh = 0 },
            crews = new[] { new { id = "C1" } },
            components = parts.Select(part => new { id = part[0], source = true, customers = part[1] }),
            damage = parts.Select(part => new { component = part[0], state = "minor", repair_hours = part[2] }),
        };
        var read = Ingest.CaseFiles.ReadJson(JsonSerializer.SerializeToUtf8Bytes(opening)).Case;
        var field = new Scenarios.Field(Story.Id, read, Scenarios.Truth.Draw(read.Settings, 1));
        field.Follow(Fitting.Fit(field.State, new Policy(new PolicyOptions()).Rank(field.State, Cancel)));
        return field.State;
    }
}
