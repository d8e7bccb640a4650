using System.Text;
using System.Text.Json.Nodes;
using Recovery.Ingest;

namespace Recovery.Tests;

public sealed class UnusedFieldTests
{
    private const string Block = "'type': 'repair.blocked', 'component': 'A', 'reason': 'flood'";
    private const string Envelope = "'specversion': '1.0', 'id': 'e', 'source': 's', 'type': 'repair.started'";

    [Theory]
    [InlineData("{" + Block + ", 'ward': '7'}", "repair.blocked has no field 'ward'")]
    [InlineData("{" + Block + ", 'etr': {'p50': 1}, 'phases': []}", "no field 'etr'", "no field 'phases'")]
    [InlineData("{" + Block + ", 'urgent': false}", "no field 'urgent'")]
    [InlineData("{'type': 'crew.available', 'crew': 'C', 'breakfast': '06:00'}", "no field 'breakfast'")]
    [InlineData("{'type': 'crew.available', 'crew': 'C', 'lat': 1, 'lon': 1, 'x_km': 2}", "'x_km' is not stored")]
    [InlineData("{'type': 'damage.reported', 'component': 'A', 'state': 'minor', 'customers': 3}", "'customers'")]
    [InlineData("{" + Envelope + ", 'data': {'component': 'A', 'time': '2027-01-01T00:00Z'}}", "'time' is not used")]
    [InlineData("{" + Envelope + ", 'crew': 'C', 'data': {'component': 'A'}}", "'crew' stands outside 'data'")]
    [InlineData("{" + Envelope + ", 'subject': 's', 'data': {'component': 'A', 'recovery': 't'}}", "'recovery'")]
    [InlineData("{" + Envelope + ", 'component': 'A', 'etr': 3}", "no field 'etr'")]
    [InlineData("{'type': 'road.closed', 'way': 1, 'until': '18:00'}", "road.closed has no field 'until'")]
    [InlineData("{'type': 'recovery.opened', 'owner': 'x'}", "recovery.opened has no field 'owner'")]
    [InlineData(
        "{'type': 'recovery.opened', 'crews': [{'id': 'A'}, {'id': 'B', 'skils': 'x'}, {'id': 'C', 'skils': 'x'}]}",
        "crews[1] and 1 more row: 'skils' is not a field, and is not stored. Did you mean 'skills'?"
    )]
    [InlineData(
        "{'type': 'recovery.amended', 'roads': 1, 'components': [{'id': 'A', 'colour': 'red'}]}",
        "no field 'roads'",
        "components[0]: 'colour'"
    )]
    [InlineData("type,component,skill,etr\nrepair.blocked,A,tree,3", "column 'etr' is not read", "'skill'")]
    [InlineData("type,component,etr\nrepair.blocked,,3\nrepair.blocked,A,3", "column 'etr' is not read")]
    public void A_field_that_is_not_used_gets_a_warning(string body, params string[] expected) =>
        Assert.All(expected, words => Assert.Contains(words, Read(body).Warning, StringComparison.Ordinal));

    [Theory]
    [InlineData("{" + Block + ", 'until': null, 'etr': '', 'traceparent': 'x', 'recovery': 'storm'}")]
    [InlineData("{" + Envelope + ", 'tenant': 'x', 'dataschema': 'y', 'data': {'component': 'A', 'id': 'e'}}")]
    [InlineData("{'specversion': '1.0', 'type': 'recovery.closed', 'tenant': 'x'}")]
    [InlineData("{'type': 'road.opened', 'way': 1, 'lat': 1, 'lon': 1, 'radius_m': 5, 'reason': 'x'}")]
    [InlineData("{'type': 'job.amended', 'component': 'A', 'urgent': false, 'after': [], 'lat': false}")]
    [InlineData("{'type': 'recovery.amended', 'settings': {'sigma': 1, 'switching': {'remote_minutes': 1}}}")]
    [InlineData("{'type': 'recovery.opened', 'settings': {'comment': 'x', 'repair_hours': {'bus': {'minor': 1}}}}")]
    [InlineData("type,component,until,customers\nrepair.blocked,A,,NULL")]
    public void Attributes_and_fields_with_no_value_get_none(string body) => Assert.Null(Read(body).Warning);

    [Fact]
    public void Every_type_warns_of_a_field_of_its_own_making_and_of_nothing_that_Recovery_wrote()
    {
        var logs = Directory.GetFiles(
            Path.Combine(Needs.Root, "tests", "Recovery.Tests", "Compatibility"),
            "log.jsonl",
            SearchOption.AllDirectories
        );
        var events = logs.SelectMany(File.ReadLines)
            .Where(line => !line.Contains(".issued\"", StringComparison.Ordinal))
            .ToList();
        Assert.All(events, line => Assert.Null(ReadAsIs(line).Warning));

        var ofEachType = events.Select(line => JsonNode.Parse(line)!).DistinctBy(json => (string)json["type"]!);
        Assert.All(ofEachType, json =>
        {
            var plain = ReadAsIs(json.ToJsonString());
            json["data"]!["feeder"] = "Llagas";
            var more = ReadAsIs(json.ToJsonString());
            Assert.Contains("'feeder'", more.Warning, StringComparison.Ordinal);
            Assert.Equal(Fingerprint.Of(plain.Event), Fingerprint.Of(more.Event));
        });
    }

    [Theory]
    [InlineData(
        "log.csv",
        "time,type,component,customers,etr\n2027-01-01T00:00Z,outage.reported,T,1,2\n"
            + "2027-01-01T01:00Z,repair.completed,T,1,\n2027-01-01T02:00Z,repair.completed,T,1,\n",
        "log.csv: the column 'etr' is not read.",
        "log.csv, first at line 3: repair.completed has no field 'customers', so it is not stored."
    )]
    [InlineData(
        "log.jsonl",
        "{'time': '2027-01-01T00:00Z', 'type': 'outage.reported', 'component': 'T', 'customers': 1, 'etr': 2}\n"
            + "{'time': '2027-01-01T00:00Z', 'type': 'outage.reported', 'component': 'U', 'customers': 1, 'etr': 2}",
        "log.jsonl, first at line 1: outage.reported has no field 'etr', so it is not stored."
    )]
    [InlineData(
        "export.jsonl",
        "{'specversion': '1.0', 'id': 'e', 'source': 's', 'type': 'recovery.opened', 'subject': 'storm', "
            + "'sequence': 1, 'time': '2027-01-01T00:00:00Z', 'data': {'crews': [{'id': 'C', 'van': 4}]}}",
        "export.jsonl, first at line 1: data, crews[0]: 'van' is not a field, and is not stored."
    )]
    public void A_log_tells_of_each_once(string name, string text, params string[] expected)
    {
        using var folder = new Folder();
        File.WriteAllText(folder[name], text.Replace('\'', '"'));

        var warnings = Log.ReadFile(folder[name], new LogOptions()).Warnings;

        Assert.Equal(expected, warnings.Select(warning => warning[(folder.Path.Length + 1)..]));
    }

    [Fact]
    public async Task The_sender_hears_of_it_by_every_way_and_a_resend_is_still_a_duplicate()
    {
        using var data = new Folder();
        using var mock = new FaultyBroker();
        mock.FormGroupsAtOnce();
        using var broker = new Broker(mock.Address);
        await using var served = await Served.StartAsync(data, broker.Settings);
        var opened = await served.Api.PutAsync("storm", new { crews = new[] { new { id = "C1", van = 4 } } });
        Assert.Contains("crews[0]: 'van' is not a field", opened.Body, StringComparison.Ordinal);

        var joins = new { id = "e1", type = "crew.available", crew = "C2", breakfast = "06:00" };
        var first = (await served.Api.PostAsync("storm", joins)).Json;
        var again = (await served.Api.PostAsync("storm", joins)).Json;
        Assert.Equal((1, 1), (first.Number("accepted"), again.Number("duplicates")));
        Assert.All([first, again], answer =>
            Assert.Contains("no field 'breakfast'", Assert.Single(answer.Items("warnings")).GetString())
        );

        await broker.SendAsync("storm", new { type = "outage.reported", component = "T", customers = 1, etr = 2 });
        await Until(() => served.Log, log => log.Contains("has no field 'etr'", StringComparison.Ordinal));
    }

    private static Report Read(string body) => ReadAsIs(body.Replace('\'', '"'));

    private static Report ReadAsIs(string body)
    {
        var last = Payload.Read(Encoding.UTF8.GetBytes(body), _ => null, new Origin("storm", "x"))[^1];
        Assert.Null(last.Refusal);
        return last.Report!;
    }
}
