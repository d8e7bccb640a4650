using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Data.Sqlite;
using Recovery.Planner;

namespace Recovery.Tests;

/// <summary>
/// The files in each folder were written by the first release of that format, and never change. Every later build must
/// open them whole. The journal in each goes on from the one before, and the case is the same.
/// </summary>
public sealed class StoredFormatTests : IDisposable
{
    private static readonly string Fixtures = Path.Combine(Needs.Root, "tests", "Recovery.Tests", "Compatibility");

    private readonly Folder data = new();

    public static TheoryData<string> Formats => ["v1", "v2", "v3"];

    public void Dispose() => data.Dispose();

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task The_journal_exports_as_it_did(string format)
    {
        Restore(format);

        var export = await Cli.RunAsync("export", "case", "--data", data.Path);

        Assert.Equal(await File.ReadAllTextAsync(LogOf(format), Cancel), export.Out);
    }

    [Fact]
    public void A_recovery_with_switching_reads_back_whole_and_its_snapshot_is_what_its_log_folds_to()
    {
        var lines = File.ReadAllLines(LogOf("v2/switching"));
        var entries = Entries("v2/switching").ToList();
        var snapshot = SnapshotReader.ReadV2(File.ReadAllBytes(Path.Combine(Fixtures, "v2/switching/snapshot.json")));

        var folded = entries.Take((int)snapshot.Position).Aggregate(default(RecoveryState), Evolution.Evolve);

        Assert.Equal(lines, entries.Select(entry => System.Text.Encoding.UTF8.GetString(CloudEventJson.Write(entry))));
        Assert.True(JsonNode.DeepEquals(AsEarlierFormatsKeep(folded!), AsEarlierFormatsKeep(snapshot)));
        Assert.Equal("jammed", snapshot.BlockOn(new ComponentId("S2")));
        Assert.Contains(snapshot.Crews.Values, crew => crew.DeviceTask is not null);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task The_snapshot_is_what_the_journal_folds_to(string format)
    {
        Restore(format);
        await using var connection = new SqliteConnection($"Data Source={data["journal.db"]};Pooling=False");
        await connection.OpenAsync(Cancel);
        await using var command = new SqliteCommand(
            $"SELECT snapshot FROM snapshot WHERE manifest = 'recovery.snapshot.{format}'",
            connection
        );
        var bytes = (byte[])(await command.ExecuteScalarAsync(Cancel))!;
        var snapshot = format switch
        {
            "v1" => SnapshotReader.ReadV1(bytes),
            "v2" => SnapshotReader.ReadV2(bytes),
            _ => SnapshotReader.ReadV3(bytes),
        };

        var folded = Entries(format).Take((int)snapshot.Position).Aggregate(default(RecoveryState), Evolution.Evolve);

        Assert.All(Compared(folded!), part =>
        {
            var stored = Compared(snapshot)[part.Key];
            var both = $"{part.Value?.ToJsonString()}\n{stored?.ToJsonString()}";
            Assert.True(JsonNode.DeepEquals(part.Value, stored), both);
        });

        // A snapshot of format 1 has only each job's latest events, from which the same jobs follow.
        JsonObject Compared(RecoveryState state)
        {
            var json = format == "v3" ? JsonOf(state) : AsEarlierFormatsKeep(state);
            Assert.True(format != "v1" || json["jobs_state"]!.AsObject().Remove("facts"));
            return json;
        }
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task The_service_goes_on_from_it_and_knows_every_event_and_the_case_again(string format)
    {
        Restore(format);
        await using var served = await Served.StartAsync(data);
        var inputs = Entries(format)
            .Where(entry => entry.Key.Source != EventKey.Planner)
            .Skip(1)
            .Select(entry => JsonElement.Parse(CloudEventJson.Write(entry)))
            .ToList();
        var storedCase = Ingest.CaseFiles.ReadFolder(Path.Combine(Fixtures, "v1", "case")).Case;
        var expected = JsonElement.Parse(
            await File.ReadAllBytesAsync(Path.Combine(Fixtures, format, "status.json"), Cancel)
        );

        Assert.Equal(inputs.Count, (await served.Api.PostAsync("case", inputs)).Json.Number("duplicates"));
        Assert.Equal(
            200,
            (await served.Api.PutAsync("case", JsonSerializer.SerializeToNode(storedCase, Domain.Json.Options)!)).Status
        );
        var status = await served.Api.SettledAsync("case");
        Assert.All(expected.EnumerateObject(), member =>
            Assert.Equal(member.Value.GetRawText(), status.GetProperty(member.Name).GetRawText())
        );
        Assert.Equal(
            expected.Number("customer_hours"),
            (await Cli.RunAsync("replay", LogOf(format), "--json")).Json.Number("customer_hours")
        );
    }

    [Theory]
    [InlineData("v1", 0, 5)]
    [InlineData("v2", 0, 22)]
    [InlineData("v3", 0, 38)]
    [InlineData("v2/learning", 1, 6)]
    public async Task Every_stored_plan_comes_out_again_or_keeps_the_rules(string format, int again, int apart)
    {
        var verify = (await Cli.RunAsync("replay", LogOf(format), "--verify", "--json")).Json.GetProperty("verify");

        Assert.True(verify.GetProperty("passed").GetBoolean(), verify.GetRawText());
        Assert.Equal((again, apart), (verify.Number("verified"), verify.Number("of_earlier_rules")));
    }

    [Fact]
    public void A_plan_of_an_earlier_engine_fails_if_it_sends_a_crew_to_work_that_is_not_open()
    {
        var entries = File.ReadLines(LogOf("v2")).Select(line => CloudEventJson.ReadEntry(JsonElement.Parse(line)));
        var journal = entries.ToList();
        var last = journal.FindLastIndex(entry => entry.Event is PlanIssued { Plan.Assignments: [_, ..] });
        var plan = ((PlanIssued)journal[last].Event).Plan;
        var wrong = plan.Assignments[0] with { Component = new ComponentId("Nowhere"), Open = null };
        journal[last] = journal[last] with { Event = new PlanIssued(plan with { Assignments = [wrong] }) };

        var verification = Scenarios.Verification.Of(journal, threads: 1, _ => { }, Cancel);

        Assert.EndsWith("to Nowhere, although that was no open job.", verification.FirstDifference?.Cause);
    }

    [Fact]
    public void A_recovery_of_the_first_format_keeps_its_meaning_and_knows_a_resend_with_new_fields()
    {
        var opening = Report.Opening(Story.Id, Story.CaseOf());
        var first = Story.ReportOf(
            "",
            1,
            "outage.reported",
            new
            {
                component = "T",
                customers = 5,
                urgent = true,
            }
        );
        var second = Story.ReportOf("e2", 2, "outage.reported", new { component = "T", customers = 7 });
        var wall = new WallClock(Story.Start, WallClock.DefaultSkew);
        var state = default(RecoveryState);
        foreach (var report in new[] { opening, first, second })
        {
            var entry = Assert.IsType<Accepted>(Decision.Decide(state, report, wall)).Entry with
            {
                Format = EntryFormat.One,
            };
            state = Evolution.Evolve(state, CloudEventJson.ReadEntry(CloudEventJson.Write(entry)));
        }

        Report[] resends =
        [
            opening,
            Story.ReportOf(
                "",
                1,
                "outage.reported",
                new
                {
                    component = "T",
                    customers = 5,
                    urgent = true,
                    priority = 1,
                    note = "dog",
                }
            ),
            Story.ReportOf(
                "e2",
                2,
                "outage.reported",
                new
                {
                    component = "T",
                    customers = 7,
                    urgent = false,
                    crews_needed = 2,
                }
            ),
        ];
        Assert.Equal((false, false), (state!.Settings.Handover, state.Jobs[new ComponentId("T")].Urgent));
        Assert.All(resends, report => Assert.IsType<Duplicate>(Decision.Decide(state, report, wall)));
    }

    [Fact]
    public void A_snapshot_is_written_as_the_fixture_has_it_and_one_that_lacks_a_member_is_refused()
    {
        Restore("v3");
        var stored = (byte[])PlannerRig.Sql(data, "SELECT snapshot FROM snapshot WHERE persistence_id = 'case'")!;
        var lacking = JsonNode.Parse(stored)!.AsObject();
        lacking.Remove("crew_claims");

        var written = SnapshotWriter.Write(SnapshotReader.ReadV3(stored));

        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(stored), JsonNode.Parse(written)));
        Assert.Throws<JsonException>(() => SnapshotReader.ReadV3(JsonSerializer.SerializeToUtf8Bytes(lacking)));
    }

    /// <summary>
    /// In it A has stopped for a pole at N3, B and C have tagged CB2, CB1 has opened, and step 1 closes it again.
    /// </summary>
    [Fact]
    public async Task A_stored_recovery_gets_the_rules_of_safe_switching_from_its_whole_journal()
    {
        Restore("v2/unsafe");
        await using var served = await Served.StartAsync(data);

        var plan = await Until(
            async () => (await served.Api.GetAsync("/api/recoveries/feeders/plan")).Json,
            json => json.GetProperty("basis").Text("engine") == Rollout.Policy.Engine
        );
        object[] events =
        [
            StormRoom.Parse("'id': 'e6', 'type': 'switch.unblocked', 'component': 'SW', 'crew': 'B'"),
            StormRoom.Parse(
                "'id': 'e7', 'type': 'outage.reported', 'component': 'U', 'customers': 1, 'wire_down': true",
                "'x_km': 50, 'y_km': 0"
            ),
            StormRoom.Parse("'id': 'new', 'type': 'switch.unblocked', 'component': 'CB2', 'crew': 'C'"),
        ];
        var answer = (await served.Api.PostAsync("feeders", events)).Json;

        Assert.DoesNotContain(plan.Items("switching"), step => !step.GetProperty("open").GetBoolean());
        var awaited = plan.Items("switching_held").SelectMany(held => held.Items("waits_for"));
        Assert.Equal(["A", "CB1"], awaited.Select(id => id.GetString()).Distinct().Order());
        Assert.Equal(2, answer.Number("duplicates"));
        Assert.Contains("blocked by B", answer.GetRawText(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Its_state_opens_as_it_was_and_its_plans_are_verified_or_counted_apart()
    {
        Restore("v2/unsafe");
        var log = Path.Combine(data.Path, "log.jsonl");
        await File.WriteAllTextAsync(log, (await Cli.RunAsync("export", "feeders", "--data", data.Path)).Out, Cancel);
        var entries = File.ReadLines(log).Select(line => CloudEventJson.ReadEntry(JsonElement.Parse(line))).ToList();
        var state = entries.Aggregate(default(RecoveryState), Evolution.Evolve)!;

        var verify = (await Cli.RunAsync("replay", log, "--verify", "--json")).Json.GetProperty("verify");

        var status = await File.ReadAllBytesAsync(Path.Combine(Fixtures, "v2/unsafe/status.json"), Cancel);
        var expected = JsonElement.Parse(status);
        Assert.Equal(expected.Number("epoch"), state.Epoch);
        Assert.Equal(expected.Number("customers_out"), state.CountCustomersOut());
        Assert.Equal(expected.Number("alerts_total"), Alerts.Of(state).Count);
        Assert.Equal((true, 1), (verify.GetProperty("passed").GetBoolean(), verify.Number("of_earlier_rules")));
    }

    [Fact]
    public void The_built_in_storm_is_known_again_if_it_was_stored_before_it_had_cold_load()
    {
        var opening = Report.Opening(Story.Id, Scenarios.SyntheticStorm.Draw(1));
        var wall = new WallClock(Story.Start, WallClock.DefaultSkew);
        var entry = Assert.IsType<Accepted>(Decision.Decide(null, opening, wall)).Entry;
        RecoveryState StoredIn(EntryFormat format) =>
            Evolution.Evolve(null, entry with { Event = SecondFormat.Stored(opening.Event), Format = format });

        Assert.IsType<Duplicate>(Decision.Decide(StoredIn(EntryFormat.Two), opening, wall));
        Assert.IsType<Refused>(Decision.Decide(StoredIn(EntryFormat.Three), opening, wall));
    }

    [Fact]
    public async Task Dead_letters_and_withdrawals_are_still_there()
    {
        Restore("v2");
        await using var served = await Served.StartAsync(data);

        var letter = Assert.Single((await served.Api.GetAsync("/api/dead-letters")).Json.EnumerateArray());
        var withdrawal = Assert.Single((await served.Api.GetAsync("/api/withdrawals")).Json.EnumerateArray());

        Assert.Contains("Nowhere", letter.Text("message"), StringComparison.Ordinal);
        Assert.Equal("crew/case/Line-1", withdrawal.Text("subject"));
    }

    [Theory]
    [InlineData("export", "case")]
    [InlineData("serve", "--urls=http://127.0.0.1:0")]
    public async Task A_journal_of_a_later_format_is_refused(string command, string argument)
    {
        Restore("v1");
        PlannerRig.Sql(data, "UPDATE journal SET manifest = 'recovery.entry.v99' WHERE sequence_number = 200");

        var run = await Cli.RunAsync(command, argument, "--data", data.Path);

        Assert.Equal((2, ""), (run.Status, run.Out));
        Assert.Contains("'recovery.entry.v99' was written by a later release", run.Errors, StringComparison.Ordinal);
    }

    private static JsonObject JsonOf(RecoveryState state) =>
        JsonSerializer.SerializeToNode(state, Domain.Json.Options)!.AsObject();

    /// <summary>Their snapshots have each switch's last move and block, and nothing of where crews have been.</summary>
    private static JsonObject AsEarlierFormatsKeep(RecoveryState state)
    {
        var json = JsonOf(state.With(state.CrewsState with { LineReports = [] }));
        json["switches_state"] = JsonSerializer.SerializeToNode(
            state
                .SwitchesState.Logs.Where(each => each.Value.LastMove is not null || !each.Value.TagReports.IsEmpty)
                .ToDictionary(
                    each => each.Key,
                    each => $"{each.Value.LastMove?.Stamp} {each.Value.LastMove?.Open} {state.BlockOn(each.Key)}"
                ),
            Domain.Json.Options
        );
        return json;
    }

    private static string LogOf(string format) => Path.Combine(Fixtures, format, "log.jsonl");

    private static IEnumerable<Entry> Entries(string format) =>
        File.ReadLines(LogOf(format)).Select(line => CloudEventJson.ReadEntry(JsonElement.Parse(line)));

    private void Restore(string format) => File.Copy(Path.Combine(Fixtures, format, "journal.db"), data["journal.db"]);
}
