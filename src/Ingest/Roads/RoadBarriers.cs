using Recovery.Routing;

namespace Recovery.Ingest;

/// <summary>
/// Turns a bollard or a locked gate into a private road of no length. A truck then goes round it, and passes it only to
/// places that have no other way in.
/// </summary>
internal static class RoadBarriers
{
    /// <param name="nodes">It gains a node for each side of a barrier.</param>
    public static List<(RoadWay Way, bool IsPrivate)> AsPrivateLinks(
        List<RoadNode> nodes,
        List<(RoadWay Way, bool IsPrivate)> roads,
        HashSet<int> barriers
    )
    {
        var parted = new List<(RoadWay Way, bool IsPrivate)>(roads.Count);
        foreach (var (way, isPrivate) in roads)
        {
            if (way.FerrySeconds > 0 || !Array.Exists(way.Nodes, barriers.Contains))
            {
                parted.Add((way, isPrivate));
                continue;
            }

            int SideOf(int node)
            {
                if (!barriers.Contains(node))
                {
                    return node;
                }

                nodes.Add(nodes[node]);
                parted.Add((way with { Nodes = [node, nodes.Count - 1], IsOneWay = false }, true));
                return nodes.Count - 1;
            }

            foreach (var stretch in StretchesOf(way.Nodes, barriers))
            {
                int[] ownNodes = [SideOf(stretch[0]), .. stretch[1..^1], SideOf(stretch[^1])];
                parted.Add((way with { Nodes = ownNodes }, isPrivate));
            }
        }

        return parted;
    }

    /// <summary>Each runs up to the next barrier, or to the way's end.</summary>
    private static IEnumerable<int[]> StretchesOf(int[] way, HashSet<int> barriers)
    {
        var start = 0;
        for (var end = 1; end < way.Length; end++)
        {
            if (end == way.Length - 1 || barriers.Contains(way[end]))
            {
                yield return way[start..(end + 1)];
                start = end;
            }
        }
    }
}
