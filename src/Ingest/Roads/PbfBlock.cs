using System.Text;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>
/// One block of nodes and ways, by the field numbers of osmformat.proto. OsmSharp makes objects of all that a block
/// holds before any can be counted, and a block of a few kilobytes can hold ten million.
/// </summary>
internal sealed class PbfBlock(string where, byte[] bytes, RoadCollector roads)
{
    private const double DegreesInUnit = 1e-9;

    private readonly List<string> texts = [];
    private readonly Dictionary<string, string> tags = [];
    private readonly List<long> nodesOfWay = [];
    private long granularity = 100;
    private long latOffset;
    private long lonOffset;

    /// <exception cref="InvalidInputException">It is beyond a limit.</exception>
    /// <exception cref="SystemException">It is broken.</exception>
    public void Read()
    {
        // The scale is written after the groups that it applies to.
        for (var block = new ProtoFields(bytes); block.MoveNext();)
        {
            switch (block.Number)
            {
                case 1:
                    ReadTexts(block.Bytes);
                    break;
                case 17:
                    granularity = block.Integer;
                    break;
                case 19:
                    latOffset = block.Integer;
                    break;
                case 20:
                    lonOffset = block.Integer;
                    break;
            }
        }

        for (var block = new ProtoFields(bytes); block.MoveNext();)
        {
            if (block.Number == 2)
            {
                ReadGroup(block.Bytes);
            }
        }
    }

    private void ReadTexts(ReadOnlySpan<byte> table)
    {
        for (var text = new ProtoFields(table); text.MoveNext();)
        {
            texts.Add(Encoding.UTF8.GetString(text.Bytes));
            Limit.Records.Check(texts.Count, where);
        }
    }

    private void ReadGroup(ReadOnlySpan<byte> group)
    {
        for (var item = new ProtoFields(group); item.MoveNext();)
        {
            switch (item.Number)
            {
                case 1:
                    ReadNode(item.Bytes);
                    break;
                case 2:
                    ReadDenseNodes(item.Bytes);
                    break;
                case 3:
                    ReadWay(item.Bytes);
                    break;
            }
        }
    }

    private void ReadNode(ReadOnlySpan<byte> node)
    {
        var id = FieldOf(node, 1).Signed;
        AddNode(id, FieldOf(node, 8).Signed, FieldOf(node, 9).Signed);
        ReadTags(node);
        PassTagsOf(id);
    }

    private void ReadDenseNodes(ReadOnlySpan<byte> nodes)
    {
        var keysAndValues = new ProtoNumbers(nodes, 10);
        var lats = new ProtoNumbers(nodes, 8);
        var lons = new ProtoNumbers(nodes, 9);
        for (var ids = new ProtoNumbers(nodes, 1); ids.MoveNext();)
        {
            if (!lats.MoveNext() || !lons.MoveNext())
            {
                throw new InvalidDataException("A node has no place.");
            }

            AddNode(ids.Sum, lats.Sum, lons.Sum);

            // A 0 ends the tags of each node.
            tags.Clear();
            while (keysAndValues.MoveNext() && keysAndValues.Current is not 0 and var key && keysAndValues.MoveNext())
            {
                KeepTag(key, keysAndValues.Current);
            }

            PassTagsOf(ids.Sum);
        }
    }

    private void PassTagsOf(long node)
    {
        if (tags.Count > 0)
        {
            roads.ReadTagsOf(node, tags.GetValueOrDefault);
        }
    }

    private void ReadTags(ReadOnlySpan<byte> nodeOrWay)
    {
        tags.Clear();
        var values = new ProtoNumbers(nodeOrWay, 3);
        for (var keys = new ProtoNumbers(nodeOrWay, 2); keys.MoveNext() && values.MoveNext();)
        {
            KeepTag(keys.Current, values.Current);
        }
    }

    /// <summary>No key that matters is long, and a long one could be named by every way.</summary>
    private void KeepTag(long keyNumber, long valueNumber)
    {
        if (texts[checked((int)keyNumber)] is { Length: < TextLimits.Id } key)
        {
            tags[key] = texts[checked((int)valueNumber)] is { Length: < TextLimits.Id } value ? value : "";
        }
    }

    private void AddNode(long id, long lat, long lon) =>
        roads.AddNode(id, Degrees(latOffset, lat), Degrees(lonOffset, lon));

    private double Degrees(long offset, long steps) => DegreesInUnit * (offset + (granularity * steps));

    private void ReadWay(ReadOnlySpan<byte> way)
    {
        ReadTags(way);
        if (RoadTags.Of(tags.GetValueOrDefault) is not { } road)
        {
            return;
        }

        nodesOfWay.Clear();
        for (var nodes = new ProtoNumbers(way, 8); nodes.MoveNext();)
        {
            Limit.MapNodes.Check(nodesOfWay.Count + 1, where);
            nodesOfWay.Add(nodes.Sum);
        }

        ReadPlacesOnWay(way);
        roads.AddWay(FieldOf(way, 1).Integer, road, [.. nodesOfWay]);
    }

    /// <summary>With the feature LocationsOnWays, the file need not hold the nodes themselves.</summary>
    private void ReadPlacesOnWay(ReadOnlySpan<byte> way)
    {
        var lats = new ProtoNumbers(way, 9);
        var lons = new ProtoNumbers(way, 10);
        for (var index = 0; index < nodesOfWay.Count && lats.MoveNext() && lons.MoveNext(); index++)
        {
            // A node that the writer did not have is given a place beyond the pole.
            if (Math.Abs(Degrees(latOffset, lats.Sum)) <= 90)
            {
                AddNode(nodesOfWay[index], lats.Sum, lons.Sum);
            }
        }
    }

    private static ProtoFields FieldOf(ReadOnlySpan<byte> message, int number)
    {
        for (var field = new ProtoFields(message); field.MoveNext();)
        {
            if (field.Number == number)
            {
                return field;
            }
        }

        throw new InvalidDataException("A node or a way has no id or no place.");
    }
}
