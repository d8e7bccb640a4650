using Recovery.Rollout;

namespace Recovery.Tests;

/// <summary>A network too large for one search: thirty feeders in a row, each tied at its end to the next.</summary>
public class FeederGroupTests
{
    private const int Feeders = 30;
    private const int Sections = 50;

    [Fact]
    public void Every_feeder_is_in_one_group_and_a_dark_one_has_its_neighbours_with_it()
    {
        // Groups of nine feeders would otherwise end at number 8.
        var problem = new SwitchingProblem(new SwitchingState(Room("L8-1:9").State));
        int GroupOf(string id) =>
            problem.FeederGroups.FindIndex(group => group.Nodes.Contains(problem.Grid.NodeOf(new ComponentId(id))));

        var nodes = problem.FeederGroups.SelectMany(group => group.Nodes).ToList();
        Assert.Equal(nodes.Count, nodes.Distinct().Count());
        Assert.All(problem.Graph.Nodes.Except(nodes), node => Assert.True(problem.Graph.NormallyOpen[node]));
        Assert.All(problem.FeederGroups, group => Assert.InRange(group.Graph.Count, 100, 1001));
        Assert.Equal([GroupOf("L8-1"), GroupOf("L8-1")], [GroupOf("L7-1"), GroupOf("L9-1")]);
    }

    [Fact]
    public void Each_fault_is_isolated_and_back_fed_and_the_greatest_gain_comes_first()
    {
        var room = Room("L2-30:9 L14-1:9 L27-10:9");

        var restoring = room.State.Plan!.Switching!.Where(step => step.Restores > 0).ToList();
        Assert.Equal(480, restoring[0].Restores);
        Assert.All(restoring, step => Assert.True(step.Checked));
        Assert.Equal(30, room.DoSteps().CustomersOut);
    }

    [Fact]
    public void A_group_keeps_to_the_limits_of_its_own_ties()
    {
        var room = Room("L27-10:9", "T26 'rating_kva': 105", "T27 'rating_kva': 55");

        // Of the 39 sections behind the fault, the stronger tie carries ten.
        Assert.Equal(10 + 290, room.DoSteps().CustomersOut);
    }

    private static StormRoom Room(string damage, params string[] changes) =>
        new(["C1"], ComponentLines.Parts(damage, [.. Enumerable.Range(0, Feeders).SelectMany(Feeder), .. changes]));

    private static IEnumerable<string> Feeder(int feeder)
    {
        yield return $"L{feeder}--1 'source': true, 'kv': 20";
        for (var section = 0; section < Sections; section++)
        {
            var id = $"{feeder}-{section}";
            var protection = section == 0 ? ", 'protection': 'breaker'" : "";
            yield return $"S{id} 'connects_to': 'L{feeder}-{section - 1}', 'switch': 'remote'{protection}";
            yield return $"L{id} 'connects_to': 'S{id}', 'customers': 10, 'kw': 10, 'r_ohm': 0.01";
        }

        if (feeder + 1 < Feeders)
        {
            var ends = $"L{feeder}-{Sections - 1}|L{feeder + 1}-{Sections - 1}";
            yield return $"T{feeder} 'connects_to': '{ends}', 'switch': 'remote', 'open': true";
        }
    }
}
