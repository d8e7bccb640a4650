using System.Text.Json;
using Recovery.Projections;

namespace Recovery.Tests;

/// <summary>The tables for a regulator and for a claim.</summary>
public sealed class RecordTests : IDisposable
{
    private const StringComparison Exact = StringComparison.Ordinal;

    private static readonly object[] TwoFeeders =
    [
        new { id = "S", source = true },
        new { id = "F1", connects_to = "S", protection = true, @switch = "manual" },
        new { id = "Main", connects_to = "F1" },
        new { id = "A", connects_to = "Main", customers = 100, area = "North" },
        new { id = "B", connects_to = "A", customers = 50, area = "South" },
        new { id = "F2", connects_to = "S", protection = true },
        new { id = "C", connects_to = "F2", customers = 10 },
    ];

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>For the tests that make random logs.</summary>
    internal static void AssertAddsUp(Audit audit)
    {
        var minutes = 60 * audit.Measures.CustomerHours;
        var customers = audit.CustomersInterrupted;
        Assert.Equal(minutes, audit.Outages.Sum(span => span.CustomerMinutes), 1e-3 + (1e-6 * minutes));
        Assert.Equal(customers, audit.Outages.Sum(span => span.Interrupted), 1e-3 + (1e-6 * customers));
        var lines = SheetLine.AllOf(audit, new ReportClock(TimeZoneInfo.Utc));
        Assert.DoesNotContain(lines, line => line.Hours is <= 0 or > 24);
        Assert.DoesNotContain(audit.Published, time => time.Late > time.Told);
    }

    [Fact]
    public async Task Interruptions_by_feeder_area_cause_and_equipment_add_up_to_the_totals()
    {
        using var journal = new WrittenJournal(Story.CaseOf("", "", components: TwoFeeders))
            .At(0, "device.tripped", new { component = "F1" })
            .At(1, "damage.reported", new { component = "Main", state = "moderate", equipment = "pole" })
            .At(1, "damage.reported", new { component = "C", state = "minor" })
            .At(2, "outage.reported", new { component = "T", customers = 4, area = "north", cause = "Tree" })
            .At(3, "repair.completed", new { component = "Main", cause = "tree" })
            .At(4, "switch.operated", new { component = "F1", open = false })
            .At(5, "repair.completed", new { component = "T" });

        var audit = await journal.ReplayAsync();

        Assert.Equal(164, audit.Number("customers_interrupted"));
        Assert.Equal(36000 + 2400 + 720, audit.Number("customer_minutes_interrupted"), 1e-6);
        Assert.Equal(["F1,1,150,36000", "F2,1,10,2400", "unknown,1,4,720"], journal.Rows("interruptions-by-feeder"));
        Assert.Equal(
            ["North,2,104,24720", "South,1,50,12000", "unknown,1,10,2400"],
            journal.Rows("interruptions-by-area")
        );
        Assert.Equal(["tree,2,154,36720", "unknown,1,10,2400"], journal.Rows("interruptions-by-cause"));
        Assert.Equal(["pole,1,150,36000", "unknown,2,14,3120"], journal.Rows("interruptions-by-equipment"));

        // The breaker gave them power back, and not the repair.
        Assert.Equal("Main,,2027-03-04 01:00,2027-03-04 03:00,,150,2.0,,tree,pole,,", journal.Rows("jobs")[0]);
    }

    [Fact]
    public async Task A_users_text_stays_text_and_an_amendment_after_the_end_counts()
    {
        var attributes = new Dictionary<string, string> { ["=class"] = "<i>3" };
        using var journal = new WrittenJournal(Story.CaseOf("", ""))
            .At(0, "crew.available", new { crew = "K", company = "@Acme" })
            .At(0, "outage.reported", new { component = "T", customers = 1, area = "+1", attributes })
            .At(1, "repair.completed", new { component = "T", crew = "K", cause = "=1+1", materials = "-pole:2" })
            .At(2, "job.amended", new { component = "T", equipment = "007" });

        await journal.ReplayAsync();

        Assert.EndsWith(",'=1+1,\"=\"\"007\"\"\",'-pole:2,'=class=<i>3", journal.Rows("jobs")[0], Exact);
        Assert.Equal(["'=1+1,1,1,60"], journal.Rows("interruptions-by-cause"));
        Assert.Equal(["'+1,1,1,60"], journal.Rows("interruptions-by-area"));
        Assert.Equal(["2027-03-04,'@Acme,K,T,'-pole,2"], journal.Rows("materials"));
        Assert.Contains("&lt;i&gt;3", journal.Page, Exact);
        Assert.DoesNotContain("<i>", journal.Page, Exact);
    }

    [Theory]
    [InlineData("America/Chicago", "2027-03-13", "2027-03-14", "2027-03-15", 23)]
    [InlineData("America/Chicago", "2027-11-06", "2027-11-07", "2027-11-08", 25)]
    [InlineData("America/Havana", "2027-03-13", "2027-03-14", "2027-03-15", 23)]
    [InlineData("America/Havana", "2027-11-06", "2027-11-07", "2027-11-08", 25)]
    public async Task Days_follow_the_local_clock(string zone, string first, string second, string third, int hours)
    {
        folder.With(
            "log.csv",
            $"""
            time,type,component,customers,crew,company,hourly_cost,materials
            {first} 22:00,crew.available,,,K,Acme,100,
            {first} 22:00,outage.reported,T,5,,,,
            {first} 22:00,repair.started,T,,K,,,
            {third} 01:00,repair.completed,T,,K,,,pole:1|fuse:3

            """
        );

        await Cli.RunAsync("replay", folder["log.csv"], "--time-zone", zone, "--csv", folder["out"]);

        Assert.Equal(
            [
                $"{first},Acme,2.00,0.00,2.00,0.00,0.00,0.00,0,200.00,200.00,",
                $"{second},Acme,{hours}.00,0.00,{hours}.00,0.00,0.00,0.00,0,{hours}00.00,{hours}00.00,",
                $"{third},Acme,1.00,0.00,1.00,0.00,0.00,0.00,0,100.00,100.00,pole:1|fuse:3",
            ],
            Rows("daily-sheet-by-company")
        );
    }

    [Fact]
    public async Task What_is_unknown_is_neither_zero_nor_dropped()
    {
        folder.With(
            "log.csv",
            """
            time,type,component,customers,crew,company,hourly_cost
            2027-03-04T00:00Z,crew.available,,,K1,Acme,100
            2027-03-04T00:00Z,crew.available,,,K2,Acme,
            2027-03-04T00:00Z,outage.reported,A,5,,,
            2027-03-04T00:00Z,outage.reported,B,5,,,
            2027-03-04T00:00Z,outage.reported,C,5,,,
            2027-03-04T00:00Z,outage.reported,D,5,,,
            2027-03-04T01:00Z,repair.started,A,,K1,,
            2027-03-04T01:00Z,repair.started,B,,K2,,
            2027-03-04T01:00Z,repair.started,C,,,,
            2027-03-04T02:00Z,repair.completed,C,,,,
            2027-03-04T03:00Z,job.cancelled,A,,,,
            2027-03-04T04:00Z,repair.completed,D,,K3,,

            """
        );

        await Cli.RunAsync("replay", folder["log.csv"], "--csv", folder["out"]);

        Assert.Equal(
            [
                "2027-03-04,Acme,K1,2.00,0.00,2.00,0.00,0.00,0.00,0,200.00,200.00,",
                "2027-03-04,Acme,K2,3.00,0.00,3.00,0.00,0.00,0.00,0,unknown,unknown,",
                "2027-03-04,unknown,K3,unknown,0.00,unknown,0.00,0.00,0.00,1,unknown,unknown,",
                "2027-03-04,unknown,unknown,1.00,0.00,1.00,0.00,0.00,0.00,0,unknown,unknown,",
            ],
            Rows("daily-sheet-by-crew")
        );
        Assert.EndsWith(",5.00,0.00,0.00,0.00,0,unknown,200.00,", Rows("daily-sheet-by-company")[0], Exact);
        Assert.Equal(["A", "B", "C", "D"], Rows("daily-sheet-by-job").Select(row => row.Split(',')[1]));
    }

    [Fact]
    public async Task Guarding_counts_until_the_guards_stay_ends()
    {
        var until = Story.Start.AddHours(2);
        using var journal = new WrittenJournal(Story.CaseOf("", ""))
            .At(0, "crew.available", new { crew = "G", skills = "guard", hourly_cost = 40, available_until = until })
            .At(0, "outage.reported", new { component = "W", customers = 1, wire_down = true })
            .Planned()
            .At(5, "clock.advanced");

        await journal.ReplayAsync();

        Assert.Equal(
            ["2027-03-04,W,unknown,2.00,0.00,0.00,0.00,0.00,2.00,0,80.00,80.00,"],
            journal.Rows("daily-sheet-by-job")
        );
    }

    [Fact]
    public async Task Patrols_and_switching_count_as_hours()
    {
        var settings = new { hidden_damage = new { } };
        using var journal = new WrittenJournal(Story.CaseOf("", "K", settings, TwoFeeders))
            .At(0, "device.tripped", new { component = "F1" })
            .Planned()
            .At(2, "patrol.completed", new { component = "F1", crew = "K" })
            .Planned()
            .At(2.5, "switch.operated", new { component = "F1", open = false, crew = "K" });

        await journal.ReplayAsync();

        Assert.Equal(
            ["2027-03-04,unknown,K,2.50,0.00,0.00,0.50,2.00,0.00,0,unknown,unknown,"],
            journal.Rows("daily-sheet-by-crew")
        );
    }

    [Fact]
    public async Task A_crew_that_keeps_its_job_through_a_rest_is_not_paid_for_the_rest()
    {
        var settings = new { rest = new { after_hours = 16, hours = 8 } };
        using var journal = new WrittenJournal(Story.CaseOf("A", "K", settings))
            .At(0, "assignment.pinned", new { component = "A", crew = "K" })
            .At(27, "repair.completed", new { component = "A", crew = "K" });

        await journal.ReplayAsync();

        Assert.Equal(["16.00", "3.00"], journal.Rows("daily-sheet-by-crew").Select(row => row.Split(',')[3]));
    }

    [Fact]
    public async Task The_audit_lists_what_was_published_and_whether_it_held()
    {
        static DateTimeOffset Hour(int hour) => Story.Start.AddHours(hour);
        using var journal = new WrittenJournal(Story.CaseOf("Main C", "", components: TwoFeeders))
            .At(0, "estimates.withheld", new { withheld = true }, by: "ann")
            .At(1, "estimate.set", new { back_by = Hour(12) }, by: "ann")
            .At(1, "estimate.set", new { area = "North", back_by = Hour(4) }, by: "=bob")
            .At(2, "estimate.set", new { component = "C", back_by = Hour(30) })
            .At(3, "estimate.set", new { area = "North", back_by = Hour(8) }, by: "ann")
            .At(5, "estimates.withheld", new { withheld = false }, by: "ann")
            .At(6, "repair.completed", new { component = "Main" })
            .At(7, "estimate.set", new { component = "C", back_by = default(string) }, by: "ann");

        var published = (await journal.ReplayAsync()).GetProperty("published");

        Assert.Equal(
            [
                "00:00,ann,withheld,everyone,,05:00,,,,",
                "01:00,ann,set,everyone,12:00,,,not yet due,2,0",
                "01:00,'=bob,set,the area North,04:00,03:00,06:00,no,1,1",
                "02:00,unknown,set,C,2027-03-05 06:00,07:00,,not yet due,1,0",
                "03:00,ann,set,the area North,08:00,,06:00,yes,1,0",
                "05:00,ann,released,everyone,,,,,,",
                "07:00,ann,withdrawn,C,,,,,,",
            ],
            journal.Rows("published-times").Select(row => row.Replace("2027-03-04 ", "", Exact))
        );
        var missed = published[2];
        Assert.Equal(("set", "=bob", "North"), (missed.Text("action"), missed.Text("by"), missed.Text("area")));
        Assert.Equal(JsonValueKind.False, missed.GetProperty("held").ValueKind);
        Assert.Contains("Published times", journal.Page, Exact);
        var text = (await Cli.RunAsync("replay", journal.Saved())).Out;
        Assert.Contains("Of 4 set times, 1 held and 1 did not.", text, Exact);
    }

    [Fact]
    public async Task A_time_for_an_area_is_judged_by_all_its_tickets_in_a_long_log()
    {
        var tickets = Enumerable.Range(0, 600).ToList();
        string[] rows =
        [
            "time,type,component,customers,area,back_by",
            .. tickets.Select(ticket => $"2027-03-04T00:00Z,outage.reported,T{ticket},1,North,"),
            "2027-03-04T01:00Z,estimate.set,,,North,2027-03-04T03:00Z",
            .. tickets.Skip(1).Select(ticket => $"2027-03-04T02:00Z,repair.completed,T{ticket},,,"),
            "2027-03-04T04:00Z,clock.advanced,,,,",
        ];
        await File.WriteAllLinesAsync(folder["log.csv"], rows, Cancel);

        await Cli.RunAsync("replay", folder["log.csv"], "--csv", folder["out"]);

        Assert.EndsWith(",no,600,1", Assert.Single(Rows("published-times")), Exact);
        Assert.Equal([$"North,600,600,{(599 * 120) + 240}"], Rows("interruptions-by-area"));
    }

    private string[] Rows(string table) => File.ReadAllLines(folder[$"out/{table}.csv"])[1..];
}
