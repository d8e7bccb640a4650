using System.Runtime.InteropServices;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Gathers a file's nodes and roads, in whatever order they come, and makes a map of them.</summary>
/// <param name="area">Null for all of the file.</param>
internal sealed class RoadCollector(string where, RoadArea? area)
{
    /// <summary>Of nodes of any kind within the area, and of nodes named by roads. Each takes up to 16 bytes.</summary>
    public const int MaxHeld = 50_000_000;

    private const int Missing = -1;

    private readonly List<long> ids = [];
    private readonly List<RoadNode> nodes = [];
    private readonly List<(long Id, RoadTags Tags, long[] Nodes)> ways = [];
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
            ids.Add(id);
            nodes.Add(RoadNode.At(lat.Value, lon.Value));
            CheckSize(ids.Count);
        }
    }

    /// <exception cref="InvalidInputException">There are too many.</exception>
    public void AddWay(long id, Func<string, string?> tag, long[] nodeIds)
    {
        if (RoadTags.Of(tag) is { } tags)
        {
            ways.Add((id, tags, tags.IsReversed ? [.. Enumerable.Reverse(nodeIds)] : nodeIds));
            named += nodeIds.Length;
            CheckSize(named);
        }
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
            if (numbers.TryAdd(index, used.Count))
            {
                used.Add(used.Count < RoadMap.MaxNodes ? nodes[index] : throw TooManyNodes());
            }

            return numbers[index];
        }

        List<RoadWay> roads =
        [
            .. from way in ways.DistinctBy(way => (way.Id, way.Nodes.FirstOrDefault())).OrderBy(way => way.Id)
            from piece in PiecesOf(way.Nodes)
            select new RoadWay(way.Id, way.Tags.Class, way.Tags.IsOneWay, [.. piece.Select(NumberOf)]),
        ];
        try
        {
            return roads.Count > 0 ? RoadMap.Of(used, roads) : throw new InvalidInputException(WhyNoRoad());
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException(where, error.Message);
        }
    }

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

    private void CheckSize(long count)
    {
        if (count > MaxHeld)
        {
            throw new InvalidInputException(
                where,
                $"It has more than {Words.Number(MaxHeld)} nodes, which is the limit. Take a smaller extract."
            );
        }
    }
}
