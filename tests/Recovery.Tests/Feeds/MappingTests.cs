using System.Text;
using System.Text.Json;
using Recovery.Api;
using Recovery.Ingest;

namespace Recovery.Tests;

public sealed class MappingTests : IDisposable
{
    private const string List = """
        'id': 'No', 'type': 'outage.reported', 'whole_list': true,
        'fields': {'customers': 'Out', 'urgent': 'Urgent', 'wire_down': 'Wire'}
        """;

    private const string Header = "No,Out,Urgent,Wire\n";

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_row_becomes_the_events_of_its_status_with_its_own_spelling()
    {
        var mapping = Write("""
            'id': 'No', 'time': ['Day', 'Off'], 'time_zone': 'Europe/Berlin', 'status': 'State',
            'fields': {'component': {'column': 'No', 'prefix': 'S-'}, 'customers': 'Kunden',
                       'skill': {'value': 'cable'}},
            'events': {'Behoben': ['outage.reported', {'type': 'repair.completed', 'time': ['Day', 'On']}],
                       'Test': null}
            """);
        folder.With("rows.csv", """
            Störungen
            No;State;Day;Off;On;Kunden
            1;behoben;14.03.2026;06:30;0815;1.200
            2;Test;14.03.2026;07:00;;5
            3;Offen;14.03.2026;07:00;;5
            4;Behoben;14.03.2026;07:00;08:00;viele
            """);

        var run = await Cli.RunAsync("map", mapping, folder["rows.csv"], "--json");

        var events = JsonElement.Parse(run.Out).Items("events");
        string[] expected =
        [
            """outage.reported 2026-03-14T05:30:00Z {"component":"S-1","customers":1200,"skill":"cable"}""",
            """repair.completed 2026-03-14T07:15:00Z {"component":"S-1"}""",
            """repair.completed 2026-03-14T07:00:00Z {"component":"S-4"}""",
        ];
        var found = events.Select(each => $"{each.Text("type")} {each.Text("time")} {each.GetProperty("data")}");
        Assert.Equal(expected, found);
        Assert.Equal(2, run.Status);
        Assert.Contains("line 5: The mapping does not say what the status 'Offen' means", run.Errors);
        Assert.Contains("line 6: customers 'viele' is not a number", run.Errors);
    }

    [Theory]
    [InlineData("7001.0", "7002.0", "7001")]
    [InlineData("7001.0", "7001.1", "7001.0")]
    public void Ids_that_were_saved_as_numbers_are_the_same_ids(string first, string second, string id)
    {
        var mapping = MappingJson.ReadFile(
            Write("'id': 'No', 'type': 'outage.reported', 'fields': {'customers': 'Out'}")
        );
        var rows = Encoding.UTF8.GetBytes($"No,Out\n{first},1\n{second},2");

        var read = MappedMessage.Of(mapping, "m", rows, new Origin("storm", "1")).Events(known: null);

        Assert.Equal(id, Assert.IsType<OutageReported>(read.Arrivals[0].Report!.Event).Ticket.Component.Value);
    }

    [Theory]
    [InlineData("""{"m": {"id": "M1"}, "state": "OFF", "at": 1773466200000, "tags": [{"id": 1}]}""")]
    [InlineData("""[{"m": {"id": "M1"}, "state": "off", "at": "2026-03-14T05:30:00Z"}]""")]
    [InlineData("""{"at": "2026-03-14T05:30:00Z", "data": {"events": [{"m": {"id": "M1"}, "state": "off"}]}}""")]
    [InlineData("m.id\tstate\tat\nM1\tOff\t2026-03-14 05:30Z\n")]
    public void A_message_is_read_in_any_usual_shape(string message)
    {
        var mapping = MappingJson.ReadFile(
            Write("'time': 'at', 'fields': {'meter': 'm.id'}, 'status': 'state', 'events': {'off': 'power.lost'}")
        );

        var read = MappedMessage.Of(mapping, "m", Encoding.UTF8.GetBytes(message), new Origin("storm", "1"));

        var report = Assert.Single(read.Events(known: null).Arrivals).Report!;
        Assert.Equal((new PowerReported(false, null, "M1"), "2026-03-14T05:30:00Z"), (report.Event, $"{report.Time}"));
    }

    [Theory]
    [InlineData("'id': 'No'", "Give 'type'")]
    [InlineData("'id': 'No', 'type': 'outage.report'", "Did you mean 'outage.reported'")]
    [InlineData("'id': 'No', 'type': 'outage.reported', 'fields': {'customer': 'N'}", "Did you mean 'customers'")]
    [InlineData("'id': 'No', 'type': 'outage.reported', 'wholelist': true", "Did you mean 'whole_list'")]
    [InlineData("'id': 'No', 'type': 'repair.started', 'whole_list': true", "A whole list gives only")]
    [InlineData("'id': 'No', 'type': 'outage.reported', 'topic': 'oms'", "needs 'recovery'")]
    [InlineData("'id': 'No', 'type': 'outage.reported', 'time_zone': 'Central'", "is not known")]
    [InlineData("'type': 'power.lost'", "No column says what a row is about")]
    public void A_bad_mapping_is_refused_with_its_cause(string members, string cause)
    {
        var error = Assert.Throws<InvalidInputException>(() => MappingJson.ReadFile(Write(members)));
        Assert.Contains(cause, error.Message);
    }

    [Fact]
    public async Task A_whole_list_gives_its_differences_and_overrules_no_dispatcher()
    {
        await using var served = await StartAsync(List);
        const string First = "A,5,no,no\nB,7,no,no\nC,1,no,no";
        Assert.Equal("outage.reported A, outage.reported B, outage.reported C", await SendAsync(served, First));
        await served.Api.ReportAsync(
            "job.amended 'component': 'A', 'urgent': true, 'customers': 50",
            "job.amended 'component': 'C', 'wire_down': true",
            "outage.reported 'component': 'Own', 'customers': 1"
        );

        Assert.Equal("", await SendAsync(served, First));
        var changes = await SendAsync(served, "A,6,no,no\nD,2,,");
        Assert.Equal("job.amended A, outage.reported D, repair.completed B", changes);

        var jobs = (await served.Api.GetAsync("storm/jobs")).Json.Items("items");
        Assert.Equal(["A", "C", "D", "Own"], jobs.Select(job => job.Text("component")));
        Assert.Equal((6, true), (jobs[0].Number("customers"), jobs[0].GetProperty("urgent").GetBoolean()));
        Assert.Equal("outage.reported B", await SendAsync(served, "A,6,no,no\nD,2,,\nB,7,no,no"));
    }

    [Fact]
    public async Task A_list_that_lags_reopens_nothing_for_an_hour_and_a_duplicate_that_leaves_it_ends_nothing()
    {
        await using var served = await StartAsync(List);
        await SendAsync(served, "A,5,,\nB,7,,\nC,1,,\nD,1,,");
        await served.Api.ReportAsync(
            "repair.completed 'component': 'A'",
            "job.cancelled 'component': 'D'",
            "job.merged 'component': 'C', 'into': 'B'"
        );

        Assert.Equal("", await SendAsync(served, "A,5,,\nB,7,,\nD,1,,"));
        Assert.Equal("", await SendAsync(served, "A,5,,\nC,1,,\nD,1,,"));
        await served.Api.ReportAsync($"clock.advanced 'time': '{Words.Time(Story.Start.AddHours(2))}'");
        Assert.Equal("outage.reported A", await SendAsync(served, "A,5,,\nB,7,,\nD,1,,"));
    }

    [Theory]
    [InlineData(Header, 200, "the list is empty")]
    [InlineData("[]", 200, "the list is empty")]
    [InlineData("""{"outages": [], "error": "timeout"}""", 200, "the list is empty")]
    [InlineData(Header + "B,7", 200, "cut short")]
    [InlineData("""{"exceededTransferLimit": true, "features": [{"No": "B", "Out": 7}]}""", 200, "cut short")]
    [InlineData(Header + ",5,,\nB,7,,\n", 400, "line 2 cannot be read")]
    [InlineData(Header + "A,many,,\nB,7,,\n", 400, "not a number")]
    [InlineData("No,Urgent,Wire\nB,,\n", 400, "no column 'Out'")]
    [InlineData("", 400, "no column 'No'")]
    [InlineData("<html><body>502 Bad Gateway</body></html>", 400, "no column 'No'")]
    [InlineData("""{"error": "Token expired"}""", 400, "no column 'No'")]
    [InlineData("""[{"No": "B", "Out": 7}, {"No": """, 400, "Malformed JSON")]
    public async Task An_empty_or_failed_list_ends_nothing(string body, int status, string cause)
    {
        await using var served = await StartAsync(List);
        await SendAsync(served, "A,5,,\nB,7,,");

        var reply = await PostAsync(served, body);

        Assert.Equal(status, reply.Status);
        Assert.Contains(cause, System.Text.RegularExpressions.Regex.Unescape(reply.Body));
        Assert.Equal(12, (await served.Api.GetAsync("storm")).Json.Number("customers_out"));
    }

    [Theory]
    [InlineData("", Header, "&confirm-empty=true", 0)]
    [InlineData(", 'list_count': 'total'", """{"total": 0, "outages": []}""", "", 0)]
    [InlineData(", 'list_count': 'total'", """{"total": 2, "outages": [{"No": "B", "Out": 7}]}""", "", 12)]
    [InlineData("", Header, "&confirm-empty=true&dry_run", 12)]
    public async Task An_empty_list_that_is_vouched_for_ends_all(string more, string body, string query, int left)
    {
        await using var served = await StartAsync(List + more);
        await PostAsync(served, """{"total": 2, "outages": [{"No": "A", "Out": 5}, {"No": "B", "Out": 7}]}""");

        Assert.Equal(200, (await PostAsync(served, body, query)).Status);

        Assert.Equal(left, (await served.Api.GetAsync("storm")).Json.Number("customers_out"));
    }

    [Fact]
    public async Task A_list_that_a_later_one_has_overtaken_changes_nothing()
    {
        await using var served = await StartAsync(List + ", 'list_time': 'made'");
        Task SendAtAsync(int hour, string rows) =>
            PostAsync(served, $"{{'made': '2027-03-04T0{hour}:00Z', 'outages': [{rows}]}}".Replace('\'', '"'));

        await SendAtAsync(1, "{'No': 'A', 'Out': 5}, {'No': 'B', 'Out': 7}");
        await SendAtAsync(3, "{'No': 'B', 'Out': 9}, {'No': 'C', 'Out': 1}");
        await SendAtAsync(2, "{'No': 'A', 'Out': 6}, {'No': 'B', 'Out': 8}");

        Assert.Equal(10, (await served.Api.GetAsync("storm")).Json.Number("customers_out"));
    }

    [Fact]
    public async Task A_topic_of_lists_waits_for_its_recovery_and_a_failed_list_is_a_dead_letter()
    {
        using var broker = new Broker();
        var topic = $"{broker.Settings.Intake.Group}.oms";
        var mapping = Write($"{List}, 'topic': '{topic}', 'recovery': 'storm'");
        string[] args = ["--data", folder["data"], "--mapping", mapping, .. broker.ServeArguments];
        await using var served = await Served.StartCommandAsync(args);
        Task SendListAsync(string body) =>
            broker.SendAsync(new() { Key = "list", Value = Encoding.UTF8.GetBytes(body) }, topic);
        Task OutAsync(int customers) =>
            Until(() => served.Api.GetAsync("storm"), reply => reply.Json.Number("customers_out") == customers);

        await SendListAsync($"{Header}A,5,,\n");
        await Until(() => served.Api.GetAsync("/api/dead-letters"), reply => reply.Body.Contains("held"));
        await served.Api.PutAsync("storm", new { });
        await OutAsync(5);
        string[] lists = [$"{Header}A,5,,\nB,7,,\n", "Timeout", $"{Header}C,30,,\n"];
        await Task.WhenAll(lists.Select(SendListAsync));

        await OutAsync(30);
        var letter = Assert.Single((await served.Api.GetAsync("/api/dead-letters")).Json.EnumerateArray());
        Assert.Contains("no column 'No'", letter.Text("cause"));
    }

    [Fact]
    public async Task A_folder_of_lists_is_replayed()
    {
        var samples = Path.Combine(Needs.Root, "samples", "mappings");

        var run = await Cli.RunAsync("replay", $"{samples}/lists", "--mapping", $"{samples}/oms.json", "--json");

        // 120 customers from 5:52 and 8 from 6:05, both until the second list at 8:40.
        var hours = (120 * 168.0 / 60) + (8 * 155.0 / 60);
        Assert.Equal(hours, run.Json.Number("customer_hours"), 1e-2);
    }

    [Fact]
    public async Task A_feed_sends_outages_meters_trips_and_positions_and_nothing_else()
    {
        await using var served = await StartAsync(
            "'id': 'No', 'status': 'S', 'events': {'done': 'repair.completed', 'start': 'repair.started'}"
        );
        using var feed = new Api(served.Url).SignedIn(FeedToken());
        var taken = new List<string>();
        foreach (var type in EventTypes.Incoming.Order(StringComparer.Ordinal))
        {
            var fields = type switch
            {
                "recovery.opened" or "recovery.amended" => "",
                "road.closed" or "road.opened" => " 'way': 1",
                "outage.reported" => " 'component': 'T', 'customers': 1",
                "switch.operated" => " 'component': 'F', 'open': true",
                _ => " 'component': 'F', 'crew': 'C1', 'into': 'T', 'remaining_hours': 9, 'state': 'minor', "
                    + "'kind': 'overrun', 'reports': [], 'x_km': 1, 'y_km': 1, 'back_by': null, 'withheld': true",
            };
            var reply = await feed.ReportAsync(type + fields);
            Assert.True(reply.Status is 200 or 403, $"{type}: {reply}");
            taken.AddRange(reply.Status == 200 ? [type] : []);
        }

        Assert.Equal(
            "crew.located device.tripped outage.reported power.batch power.confirmed power.lost switch.operated",
            string.Join(' ', taken)
        );
        await served.Api.ReportAsync("job.amended 'component': 'T', 'wire_down': true");
        var allClear = await feed.ReportAsync("outage.reported 'component': 'T', 'customers': 2, 'wire_down': false");
        Assert.Contains("cannot clear wire_down", allClear.Body);
        Assert.True((await served.Api.GetAsync("storm/jobs/T")).Json.GetProperty("urgent").GetBoolean());
        var asCrew = await feed.ReportAsync("switch.operated 'component': 'F', 'open': false, 'crew': 'C1'");
        Assert.Equal(403, asCrew.Status);
        Assert.Equal(403, (await PostAsync(served, "No,S\nF,done\n")).Status);
        Assert.Equal(403, (await PostAsync(served, "No,S\nT,start\n")).Status);
        Assert.Equal(200, (await PostAsync(served, "No,S\nT,done\n")).Status);
    }

    private string Write(string members) =>
        folder.With("oms.json", $"{{{members}}}".Replace('\'', '"'))["oms.json"];

    private string FeedToken() =>
        LocalKey.Read(folder["key"]).Sign(new Caller("oms", Role.Feed, Expires: DateTimeOffset.UtcNow.AddHours(1)));

    private Task<Api.Reply> PostAsync(Served served, string body, string query = "") =>
        served.Api.SendAsync(HttpMethod.Post, $"storm/events?mapping=oms{query}", new StringContent(body), FeedToken());

    /// <returns>The events that the rows have added to the journal.</returns>
    private async Task<string> SendAsync(Served served, string rows)
    {
        var before = (await served.Api.LogAsync("storm"))[^1].Sequence;
        Assert.Equal(200, (await PostAsync(served, $"{Header}{rows}\n")).Status);
        var added = (await served.Api.LogAsync("storm")).Where(entry => entry.Sequence > before && entry.By == "oms");
        return string.Join(", ", added.Select(entry => $"{EventTypes.NameOf(entry.Event)} {entry.Event.Job}"));
    }

    private async Task<Served> StartAsync(string members)
    {
        var mapping = MappingJson.ReadFile(Write(members));
        var served = await Served.StartWithTokensAsync(folder, settings => settings with { Mappings = [mapping] });
        var opening = StormRoom.Parse(
            $"'settings': {{'clock': 'event', 'start': '{Words.Time(Story.Start)}'}}, 'crews': [{{'id': 'C1'}}]",
            "'components': [{'id': 'S', 'source': true}, {'id': 'F', 'connects_to': 'S', 'protection': true}]"
        );
        Assert.Equal(201, (await served.Api.PutAsync("storm", opening)).Status);
        return served;
    }
}
