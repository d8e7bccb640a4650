namespace Recovery.Domain;

/// <summary>Components that closed ones join to each other, and to no others.</summary>
/// <param name="Members">Depth first, from a source if it has one.</param>
/// <param name="LoopsAt">For each independent loop, a component that lies on it.</param>
internal sealed record Island(List<(int Index, int Depth)> Members, List<int> LoopsAt);

internal static class NetworkIslands
{
    public static List<Island> Of(Network network)
    {
        var parents = new int?[network.Components.Length];
        var islands = new List<Island>();
        foreach (var first in network.Sources.Concat(Enumerable.Range(0, parents.Length)))
        {
            if (parents[first] is null && !network.Components[first].IsOpen)
            {
                islands.Add(From(first, network, parents));
            }
        }

        return islands;
    }

    private static Island From(int first, Network network, int?[] parents)
    {
        var island = new Island([], []);
        var frontier = new Stack<(int Index, int Depth)>([(first, 0)]);
        parents[first] = first;
        while (frontier.TryPop(out var member))
        {
            island.Members.Add(member);
            foreach (var other in network.NeighboursOf(member.Index))
            {
                if (network.Components[other].IsOpen)
                {
                    continue;
                }

                if (parents[other] is null)
                {
                    parents[other] = member.Index;
                    frontier.Push((other, member.Depth + 1));
                }
                else if (other != parents[member.Index] && other < member.Index)
                {
                    island.LoopsAt.Add(member.Index);
                }
            }
        }

        return island;
    }
}
