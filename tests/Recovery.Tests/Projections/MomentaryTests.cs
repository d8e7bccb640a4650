using System.Text.Json;
using Recovery.History;

namespace Recovery.Tests;

/// <summary>IEEE 1366 counts an interruption as sustained if it lasts more than five minutes.</summary>
public sealed class MomentaryTests : IDisposable
{
    private readonly Folder folder = new Folder().With(
        "case/components.csv",
        "id,connects_to,source,customers,switch\nS,,true,,\nW,S,,,remote\nA,W,,100,\nV,A,,,remote\nB,V,,50,\nC,S,,10,\n"
    );

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task The_indices_leave_them_out_and_they_are_reported_apart()
    {
        Write("0 out A 100, 5 done A, 0 out B 10, 60 done B");

        var audit = (await ReplayAsync("--json")).Json;
        var text = (await ReplayAsync("--report", folder["page.html"])).Out;

        string[] names = ["saidi_minutes", "saifi", "caidi_minutes", "maifi", "customers_interrupted"];
        Assert.Equal([0.6, 0.01, 60, 0.1, 110], names.Select(name => Math.Round(audit.Number(name), 9)));
        Assert.Equal((100, 500), Of(audit, "momentary"));
        Assert.Equal((10, 600), Of(audit, "sustained"));
        Assert.All([text, await File.ReadAllTextAsync(folder["page.html"], Cancel)], shown =>
            Assert.Matches(@"100\s+customers\s+and\s+500\s+customer\s+minutes", shown)
        );
    }

    [Fact]
    public async Task With_no_other_there_is_no_average_duration()
    {
        Write("0 out A 0.1, 1 out B 0.2, 2 done A, 3 done B");

        var audit = (await ReplayAsync("--json")).Json;

        Assert.Equal((0, 0), (audit.Number("saidi_minutes"), audit.Number("saifi")));
        Assert.Equal(JsonValueKind.Null, audit.GetProperty("caidi_minutes").ValueKind);
    }

    [Theory]
    [InlineData("0 out T 100, 5.01 done T", 0, 0)]
    [InlineData("0 out T 100, 60 out U 100, 62 done T, 120 done U", 0, 0)]
    [InlineData("0 out T 100, 2 out T 40, 60 done T", 60, 120)]
    [InlineData("0 out T 100, 30 out T 130, 33 done T", 30, 90)]
    [InlineData("0 out T 100, 2 done T, 10 out T 100, 11 done T", 200, 300)]
    [InlineData("0 out T 100, 2 out U 5", 0, 0)]
    [InlineData("0 out T 100, 2 job.cancelled T, 3 out U 5, 60 done U", 0, 0)]
    [InlineData("0 out T 100, 10 out U 20 T, 12 done U, 60 done T", 0, 0)]
    [InlineData("0 out U 20 T, 1 out T 100, 2 done U, 60 done T", 0, 0)]
    [InlineData("0 out U 20 T, 1 out T 100, 2 done U, 3 done T", 100, 220)]
    public async Task A_ticket_is_judged_by_how_long_its_own_customers_were_out(string log, int count, int minutes)
    {
        Write(log);

        Assert.Equal((count, minutes), Of((await ReplayAsync("--json")).Json, "momentary"));
    }

    [Theory]
    [InlineData("0 broken B, 30 open W, 33 close W, 60 done B", 100, 300)]
    [InlineData("0 broken A, 3 broken B, 4 done A, 60 done B", 100, 400)]
    [InlineData("0 broken A, 58 broken C, 60 done A, 120 done C", 0, 0)]
    [InlineData("0 open W, 1 broken A, 2 close W, 60 done A", 0, 0)]
    public async Task A_load_is_judged_by_how_long_it_was_dark(string log, int count, int minutes)
    {
        Write(log);

        var audit = (await ReplayAsync("--json", "--case", folder["case"])).Json;

        Assert.Equal((count, minutes), Of(audit, "momentary"));
    }

    [Fact]
    public void A_late_report_changes_which_were_momentary()
    {
        var story = new Story(damaged: "A");
        var log = new InterruptionLog(story.State);
        var history = new OutageHistory(story.State) { OnStep = log.Add };
        var state = story.State;
        Momentary After(int minutes, RecoveryEvent happened)
        {
            var time = Story.Start.AddMinutes(minutes);
            var entry = new Entry(Story.Id, state.Position + 1, new("test", $"{minutes}"), time, null, happened);
            state = Evolution.Evolve(state, entry);
            history.Add(entry, state);
            history.Measure(state, state.Now);
            return log.Momentary(Story.Start);
        }

        Assert.Equal(150, After(4, new RepairCompleted(new("A"))).Customers);
        Assert.Equal(100, After(2, new DamageReported(new Damage(new("B"), DamageState.Minor))).Customers);
    }

    private static (double, double) Of(JsonElement audit, string kind)
    {
        var sums = audit.GetProperty(kind);
        return (sums.Number("customers"), Math.Round(sums.Number("customer_minutes"), 6));
    }

    /// <param name="log">Each event as its minute, what happens, to which id, and the customers and the parent.</param>
    private void Write(string log)
    {
        var rows =
            from words in log.Split(", ").Select(happened => happened.Split(' '))
            let time = Words.Time(Story.Start.AddMinutes(double.Parse(words[0], null)))
            let cells = words[1] switch
            {
                "out" => "outage.reported,,",
                "done" => "repair.completed,,",
                "broken" => "damage.reported,minor,",
                "open" => "switch.operated,,true",
                "close" => "switch.operated,,false",
                var type => $"{type},,",
            }
            select $"{time},{cells},{string.Join(',', words[2..])}\n";
        folder.With("log.csv", $"time,type,state,open,component,customers,parent\n{string.Concat(rows)}");
    }

    private Task<Cli> ReplayAsync(params string[] options) =>
        Cli.RunAsync(["replay", folder["log.csv"], "--customers-total", "1000", .. options]);
}
