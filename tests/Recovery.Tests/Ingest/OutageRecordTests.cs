using System.IO.Compression;
using System.Text;
using System.Text.Json;

namespace Recovery.Tests;

public sealed class OutageRecordTests : IDisposable
{
    private const string Outages =
        "id,start,end,customers\n1,2027-03-01 08:00,2027-03-01 11:00,100\n2,2027-03-01 09:00,2027-03-01 11:00,50\n";

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("cases/outages/row-per-outage.csv", 405, 150, 0)]
    [InlineData("cases/outages/snapshots.csv", 50, 120, 0)]
    [InlineData("cases/outages/wrapped.json", 70, 40, 0)]
    [InlineData("data/outages/doe-417-2023.xls", 240_954_117, 890_570, 105)]
    public async Task Reference_records_have_their_totals(string path, double customerHours, double peak, int leftOut)
    {
        var audit = (await Cli.RunAsync("replay", Needs.Shared(path), "--json")).Json;

        Assert.Equal((customerHours, peak), TotalsOf(audit));
        Assert.Equal(leftOut, audit.GetProperty("records").Number("rows_left_out"));
    }

    /// <summary>Each has 100 customers out from 8 to 11, and 50 from 9 to 11, unless it says otherwise.</summary>
    [Theory]
    [InlineData(
        "Date and Time Out,Date and Time In,Customers Served,Original Number Customers Affected,Actual Duration\n3/13/2027 8:00 AM,3/13/2027 11:00 AM,900,100,3\n3/13/2027 9:00 AM,3/13/2027 11:00 AM,900,50,2"
    )]
    [InlineData(
        "OUTAGE.START.DATE,OUTAGE.START.TIME,OUTAGE.RESTORATION.DATE,OUTAGE.RESTORATION.TIME,CUSTOMERS.AFFECTED,TOTAL.CUSTOMERS\n\"Monday, March 01, 2027\",8:00:00 AM,\"Monday, March 01, 2027\",11:00:00 AM,100,9000\n\"Monday, March 01, 2027\",9:00 a.m.,\"Monday, March 01, 2027\",11:00 a.m.,50,9000"
    )]
    [InlineData(
        "Storm report\n\nDate;Start time;End time;Consumers\n01.03.2027;22:00;01:00;100\n01.03.2027;23:00;01:00;50\nTotal;;;150"
    )]
    [InlineData("Date,Time,Duration (hours),Meters\n2027-03-01,0800,3,100\n2027-03-01,900,2.0,50")]
    [InlineData("Date Off,Time Off,Date On,Time On,CI\n46447,0.875,46447,24:00,100\n46447,22:00,46448,0,50")]
    [InlineData(
        "began,duration,affected,customer minutes\n2027-03-01T08:00Z,3:00,100,18000\n2027-03-01T10:00+01:00,1 h 60 min,50,6000"
    )]
    [InlineData(
        "start,Estimated Restoration,Restored,Event Type,customers\n2027-03-01 08:00,2027-03-01 20:00,2027-03-01 11:00,Wind,100\n2027-03-01 09:00,2027-03-01 20:00,2027-03-01 11:00,Ice,50"
    )]
    [InlineData(
        "fips_code,county,state,sum,run_start_time\n1,Lake,Ohio,100,2027-03-01 08:00:00\n1,Lake,Ohio,100,2027-03-01 09:00:00\n2,Lake,Utah,50,2027-03-01 09:00:00\n3,Erie,Ohio,0,2027-03-01 11:00:00"
    )]
    [InlineData(
        "date,hour,town,customers_served,customers_out\n2027-03-01,9,B,70,50\n2027-03-01,8,A,500,100\n2027-03-01,9,A,500,100\n2027-03-01,9,A,500,100\n2027-03-01,9,Total,570,150\n2027-03-01,11,A,500,0"
    )]
    [InlineData(
        "snapshot,outage_id,start,end,customers\n2027-03-01 08:00,a,2027-03-01 07:00,2027-03-01 20:00,100\n2027-03-01 09:00,a,2027-03-01 07:00,2027-03-01 20:00,100\n2027-03-01 09:00,b,2027-03-01 08:30,2027-03-01 20:00,50\n2027-03-01 11:00,a,2027-03-01 07:00,2027-03-01 20:00,0"
    )]
    [InlineData(
        """{"type":"FeatureCollection","features":[{"type":"Feature","geometry":{"type":"Point","coordinates":[-80.1,35.2]},"properties":{"StartTime":1803888000,"EndTime":1803898800,"CustomersAffected":100}},{"type":"Feature","geometry":null,"properties":{"StartTime":1803891600,"EndTime":1803898800,"CustomersAffected":"50"}}]}"""
    )]
    [InlineData(
        """{"fields":[{"name":"a"},{"name":"b"},{"name":"c"}],"features":[{"attributes":{"dateOff":1803888000000,"dateOn":1803898800000,"numCustomersOut":100}},{"attributes":{"dateOff":1803891600000,"dateOn":1803898800000,"numCustomersOut":50}}]}"""
    )]
    [InlineData(
        """[{"time":"2027-03-01T08:00Z","customers":100,"areas":[{"name":"A","out":100}]},{"time":"2027-03-01T09:00Z","customers":150,"areas":[{"name":"A","out":100},{"name":"B","out":50}]},{"time":"2027-03-01T11:00Z","customers":0,"areas":[]}]"""
    )]
    [InlineData(
        """{"2027-03-01T08:00Z":[{"county":"A","out":100}],"2027-03-01T09:00Z":[{"county":"A","out":100},{"county":"B","out":50}],"2027-03-01T11:00Z":[]}"""
    )]
    [InlineData(
        "{\"start\":\"2027-03-01 08:00\",\"minutes\":180,\"customers\":100}\n{\"start\":\"2027-03-01 09:00\",\"minutes\":120,\"customers\":50}\n"
    )]
    [InlineData(
        """[{"start":"2027-03-01 08:00","minutes":180,"customers":100,"lat":NaN,"cause":"NaN"},{"start":"2027-03-01 09:00","minutes":120,"customers":"５０"}]"""
    )]
    [InlineData(
        "Date,Time,Area,Number of Customers Affected,Restoration\n1/29/2002,8:00 a.m.,A,100,11:00 a.m. January 29\n1/29/2002,9:00 a.m.,B,50,1/29/2002 11:00 a.m."
    )]
    [InlineData(
        "time,county,Customers,Outages\n2027-03-01 08:00,A,900,100\n2027-03-01 09:00,A,900,150\n2027-03-01 11:00,Total,900,0"
    )]
    [InlineData(
        "time,county,Outages,Customers\n2027-03-01 08:00,A,1,100\n2027-03-01 09:00,A,2,150\n2027-03-01 11:00,,,"
    )]
    [InlineData(
        "Date,Time,Restored Date,Duration (min),Customers\n2027-03-01,08:00,2027-03-01,180,100\n2027-03-01,09:00,2027-03-01,120,50"
    )]
    [InlineData(
        "start,end,customers\n2027-03-01 08:00,2027-03-01 11:00,100\n2027-03-01 09:00,2027-03-01 11:00,50\n1970-01-01 00:00,2027-03-01 11:00,7"
    )]
    [InlineData(
        "Start Date,Time,End Date,Time,Out\n2027-03-01,08:00,2027-03-01,11:00,100\n2027-03-01,09:00,2027-03-01,11:00,50"
    )]
    public async Task Usual_layouts_and_headings_are_recognised(string text) =>
        Assert.Equal((400, 150), TotalsOf((await ReplayAsync(folder.With("records", text)["records"])).Json));

    [Fact]
    public async Task Columns_can_be_named()
    {
        folder.With(
            "de.csv",
            "Tag;Uhr;Dauer;Kunden;Ort\n01.03.2027;08:00;180;1.000;Aue\n01.03.2027;09:00;120,0;50;Berg"
        );

        var unnamed = await ReplayAsync(folder["de.csv"]);
        var named = await ReplayAsync(
            folder["de.csv"],
            "--column", "start=Tag+Uhr", "--column", "duration_minutes=dauer", "--column", "customers=Kunden");

        Assert.Contains("--column customers=HEADING", unnamed.Errors, StringComparison.Ordinal);
        Assert.Equal((3100, 1050), TotalsOf(named.Json));
        Assert.Contains("start='Tag+Uhr'", named.Errors, StringComparison.Ordinal);
        Assert.Contains("taken as UTC", named.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Outages, "finish=end", "'finish' is not a meaning")]
    [InlineData(Outages, "end=Ende", "No column is headed 'Ende'")]
    [InlineData("start,customers\n2027-03-01 08:00,5", "customers=customers", "No column has the end")]
    [InlineData("time,county,out\n2027-03-01 08:00,A,5", "customers=out", "one snapshot")]
    [InlineData("start,end,out\n03/04/2027 08:00,03/04/2027 09:00,5", "customers=out", "--date-order")]
    [InlineData("start,end,out\n2027-03-01 08:00,2027-03-01 07:00,5", "customers=out", "the end is before the start")]
    [InlineData("time,type,component\n2027-03-01T08:00Z,repair.completed,A", "id=component", "log of events")]
    [InlineData("start,end,out\n", "id=start", "no rows below")]
    [InlineData("date,out,restored\n2027-03-01,5,soon\n2027-03-02,5,later", "customers=out", "No column has the end")]
    public async Task What_cannot_be_read_names_its_cause(string text, string column, string cause)
    {
        var run = await ReplayAsync(folder.With("records.csv", text)["records.csv"], "--column", column);

        Assert.Equal(2, run.Status);
        Assert.Contains(cause, run.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Unknown_rows_are_counted_beside_the_totals_and_a_bad_place_costs_only_itself()
    {
        folder.With(
            "records.csv",
            """
            id,start,end,customers,lat,lon
            ,2027-03-01 08:00,2027-03-01 11:00,100,north,-80
            7,2027-03-01 09:00,2027-03-01 11:00,50,35.1,-80
            8,2027-03-01 09:00,Unknown,9,35.1,-80
            9,soon,2027-03-01 11:00,9,35.1,-80
            10,2027-03-01 09:00,2027-03-01 11:00,,35.1,-80
            11,2027-03-01 09:00,2027-03-01 11:00,1,234,35.1,-80
            """
        );

        var run = await Cli.RunAsync("replay", folder["records.csv"]);

        Assert.Equal((400, 150), TotalsOf((await ReplayAsync(folder["records.csv"])).Json));
        Assert.Contains("These totals leave out 4 of 6 rows", run.Out, StringComparison.Ordinal);
        Assert.Contains("kept without their place", run.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("start,end,customers\n2027-11-07 01:45,2027-11-07 01:15,100\n2027-03-14 01:30,2027-03-14 03:30,10", 60)]
    [InlineData("time,out\n2027-11-07 01:00,10\n2027-11-07 01:30,10\n2027-11-07 01:00,10\n2027-11-07 02:00,0", 20)]
    public async Task Daylight_saving_refuses_no_file(string text, double customerHours)
    {
        var run = await ReplayAsync(folder.With("local.csv", text)["local.csv"], "--time-zone", "America/Chicago");

        Assert.Equal(customerHours, TotalsOf(run.Json).CustomerHours);
    }

    [Theory]
    [InlineData("map-2027-03-01T{0:00}-00-00Z.json", "")]
    [InlineData("2027/03/01/{0:00}00.geojson", "")]
    [InlineData("saved-{0}.json", "\"generated\": \"2027-03-01T{0:00}:00Z\",")]
    public async Task A_folder_of_saved_maps_is_read_also_as_a_zip(string name, string stamp)
    {
        const string A =
            """{"outageNumber": 1, "estCustAffected": 100, "lastUpdateTime": 1803800000, "devices": [{"lat": 1}]}""";
        const string B = """{"outageNumber": 2, "estCustAffected": 50, "lastUpdateTime": 1803800000}""";
        static string Filled(string form, int hour) =>
            string.Format(System.Globalization.CultureInfo.InvariantCulture, form, hour);
        void Save(int hour, string regions) =>
            folder.With($"maps/{Filled(name, hour)}", $$"""{ {{Filled(stamp, hour)}} "regions": [{{regions}}]}""");
        Save(8, $$"""{"customersAffected": 100, "outages": [{{A}}]}""");
        Save(9, $$"""{"customersAffected": 150, "outages": [{{A}}, {{B}}]}""");
        Save(11, "");
        folder.With($"maps/{Filled(name, 10)}", """{"regions": [{"outa""").With("maps/README.md", "Saved hourly.");
        await ZipFile.CreateFromDirectoryAsync(folder["maps"], folder["maps.zip"], Cancel);

        var run = await ReplayAsync(folder["maps"]);

        Assert.Equal((400, 150), TotalsOf(run.Json));
        Assert.Equal((400, 150), TotalsOf((await ReplayAsync(folder["maps.zip"])).Json));
        Assert.Contains("Files that cannot be read: 1", run.Errors, StringComparison.Ordinal);
        Assert.Equal(
            2,
            (await ReplayAsync(folder["maps"], "--what-if", "--crews", "1")).Json.Number("durations_drawn")
        );
    }

    [Theory]
    [InlineData(Outages)]
    [InlineData(
        "time,type,component,customers\n2027-03-01T08:00Z,outage.reported,A,400\n2027-03-01T09:00Z,repair.completed,A,\n"
    )]
    public async Task Gzip_is_undone_and_a_cut_one_is_refused(string text)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        {
            gzip.Write(Encoding.UTF8.GetBytes(text));
        }

        await File.WriteAllBytesAsync(folder["storm.csv.gz"], packed.ToArray(), Cancel);
        await File.WriteAllBytesAsync(folder["cut.csv.gz"], packed.ToArray()[..^12], Cancel);

        var audit = (await ReplayAsync(folder["storm.csv.gz"])).Json;
        Assert.Equal(("storm", 400), (audit.Text("recovery"), TotalsOf(audit).CustomerHours));
        Assert.Contains("cut short", (await ReplayAsync(folder["cut.csv.gz"])).Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("cases/outages/snapshots.csv", "counts by area")]
    [InlineData("data/outages/doe-417-2023.xls", "whole disturbance")]
    public async Task A_what_if_says_why_records_cannot_support_it(string path, string cause) =>
        Assert.Contains(
            cause,
            (await ReplayAsync(Needs.Shared(path), "--what-if", "--crews", "2")).Errors,
            StringComparison.Ordinal
        );

    [Fact]
    public async Task A_folder_is_timed_by_its_names_only_where_its_files_are_snapshots()
    {
        folder
            .With("days/2027-03-01.json", """[{"start": "2027-03-01 08:00", "end": "2027-03-01 11:00", "out": 100}]""")
            .With("days/2027-03-02.json", """[{"start": "2027-03-02 09:00", "end": "2027-03-02 11:00", "out": 50}]""")
            .With(
                "tables/2027-03-01 11-00 AM.csv",
                "id,out,last_updated\na,100,2027-03-01 10:10\nb,50,2027-03-01 10:40"
            )
            .With("tables/2027-03-01 01-00 PM.csv", "id,out,last_updated\n")
            .With("maps/1803888000.json", """{"outages": [{"id": 1, "out": 100}]}""")
            .With("maps/1803891600.json", """{"outages": null}""");

        Assert.Equal((400, 100), TotalsOf((await ReplayAsync(folder["days"])).Json));
        Assert.Equal((300, 150), TotalsOf((await ReplayAsync(folder["tables"])).Json));
        Assert.Equal((100, 100), TotalsOf((await ReplayAsync(folder["maps"])).Json));
    }

    [Fact]
    public async Task A_broken_file_or_one_of_another_kind_among_snapshots_is_named_and_ends_no_outage()
    {
        folder
            .With("1803888000.json", """{"outages": [{"id": 1, "out": 100}]}""")
            .With("1803889800.json", """{"warnings": []}""")
            .With("1803891600.json", """{"outages": []}""");
        await File.WriteAllBytesAsync(folder["1803890000.json.gz"], [0x1F, 0x8B, .. new byte[500]], Cancel);

        var run = await ReplayAsync(folder.Path);

        Assert.Equal((100, 100), TotalsOf(run.Json));
        Assert.Contains("1803889800.json", run.Out + run.Errors, StringComparison.Ordinal);
        Assert.Contains("1803890000.json.gz", run.Out + run.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_folder_of_event_logs_is_not_taken_for_snapshots()
    {
        const string Log = "time,type,component,customers\n2027-03-01T08:00Z,outage.reported,A,400\n";
        folder.With("a.csv", Log).With("b.csv", Log.Replace("08:", "09:", StringComparison.Ordinal));

        Assert.Contains("Name one", (await ReplayAsync(folder.Path)).Errors, StringComparison.Ordinal);
    }

    private static Task<Cli> ReplayAsync(params string[] args) => Cli.RunAsync(["replay", .. args, "--json"]);

    private static (double CustomerHours, double Peak) TotalsOf(JsonElement audit) =>
        (Math.Round(audit.Number("customer_hours")), audit.Number("peak_customers_out"));
}
