using System.Text.Json;
using Recovery.Ingest;
using Recovery.Projections;
using Recovery.Scenarios;

namespace Recovery.Tests;

public sealed class SimpleTicketTests
{
    private static readonly string[] Odd =
    [
        "repair.completed,{0},,,,",
        "repair.started,{0},,C1,,",
        "repair.blocked,{0},,,,",
        "job.cancelled,{0},,,,",
        "job.reopened,{0},,,,",
        "job.amended,{0},7,,,",
        "outage.reported,{0},3,,,",
        "clock.advanced,,,,,",
    ];

    [Fact]
    public void Summing_them_apart_gives_the_audit_of_the_plain_fold()
    {
        using var folder = new Folder();
        var (apart, folded) = (0, 0);
        for (var seed = 0; seed < 150; seed++)
        {
            // In steps of 3.75 minutes, some interruptions are momentary. Their hours are exact in binary.
            File.WriteAllLines(folder["log.csv"], RandomLog(new Random(seed), step: seed % 2 == 0 ? 1 : 1 / 16.0));
            var plain = Log.ReadFile(folder["log.csv"], new LogOptions());
            var fast = Log.ReadFile(folder["log.csv"], new LogOptions());
            var (simple, rest) = fast.WithoutSimpleTickets();

            var expected = Describe(new Audit(plain.Steps(countsFlaws: true), plain.Flaws), plain.Flaws);

            Assert.Equal(expected, Describe(new Audit(rest, fast.Flaws, null, simple), fast.Flaws));
            apart += simple!.Events;
            folded += fast.Count - simple.Events;
        }

        Assert.InRange((double)apart / (apart + folded), 0.3, 0.8);
    }

    [Fact]
    public void The_short_cut_reads_a_row_as_the_general_reader_does()
    {
        string[][] cells =
        [
            ["2027-03-04T06:00Z", "2027-03-04 06:00", "", "soon"],
            ["outage.reported", "repair.started", "repair.completed", "job.cancelled"],
            ["e1", ""],
            ["T1", " T2 ", ""],
            ["5", "0", "-1", "", "N/A", "many"],
            ["37.5", "", "95", "null", "false"],
            ["-122", "", "NULL"],
            ["", "", "", "C1"],
            ["", "", "", "1"],
        ];
        var random = new Random(1);
        string Cell(string[] choices) => choices[random.Next(2) == 0 ? 0 : random.Next(choices.Length)];
        var lines = Enumerable.Range(0, 3000).Select(_ => string.Join(',', cells.Select(Cell)));
        var text = string.Join('\n', lines.Prepend("time,type,id,component,customers,lat,lon,crew,priority"));
        var table = Table.Read("log.csv", System.Text.Encoding.UTF8.GetBytes(text), Columns.Log);
        var unusedByShortCut = new UnusedLogFields();
        var unused = new UnusedLogFields();
        var reader = new PlainRowReader(table, Story.Id, unusedByShortCut);

        var plain = table.Records.Where(record => reader.Read(record) is not null).ToList();

        Assert.InRange(plain.Count, 500, 2500);
        Assert.All(plain, record =>
        {
            var origin = LogRow.OriginOf(Story.Id.Value, record.Line, unused);
            Assert.Equal(
                LogRow.OfTable(record.Line, table.RowOf(record, new Faults()), origin).Report,
                reader.Read(record)!.Value.Report
            );
        });
        Assert.NotEmpty(unused.Warnings("log.csv", "line"));
        Assert.Equal(unused.Warnings("log.csv", "line"), unusedByShortCut.Warnings("log.csv", "line"));
    }

    private static string Describe(Audit audit, Flaws flaws)
    {
        var view = new ReplayView(audit, flaws, null, RepairFit.Of(audit.Work.Timed)) { Clock = new(TimeZoneInfo.Utc) };
        var jobs = new JobSections(view)
            .AllJobs()
            .Tables[0]
            .Rows.Select(row => string.Join('|', row))
            .Order(StringComparer.Ordinal);
        RecordTests.AssertAddsUp(audit);
        var customerHours = audit.Work.Repairs.Sum(repair => repair.CustomerHoursUntil(repair.EndedAt ?? view.End));
        return $"{JsonSerializer.Serialize(view.Json())}\n{string.Join('\n', jobs)}\n{customerHours}";
    }

    /// <summary>Whole steps, so that many events share a time.</summary>
    private static List<string> RandomLog(Random random, double step)
    {
        List<string> rows = ["time,type,component,customers,crew,address,parent"];
        void Add(int hour, string cells) => rows.Add($"{Words.Time(Story.Start.AddHours(step * hour))},{cells}");
        for (var ticket = 0; ticket < 20; ticket++)
        {
            var hour = random.Next(10);
            for (var outage = random.Next(1, 3); outage > 0; outage--)
            {
                Add(
                    hour,
                    $"outage.reported,T{ticket},{random.Next(40) / 4.0},,{(random.Next(2) == 0 ? "Mill Lane" : "")},"
                );
                foreach (var type in new[] { "repair.started", "outage.reported" }.Where(_ => random.Next(2) == 0))
                {
                    hour += random.Next(4);
                    Add(hour, $"{type},T{ticket},{random.Next(3)},,,");
                }

                hour += random.Next(8);
                Add(hour, random.Next(12) > 0 ? $"repair.completed,T{ticket},,,," : "clock.advanced,,,,,");
                hour += random.Next(6);
            }

            if (random.Next(6) == 0)
            {
                Add(
                    random.Next(30),
                    Odd[random.Next(Odd.Length)].Replace("{0}", $"T{ticket}", StringComparison.Ordinal)
                );
            }
        }

        if (random.Next(10) == 0)
        {
            Add(random.Next(10), random.Next(2) == 0 ? "outage.reported,inner,1,,,T1" : "recovery.closed,,,,,");
        }

        return rows;
    }
}
