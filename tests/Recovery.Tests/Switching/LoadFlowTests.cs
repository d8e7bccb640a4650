using System.Text.Json;
using Recovery.Grid;
using Recovery.Ingest;

namespace Recovery.Tests;

public sealed class LoadFlowTests : IDisposable
{
    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("case33bw", "", 202.67, 0.9131, "B18")]
    [InlineData(
        "case33bw",
        "--open L7-8 --open L9-10 --open L14-15 --open L32-33 --close L21-8 --close L9-15 --close L12-22 --close L18-33",
        139.55,
        0.9378,
        "B32"
    )]
    [InlineData("case69", "", 224.99, 0.9092, "B65")]
    [InlineData("case136ma", "", 320.36, 0.9307, "B117")]
    public async Task The_published_feeders_have_their_published_losses_and_voltages(
        string name,
        string moves,
        double losses,
        double lowest,
        string at
    )
    {
        var flow = await FlowOfAsync(
            Needs.Shared($"data/matpower/{name}.m"),
            moves.Split(' ', StringSplitOptions.RemoveEmptyEntries)
        );

        Assert.Equal(losses, flow.Number("losses_kw"), losses / 1000);
        Assert.Equal(lowest, flow.Number("min_voltage_pu"), 2e-4);
        Assert.Equal(at, flow.Text("min_voltage_at"));
    }

    [Fact]
    public async Task Every_bus_of_Oberrhein_has_the_voltage_that_its_file_stores()
    {
        var path = Needs.Shared("data/pandapower/mv_oberrhein.json");
        var net = JsonElement.Parse(File.ReadAllText(path)).GetProperty("_object");
        List<JsonElement> Rows(string table)
        {
            var frame = JsonElement.Parse(net.GetProperty(table).Text("_object")!);
            return
            [
                .. frame
                    .Items("data")
                    .Zip(frame.Items("index"))
                    .OrderBy(row => row.Item2.GetInt32())
                    .Select(row => row.Item1),
            ];
        }

        var parts = (await FlowOfAsync(path)).Items("components").ToDictionary(part => part.Text("id")!);

        Assert.Equal(179, Rows("bus").Count);
        Assert.All(Rows("bus").Zip(Rows("res_bus")), bus =>
            Assert.Equal(bus.Item2[0].GetDouble(), parts[bus.Item1[0].GetString()!].Number("voltage_pu"), 2e-4)
        );
        Assert.Equal(876.02, Rows("line").Sum(line => parts[line[0].GetString()!].Number("losses_kw")), 0.876);
    }

    [Theory]
    [InlineData("A,S,,90000,10,5,5", "does not converge")]
    [InlineData("A,S,,100,10,,", "no electrical data")]
    [InlineData("A,S|B,,100,10,1,1\nB,S,,100,10,1,1", "meshed")]
    public async Task A_case_that_cannot_be_solved_says_why(string rows, string cause)
    {
        folder.With("components.csv", $"id,connects_to,source,kw,kv,r_ohm,x_ohm\nS,,true\n{rows}\n");

        var run = await Cli.RunAsync("flow", folder.Path, "--json");

        Assert.Equal(2, run.Status);
        Assert.Contains(cause, run.Errors, StringComparison.Ordinal);
        Assert.False(JsonElement.Parse(run.Out).GetProperty("converged").GetBoolean());
    }

    [Fact]
    public void A_regulator_holds_its_voltage_within_its_range_and_only_from_its_normal_side()
    {
        double VoltageOfLoad(double range, bool isReversed)
        {
            Element[] elements =
            [
                new() { IsSource = true },
                new() { Resistance = 0.05 },
                new() { LoadMw = isReversed ? 1 : 0 },
                new() { HeldVoltage = 1.03, RegulatorRange = range },
                new() { LoadMw = isReversed ? 0 : 1 },
                new() { Resistance = 0.05, IsNormallyOpen = true },
            ];
            var circuit = new Circuit(
                elements,
                [
                    [1, 5],
                    [0, 2],
                    [1, 3],
                    [2, 4],
                    [3, 5],
                    [4, 0],
                ]
            );
            return FlowReport.Of(circuit, [false, isReversed, false, false, false, !isReversed]).Voltages[
                isReversed ? 2 : 4
            ];
        }

        var unregulated = (1 + Math.Sqrt(1 - (4 * 0.05))) / 2;
        Assert.Equal(1.03, VoltageOfLoad(0.1, isReversed: false), 1e-6);
        Assert.Equal(unregulated * 1.02, VoltageOfLoad(0.02, isReversed: false), 1e-6);
        Assert.Equal(unregulated, VoltageOfLoad(0.1, isReversed: true), 1e-6);
    }

    [Fact]
    public void The_search_allocates_nothing_for_a_further_round()
    {
        var opening = CaseFiles.ReadFolder(Needs.Shared("cases/ties/00")).Case;
        var grid = new SwitchingState(new Story(opening).State);
        var values = new SwitchingValues(grid.Customers, new double[grid.Graph.Count], new double[grid.Graph.Count]);
        (long Bytes, long Steps) Effort(int rounds)
        {
            var rules = new SafetyRules(grid.Graph, grid.Limits, grid.Conditions);
            var search = new SwitchingSearch(grid.Graph, rules);
            var before = GC.GetAllocatedBytesForCurrentThread();
            search.Find(values, [grid.Conditions.IsOpen], new SearchEffort(rounds, rounds, long.MaxValue / 2));
            return (GC.GetAllocatedBytesForCurrentThread() - before, rules.Steps);
        }

        Effort(10);
        var few = Effort(10);
        var many = Effort(500);

        Assert.True(many.Steps > 10 * few.Steps);
        Assert.InRange(many.Bytes, 0, few.Bytes);
    }

    private async Task<JsonElement> FlowOfAsync(string path, params string[] options)
    {
        Assert.Equal(0, (await Cli.RunAsync("import", path, "--out", folder["case"])).Status);
        return (await Cli.RunAsync(["flow", folder["case"], "--json", .. options])).Json;
    }
}
