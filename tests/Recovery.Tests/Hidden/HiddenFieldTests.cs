using System.Text.Json;
using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Tests;

/// <summary>Simulated storms whose damage the policy is not told.</summary>
public sealed class HiddenFieldTests : IDisposable
{
    private readonly Folder folder = new Folder()
        .With(
            "components.csv",
            """
            id,connects_to,source,protection,customers,length_km,x_km,y_km
            S,,true,,,0,0,0
            CB,S,,breaker,,0,0,0
            T,CB,,,,2,2,0
            F1,T,,fuse,,0,2,0
            P1,F1,,,30,1,2,1
            F2,T,,fuse,,0,2,0
            P2,F2,,,30,1,2,-1
            """
        )
        .With("damage.csv", "component,state\nT,minor\nP2,minor")
        .With("crews.csv", "id,x_km,y_km\nC1,0,0\nC2,0,0");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Two_different_storms_give_the_same_plans_until_a_patrol_tells_them_apart()
    {
        List<Entry> LogOf(string damaged)
        {
            var opening = Recovery.Ingest.CaseFiles.ReadFolder(folder.Path).Case with
            {
                Damage = [.. damaged.Split(' ').Select(id => new Damage(new ComponentId(id), DamageState.Minor))],
            };
            var log = new List<Entry>();
            var field = new Field(Story.Id, opening, Truth.Draw(opening.Settings, 1).Hidden(1), log.Add);
            var outcome = ClosedLoop.Run(field, new Policy(new PolicyOptions { Budget = 512 }), cancel: Cancel);
            Assert.Equal((0, 0), (outcome.Unrepaired, outcome.Measures.Curve[^1].CustomersOut));
            return log;
        }

        static string PlansUntilDamageBehindFuse(List<Entry> log) =>
            JsonSerializer.Serialize(
                log.TakeWhile(entry => entry.Event is not (DamageReported { Job.Value: not "T" } or RepairCompleted))
                    .Select(entry => (entry.Event as PlanIssued)?.Plan.Assignments)
                    .Where(assignments => assignments is not null)
                    .Take(3),
                Domain.Json.Options
            );

        var one = LogOf("T P1");
        var other = LogOf("T P2");

        Assert.Empty(((RecoveryOpened)one[0].Event).Case.Damage);
        Assert.Contains("patrol", PlansUntilDamageBehindFuse(one), StringComparison.Ordinal);
        Assert.Equal(PlansUntilDamageBehindFuse(one), PlansUntilDamageBehindFuse(other));
    }

    [Fact]
    public async Task Its_log_verifies_and_can_be_dispatched_again()
    {
        var log = folder["out.jsonl"];
        var told = await Cli.RunAsync("simulate", folder.Path, "--json");
        var hidden = await Cli.RunAsync("simulate", folder.Path, "--hidden", "--json", "--log", log);

        var verified = await Cli.RunAsync("replay", log, "--verify");
        var whatIf = await Cli.RunAsync("replay", log, "--what-if", "--policy", "roll-up");

        Assert.True(hidden.Json.Number("customer_hours") > told.Json.Number("customer_hours"));
        Assert.Contains("none differs", verified.Out, StringComparison.Ordinal);
        Assert.Contains("The log shows the work of 2 jobs", whatIf.Out, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Compare_holds_the_plans_against_roll_up()
    {
        var run = await Cli.RunAsync("compare", folder.Path, "--hidden", "--scenarios", "3");

        Assert.Contains("Paired differences from roll-up", run.Out, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Damage_writes_chances_in_place_of_a_draw()
    {
        var written = folder["chances.txt"];

        var run = await Cli.RunAsync("damage", folder.Path, "--pga", "0.6", "--chances", "--out", written);

        Assert.True(run.Status == 0, run.Errors);
        Assert.Contains("damage_chance", File.ReadLines(written).First(), StringComparison.Ordinal);
    }
}
