using System.Text.Json;
using Recovery.Planner;

namespace Recovery.Tests;

/// <summary>Events that say what their senders saw, and the preview of what events would do.</summary>
public sealed class ConditionTests
{
    private const string NoHazard = "'if_unchanged': {'jobs': {'A': {'hazard': null, 'open': true}}}";

    [Fact]
    public async Task The_second_of_two_amendments_is_refused_with_the_newer_value_and_so_is_all_that_follows_it()
    {
        using var folder = new Folder();
        await using var served = await Served.StartWithTokensAsync(folder);
        var api = served.Api;
        await api.PutAsync("storm", StormRoom.Parse(Office.Feeder));
        var first = $"job.amended 'id': 'e1', 'component': 'A', 'hazard': ' Live wire ', {NoHazard}";

        var stored = await api.ReportAsync(first);
        var resent = await api.ReportAsync(first);
        var second = await api.ReportAsync(
            "job.amended 'component': 'C', 'note': 'Before'",
            $"job.amended 'component': 'A', 'hazard': 'Dog', {NoHazard}",
            "job.cancelled 'component': 'B'"
        );

        Assert.Equal("""{"jobs":{"A":{"hazard":"Live wire","open":true}}}""", Raw(stored.Json, "values"));
        Assert.Equal((200, 1), (resent.Status, resent.Json.Number("duplicates")));
        Assert.Equal((409, 1), (second.Status, second.Json.Number("accepted")));
        Assert.Contains("hazard of A is now \"Live wire\", not null", second.Json.Text("detail"));
        Assert.Equal(
            ["""[{"subject":"jobs","id":"A","field":"hazard","seen":null,"now":"Live wire"}]""", "[]"],
            second.Json.Items("refused").Select(row => Raw(row, "changed"))
        );
        var log = (await api.GetAsync("storm/log")).Body;
        Assert.DoesNotMatch("if_unchanged|Dog|job.cancelled", log);
        Assert.DoesNotContain("hazard", (await api.GetAsync("/api/dead-letters")).Body);

        using var phone = new Api(served.Url).SignedIn(await api.OwnWorkTokenAsync("C1"));
        var prying = await phone.ReportAsync($"crew.available 'crew': 'C1', {NoHazard}");
        Assert.Equal(403, prying.Status);
        Assert.DoesNotContain("Live wire", prying.Body);

        await api.ReportAsync("repair.started 'component': 'A', 'crew': 'C1'", "job.cancelled 'component': 'C'");
        var position = (await api.LogAsync("storm")).Count(entry => entry.Key.Source == EventKey.Field);
        var preview = await api.PostToAsync(
            "storm/preview",
            new object[]
            {
                new { type = "assignment.pinned", crew = "C1", component = "B" },
                new { type = "repair.completed", component = "C" },
                new { type = "assignment.pinned", crew = "C9", component = "B" },
            }
        );
        Assert.Equal(
            [
                "This has no effect. C has been cancelled, and stays so.",
                "C1 is on site at A. This takes it off that job.",
            ],
            preview.Json.Items("effects").Select(effect => effect.GetString())
        );
        Assert.StartsWith("Unknown crew 'C9'", preview.Json.Text("refusal"));
        Assert.Equal(position, (await api.LogAsync("storm")).Count(entry => entry.Key.Source == EventKey.Field));
        Assert.Equal(1, (await api.ReportAsync("repair.completed 'component': 'C'")).Json.Number("without_effect"));
    }

    [Theory]
    [InlineData("'jobs': {'T': {'after': ['V', 'U'], 'customers': 5.0, 'urgent': null, 'note': ''}}", null)]
    [InlineData("'jobs': {'T': {'place': {'y_km': 0, 'x_km': 0}}, 'Nobody': {'open': false}}", null)]
    [InlineData("'crews': {'A': {'skills': [], 'shift_start': '00:00', 'pinned_to': false}}", null)]
    [InlineData("'jobs': {'T': {'after': ['U']}}", "after of T is now [\"U\",\"V\"]")]
    [InlineData("'jobs': {'T': {'customers': 0}}", "customers of T is now 5, not 0")]
    [InlineData("'jobs': {'W': {'merged_into': null}}", "merged_into of W is now \"U\"")]
    [InlineData("'crews': {'Gone': {'listed': true}}", "listed of Gone is now null")]
    [InlineData("'switches': {'L': {'tags': []}}", "tags of L is now [{\"crew\":null,\"reason\":\"Work\"}]")]
    [InlineData("'recovery': {'closed': true}", "closed of the recovery is now false")]
    public void Values_are_compared_by_what_they_mean(string seen, string? change)
    {
        var room = new StormRoom([$"A {StormRoom.Day}"], StormRoom.Feeder)
            .Ticket(0, "T", 5, more: "'after': 'U|V'")
            .Ticket(0, "U", 1)
            .Ticket(0, "W", 1)
            .Send(1, "job.merged", "W", "'into': 'U'")
            .Send(1, "switch.blocked", "L", "'reason': 'Work'");
        var report = ReportOf($"'if_unchanged': {{{seen}}}");

        // As it is judged on another node of a cluster.
        var parts = ClusterMessageSerializer.Serialize([report, report with { FollowsPrevious = true }]);
        var passed = ClusterMessageSerializer.Deserialize(ClusterMessageSerializer.ReadChunk(parts[0]).Part);
        var answer = new ReportBatchVerdicts(room.State, passed, default).Answer;
        answer = ClusterMessageSerializer.Deserialize(ClusterMessageSerializer.Serialize(answer), passed);

        Assert.Empty(answer.Values!.ChangesIn(room.State));
        if (change is null)
        {
            Assert.IsType<Accepted>(answer.Verdicts[0]);
        }
        else
        {
            Assert.Contains(change, Assert.Single(Assert.IsType<Refused>(answer.Verdicts[0]).Changed!).ToString());
            Assert.Empty(Assert.IsType<Refused>(answer.Verdicts[1]).Changed!);
        }
    }

    [Theory]
    [InlineData("'yes'", "Malformed JSON")]
    [InlineData("[]", "Expected an object")]
    [InlineData("{'hazard': null}", "if_unchanged, hazard: This is not known.")]
    [InlineData("{'jobs': {'T': 'open'}}", "if_unchanged, jobs, T: Expected an object")]
    [InlineData("{'jobs': {'T': {'hazzard': null}}}", "Did you mean 'hazard'?")]
    public void A_condition_that_cannot_be_judged_refuses_its_event(string condition, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InvalidInputException>(() => ReportOf($"'if_unchanged': {condition}")).Message
        );

    [Theory]
    [InlineData("""{"type": "clock.advanced", "if_unchanged": {"recovery": {"time_zone": "\ud800"}}}""")]
    [InlineData("""{"type": "clock.advanced", "if_unchanged": {"jobs": {"\ud800": {"open": true}}}}""")]
    public void Half_a_character_in_a_condition_is_named(string json) =>
        Assert.Contains("surrogate", Assert.Throws<InvalidInputException>(() => Read(json)).Message);

    [Theory]
    [InlineData("""{"type": "clock.advanced", "data": {"if_unchanged": {"recovery": {"closed": true}}}}""")]
    [InlineData("""{"type": "clock.advanced", "data": {}, "if_unchanged": {"recovery": {"closed": true}}}""")]
    [InlineData("""{"type": "clock.advanced", "if_unchanged": "{\"recovery\": {\"closed\": true}}"}""")]
    public void A_condition_counts_wherever_it_stands(string json) =>
        Assert.Equal(("closed", null), (Read(json).Condition!.Values.Single().Field, Read(json).Warning));

    private static Report ReportOf(string fields) =>
        Read(StormRoom.Parse("'type': 'clock.advanced', 'id': 'seen'", fields).ToJsonString());

    private static Report Read(string json) => ReportReader.Read(JsonElement.Parse(json), new Origin("storm", "1"));

    private static string Raw(JsonElement json, string name) => json.GetProperty(name).GetRawText();
}
