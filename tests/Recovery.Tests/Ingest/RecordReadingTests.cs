using System.Text.Json;

namespace Recovery.Tests;

/// <summary>Outage records as maps and utilities really publish them. JSON is written with single quotes.</summary>
public sealed class RecordReadingTests : IDisposable
{
    private const string Out = "{'outages': [{'id': 'a', 'customers': 100}]}";
    private const string None = "{'outages': []}";

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("id-heading/maps", 3, 200, 200, 100)]
    [InlineData("renamed-column/maps", 1, 900, 1810, 900)]
    [InlineData("blank-count/maps", 2, 501, 1503, 501)]
    [InlineData("error-snapshot/maps", 1, 500, 1500, 500)]
    [InlineData("restored-listed/maps", 1, 100, 100, 100)]
    [InlineData("fewer-than/maps", 3, 26, 46, 26)]
    [InlineData("midnight-same-day/outages.csv", 3, 102, 602, 100)]
    [InlineData("count-in-html/maps", 1, 40, 80, 40)]
    public async Task Reference_records_have_their_totals(string path, int jobs, int interrupted, int hours, int peak)
    {
        var audit = (await SharedAsync($"records-{path}")).Json;

        Assert.Equal((jobs, interrupted), (JobsOf(audit), audit.Number("customers_interrupted")));
        Assert.Equal((hours, peak), (audit.Number("customer_hours"), audit.Number("peak_customers_out")));
    }

    [Fact]
    public async Task A_second_count_is_named_and_can_be_added()
    {
        const string Path = "records-predicted-off/outages.csv";

        var added = await SharedAsync(Path, "--column", "customers=Confirmed Off+Predicted Off");

        Assert.Contains("Confirmed Off+Predicted Off", (await SharedAsync(Path)).Errors, StringComparison.Ordinal);
        Assert.Equal(130, added.Json.Number("customer_hours"));
    }

    [Fact]
    public async Task One_snapshot_is_too_few() =>
        Assert.Contains(
            "Two snapshots",
            (await SharedAsync("records-one-snapshot/maps")).Errors,
            StringComparison.Ordinal
        );

    [Fact]
    public async Task A_momentary_row_is_no_sustained_interruption()
    {
        var audit = (await SharedAsync("records-momentary/outages.csv", "--customers-total", "1000")).Json;

        Assert.Equal((0.1, 120), (audit.Number("saifi"), Math.Round(audit.Number("caidi_minutes"), 9)));
    }

    [Fact]
    public async Task A_workbook_may_count_its_days_from_1904() =>
        Assert.Contains("\"2026-03-01T", (await SharedAsync("xlsx-1904/outages.xlsx")).Out, StringComparison.Ordinal);

    /// <summary>The snapshot stands between two that have 100 out, an hour apart from each.</summary>
    [Theory]
    [InlineData("{'success': false, 'outages': []}", 300, "server's error")]
    [InlineData("{'status': 503, 'outages': null}", 300, "server's error")]
    [InlineData("{'error': {'code': 400}, 'outages': []}", 300, "server's error")]
    [InlineData("{'errors': ['busy'], 'outages': []}", 300, "server's error")]
    [InlineData("{'error': null, 'errors': [], 'status': 'ok', 'outages': []}", 200, "")]
    [InlineData("{'outages': [{'station': 'x', 'value': 7}]}", 300, "no such records")]
    [InlineData("{'outages': ['x']}", 300, "no such records")]
    [InlineData("{'totals': [{'customers': 7}]}", 300, "no such records")]
    [InlineData("{'data': [{'id': 'a', 'customers': 7}]}", 207, "under 'data'")]
    [InlineData("{'outages': [{'outageId': 'a', 'numOut': 7}]}", 207, "id='outageId'")]
    [InlineData("{'outages': [{'id': 'a', 'customers': 'n/a'}]}", 300, "keep that of the snapshot before")]
    [InlineData("{'outages': [{'id': 'a', 'customers': '1-20'}]}", 211, "middle")]
    [InlineData("{'outages': [{'id': 'a', 'customers': '1,000+'}]}", 1200, "bound")]
    [InlineData("{'outages': [{'id': 'a', 'customers': 100, 'isRestored': true}]}", 200, "restored")]
    [InlineData("{'outages': [{'id': 'a', 'customers': 100, 'restoredAt': '2027-03-01T00:30Z'}]}", 200, "restored")]
    [InlineData("{'outages': [{'id': 'a', 'customers': 100, 'restoredAt': '2027-03-01T09:00Z'}]}", 300, "")]
    [InlineData("{'status': 'done', 'outages': [{'id': 'a', 'customers': 100, 'state': 'Not restored'}]}", 300, "")]
    public async Task An_odd_snapshot_is_read_for_what_it_says(string snapshot, double hours, string note)
    {
        var run = await MapsAsync(Out + new string(' ', 200), snapshot, Out, None);

        Assert.Equal(hours, run.Json.Number("customer_hours"));
        Assert.Contains(note, run.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("OUTAGEID", 2)]
    [InlineData("nm_uuid", 2)]
    [InlineData("OBJECTID", 2)]
    [InlineData("crew_id", 1)]
    [InlineData("grid", 1)]
    public async Task An_id_is_under_any_heading_that_ends_so_and_names_nothing_else(string heading, int jobs)
    {
        var both = $"[{{'{heading}': 1, 'town': 'A', 'out': 5}}, {{'{heading}': 2, 'town': 'A', 'out': 7}}]";

        Assert.Equal(jobs, JobsOf((await MapsAsync(both, "[]")).Json));
    }

    [Fact]
    public async Task A_bare_list_among_maps_that_wrap_theirs_is_of_another_kind()
    {
        var run = await MapsAsync("{'outages': [{'id': 1, 'out': 10}]}", "[]", "{'outages': []}");

        Assert.Equal(20, run.Json.Number("customer_hours"));
        Assert.Contains("no such records", run.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_table_in_html_has_fields()
    {
        const string Html = "<table><tr><td>Customers Out</td><td>40</td></tr><tr><td>Cause</td><td>Ice</td></tr>";

        Assert.Equal(40, (await MapsAsync($"[{{'description': '{Html}'}}]", "[]")).Json.Number("customer_hours"));
    }

    [Fact]
    public async Task A_map_that_was_saved_twice_between_updates_counts_once()
    {
        void Save(string name, int hour, string areas) =>
            folder.With(name, $"{{'last_updated': '2027-03-01T0{hour}:00Z', 'areas': [{areas}]}}".Replace('\'', '"'));
        Save("a.json", 1, "{'town': 'A', 'out': 100, 'age': 1}");
        Save("b.json", 1, "{'town': 'A', 'out': 100, 'age': 2}");
        Save("c.json", 2, "");

        Assert.Equal(100, (await Cli.RunAsync("replay", folder.Path, "--json")).Json.Number("customer_hours"));
    }

    /// <summary>A @ stands for the date.</summary>
    [Theory]
    [InlineData("last_updated,town,out,n\n@ 01:00,A,100,1\n@ 01:00,A,100,2\n@ 02:00,A,0,3", 100)]
    [InlineData("last_updated,id,out\n@ 01:00,a,90\n@ 01:00,a,100\n@ 02:00,a,0", 100)]
    [InlineData("last_updated,town,utility,out\n@ 01:00,A,x,60\n@ 01:00,A,y,40\n@ 02:00,A,x,0", 100)]
    [InlineData("time,town,out\n@ 01:00,A,100\n@ 02:00,A,\n@ 03:00,A,0", 200)]
    [InlineData("time,town,out\n@ 01:00,A,100\n@ 01:00,B,\n@ 02:00,A,\n@ 03:00,A,", 100)]
    [InlineData("time,town,customers,customers_out\n@ 01:00,A,100,\n@ 02:00,A,,7\n@ 03:00,A,,0", 107)]
    [InlineData("start,Hours,Minutes,customers\n@ 01:00,2,30,100\n@ 01:00,,6,10", 251)]
    [InlineData("start,Duration (min),Duration (hours),customers\n@ 01:00,120,2,100\n@ 01:00,30,0.5,10", 205)]
    [InlineData("date,hour,minute,out\n@,1,0,100\n@,1,30,10\n@,2,0,0", 55)]
    [InlineData("Date,Start Hour,Start Minute,End Hour,End Minute,Customers\n@,8,30,10,0,100", 150)]
    [InlineData("Start Date,Start Time,End Date,End Time,Customers\n@,22:00,@,12:00 AM,100", 200)]
    public async Task Rows_have_their_totals(string text, double hours)
    {
        folder.With("rows.csv", text.Replace("@", "2027-03-01", StringComparison.Ordinal));

        Assert.Equal(hours, (await Cli.RunAsync("replay", folder["rows.csv"], "--json")).Json.Number("customer_hours"));
    }

    private static double JobsOf(JsonElement audit) => audit.Number("jobs");

    private static Task<Cli> SharedAsync(string path, params string[] options) =>
        Cli.RunAsync(["replay", Needs.Shared($"cases/misreads/{path}"), .. options, "--json"]);

    private Task<Cli> MapsAsync(params string[] snapshots)
    {
        foreach (var (hour, snapshot) in snapshots.Index())
        {
            folder.With($"2027-03-01T0{hour}-00.json", snapshot.Replace('\'', '"'));
        }

        return Cli.RunAsync("replay", folder.Path, "--json");
    }
}
