using System.Runtime.InteropServices;
using Recovery.Domain;
using Recovery.Routing;

namespace Recovery.Ingest;

/// <summary>Gathers a file's nodes and roads, in whatever order they come, and makes a map of them.</summary>
/// <param name="area">Null for all of the file.</param>
internal sealed class RoadCollector(string where, RoadArea? area)
{
    private const int Missing = -1;

    /// <summary>About what one takes in a map, with its node and its place in the index.</summary>
    private const int BytesOfSegment = 100;

    private readonly List<long> ids = [];
    private readonly List<RoadNode> nodes = [];
    private readonly List<(long Id, RoadTags Tags, long[] Nodes)> ways = [];
    private readonly HashSet<long> barriers = [];
    private long named;

    /// <summary>Nodes that roads name, but that are not in the file or not in the area.</summary>
    public int MissingNodes { get; private set; }

    /// <exception cref="InvalidInputException">It has no place on the globe, or is one too many.</exception>
    public void AddNode(long id, double? lat, double? lon)
    {
        if (lat is not (>= -90 and <= 90) || lon is not (>= -180 and <= 180))
        {
            throw new InvalidInputException(
                where,
                $"Node {id} has no latitude and longitude on the globe. Export the roads again."
            );
        }

        if (area?.Contains(lat.Value, lon.Value) ?? true)
        {
            Limit.MapNodes.Check(ids.Count + 1, where);
            ids.Add(id);
            nodes.Add(RoadNode.At(lat.Value, lon.Value));
        }
    }

    /// <summary>For the node that was added last.</summary>
    public void ReadTagsOf(long node, Func<string, string?> tag)
    {
        if (ids is [.., var last] && last == node && RoadTags.IsBarrier(tag))
        {
            barriers.Add(node);
        }
    }

    /// <exception cref="InvalidInputException">There are too many.</exception>
    public void AddWay(long id, RoadTags tags, long[] nodeIds)
    {
        ways.Add((id, tags, tags.IsReversed ? [.. Enumerable.Reverse(nodeIds)] : nodeIds));
        named += nodeIds.Length;
        Limit.MapNodes.Check(named, where);
        Limit.MapRoads.Check(ways.Count, where);
    }

    /// <summary>
    /// Nodes are numbered as the roads come to them, so the same roads give the same map from any file.
    /// </summary>
    /// <exception cref="InvalidInputException">There is no road, or there are too many.</exception>
    public RoadMap ToMap()
    {
        CollectionsMarshal.AsSpan(ids).Sort(CollectionsMarshal.AsSpan(nodes));
        var numbers = new Dictionary<int, int>();
        List<RoadNode> used = [];
        int NumberOf(int index)
        {
            MemoryGuard.Check();
            if (numbers.TryAdd(index, used.Count))
            {
                used.Add(used.Count < RoadMap.MaxNodes ? nodes[index] : throw TooManyNodes());
            }

            return numbers[index];
        }

        List<(RoadWay Way, bool IsPrivate)> pieces =
        [
            .. from way in ways.DistinctBy(way => (way.Id, way.Nodes.FirstOrDefault())).OrderBy(way => way.Id)
            from piece in PiecesOf(way.Nodes)
            let road = new RoadWay(way.Id, way.Tags.Class, way.Tags.IsOneWay, [.. piece.Select(NumberOf)])
            {
                Roadside = way.Tags.Roadside,
                FerrySeconds = way.Tags.IsFerry ? SecondsOf(piece, way.Nodes, way.Tags) : 0,
            }
            select (road, way.Tags.IsPrivate),
        ];
        MemoryGuard.Check(BytesOfSegment * pieces.Sum(piece => (long)piece.Way.Nodes.Length));
        var closed = barriers.Select(id => numbers.GetValueOrDefault(ids.BinarySearch(id), Missing)).ToHashSet();
        var roads = PrivateRoads.AsDeadEnds(used, RoadBarriers.AsPrivateLinks(used, pieces, closed));
        try
        {
            return roads.Count > 0 ? RoadMap.Of(used, roads) : throw new InvalidInputException(WhyNoRoad());
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException(where, error.Message);
        }
    }

    /// <summary>A ferry's own time is for the whole of its way.</summary>
    private int SecondsOf(List<int> piece, long[] nodeIds, RoadTags ferry) =>
        ferry.Seconds is { } seconds && Array.TrueForAll(nodeIds, id => ids.BinarySearch(id) >= 0)
            ? seconds
            : FerryTime.Guess(piece.Select(index => nodes[index]));

    /// <summary>The runs of a way whose nodes are known, by their places in the list of nodes.</summary>
    private IEnumerable<List<int>> PiecesOf(long[] nodeIds)
    {
        List<int> piece = [];
        foreach (var index in nodeIds.Select(id => Math.Max(Missing, ids.BinarySearch(id))))
        {
            if (index != Missing)
            {
                piece.AddRange(piece is [.., var last] && last == index ? [] : [index]);
                continue;
            }

            MissingNodes++;
            if (piece.Count > 1)
            {
                yield return piece;
            }

            piece = piece.Count > 0 ? [] : piece;
        }

        if (piece.Count > 1)
        {
            yield return piece;
        }
    }

    private string WhyNoRoad()
    {
        if (ways.Count == 0)
        {
            return "It has no way that a truck may use. Export the ways with a highway tag, and their nodes.";
        }

        return area is null
            ? "Its roads name nodes that it does not hold. Export the ways together with their nodes."
            : $"It has no road in the network's area, {area}. Take an extract that covers it.";
    }

    private InvalidInputException TooManyNodes() =>
        area is null
            ? RoadMapFormat.TooManyNodes(where)
            : new(
                where,
                $"The roads of the network's area have more than {Words.Number(RoadMap.MaxNodes)} nodes, "
                    + "which is the limit. Leave out tracks and service roads first, as osmium tags-filter can."
            );
}
