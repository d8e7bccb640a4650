using System.Text.RegularExpressions;

namespace Recovery.Tests;

public sealed class AfterActionTests : IDisposable
{
    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_report_has_local_times_definitions_jobs_and_a_csv_of_each_table()
    {
        folder
            .With("case/case.json", """{"time_zone": "America/Chicago"}""")
            .With("case/components.csv", "id,source\nS,1")
            .With(
                "log.csv",
                """
                time,type,component,customers,address
                2027-03-04T06:00Z,outage.reported,=1+1,10,<b>Mill Lane</b>
                2027-03-04T07:00Z,outage.reported,big,1000,
                2027-03-04T08:00Z,outage.reported,big,2500,
                2027-03-04T10:00Z,repair.completed,big,,
                2027-03-04T12:00Z,repair.completed,=1+1,,

                """
            );

        var run = await Cli.RunAsync(
            "replay",
            folder["log.csv"],
            "--case",
            folder["case"],
            "--report",
            folder["report.html"],
            "--csv",
            folder["tables"]
        );

        Assert.Equal(0, run.Status);
        var page = await File.ReadAllTextAsync(folder["report.html"], Cancel);
        Assert.Contains("from 2027-03-04 00:00 to 2027-03-04 06:00 America/Chicago", page, StringComparison.Ordinal);
        Assert.Contains("<th scope=\"row\">SAIDI</th>", page, StringComparison.Ordinal);
        Assert.DoesNotContain("<b>", page, StringComparison.Ordinal);
        Assert.Equal(
            [
                "big,,2027-03-04 01:00,2027-03-04 04:00,2500,6000,99.0",
                "'=1+1,<b>Mill Lane</b>,2027-03-04 00:00,2027-03-04 06:00,10,60,1.0",
            ],
            (await File.ReadAllLinesAsync(folder["tables/the-largest-outages.csv"], Cancel))[1..]
        );
        var links = Regex.Matches(page, "download=\"(.+?)\" href=\"data:text/csv;base64,(.*?)\"");
        Assert.Equal(Regex.Count(page, "<table>"), links.Count);
        Assert.Equal(links.Count, Directory.GetFiles(folder["tables"]).Length);
        Assert.All(links, link =>
            Assert.Equal(
                File.ReadAllBytes(folder[$"tables/{link.Groups[1]}"]),
                Convert.FromBase64String(link.Groups[2].Value)
            )
        );
    }

    [Fact]
    public void A_ticket_that_arrives_after_its_completion_is_among_the_jobs()
    {
        var story = new Story("", "")
            .At(1, "repair.started", new { component = "T" })
            .At(4, "repair.completed", new { component = "T" });
        var report = Story.ReportOf("late", 0, "outage.reported", new { component = "T", customers = 5 });
        var entry = Assert.IsType<Accepted>(Decision.Decide(story.State, report, story.Wall)).Entry;
        var work = new RepairLog();

        work.Add(new Step(story.State, entry, Evolution.Evolve(story.State, entry)));

        Assert.Equal((3, Story.Start.AddHours(4)), (Assert.Single(work.Repairs).WorkHours, work.Repairs[0].EndedAt));
    }

    [Fact]
    public async Task A_fault_in_a_network_is_given_the_customers_whom_it_cuts_off()
    {
        await Cli.RunAsync("simulate", Path.Combine(Needs.Root, "samples", "feeder"), "--log", folder["log.jsonl"]);

        var audit = (await Cli.RunAsync("replay", folder["log.jsonl"], "--csv", folder["tables"], "--json")).Json;

        var jobs = (await File.ReadAllLinesAsync(folder["tables/jobs.csv"], Cancel))[1..];
        Assert.Equal(audit.Number("jobs"), jobs.Length);
        var customers = jobs.Select(job => job.Split(',')).ToDictionary(cells => cells[0], cells => cells[5]);
        Assert.Equal(("1200", "860", "860"), (customers["Main-2"], customers["Main-3"], customers["Village"]));
        var largest = (await File.ReadAllLinesAsync(folder["tables/the-largest-outages.csv"], Cancel))[1..];
        Assert.Equal(audit.Number("peak_customers_out"), largest.Sum(job => int.Parse(job.Split(',')[4], null)));
    }
}
