using System.Text.Json;
using Recovery.Routing;

namespace Recovery.Domain;

/// <summary>
/// Roads as the journal holds them: about six bytes for each node. Each number is its difference from the one before,
/// zigzag-coded, in groups of seven bits. It is not compressed, so that equal roads are equal bytes on every runtime.
/// The nodes come first, and then the ways. Since format 3 their details follow: roadsides, and the times of ferries.
/// </summary>
internal static class RoadMapFormat
{
    public const string Key = "roads";

    private const string Name = "roads-1";

    /// <summary>Roads that do not cross have at most three segments for each node. One takes a byte here.</summary>
    private const int MaxSegments = 3 * RoadMap.MaxNodes;

    public static void Write(Utf8JsonWriter writer, RoadMap map)
    {
        writer.WriteStartObject(Key);
        writer.WriteString("format", Name);
        writer.WriteBase64String("data", map.Encoded);
        writer.WriteEndObject();
    }

    /// <summary>Null where the opening has no roads, and after a fault.</summary>
    public static RoadMap? Read(JsonRow opening)
    {
        if (opening.Value(Key) is not { } roads)
        {
            return null;
        }

        // An earlier release passed over a member of this name.
        if (roads.ValueKind != JsonValueKind.Object || !new JsonRow(roads, Key, opening.Faults).Says("format", Name))
        {
            opening.Warn(
                $"'{Key}' is not read, as it is not in Recovery's own form. Send the roads as a file of the case."
            );
            return null;
        }

        var map = opening.Child(Key)!;
        map.Use("format");
        if (map.Value("data") is { ValueKind: JsonValueKind.String } data && data.TryGetBytesFromBase64(out var bytes))
        {
            return RoadMap.Of(bytes);
        }

        throw Broken();
    }

    public static byte[] Encode(IReadOnlyList<RoadNode> nodes, IReadOnlyList<RoadWay> ways)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        void Put(long number) => writer.Write7BitEncodedInt64((number << 1) ^ (number >> 63));

        Put(nodes.Count);
        var lastNode = default(RoadNode);
        foreach (var node in nodes)
        {
            Put((long)node.Lat - lastNode.Lat);
            Put((long)node.Lon - lastNode.Lon);
            lastNode = node;
        }

        Put(ways.Count);
        var lastId = 0L;
        var lastNumber = 0;
        foreach (var way in ways)
        {
            Put(way.Id - lastId);
            Put(((int)way.Class * 2) + (way.IsOneWay ? 1 : 0));
            Put(way.Nodes.Length);
            lastId = way.Id;
            foreach (var number in way.Nodes)
            {
                Put(number - lastNumber);
                lastNumber = number;
            }
        }

        var detailed = ways.Index().Where(way => way.Item is not { Roadside: Roadside.Open, FerrySeconds: 0 }).ToList();
        Put(detailed.Count);
        var lastWay = 0;
        foreach (var (number, way) in detailed)
        {
            Put(number - lastWay);
            Put((int)way.Roadside);
            Put(way.FerrySeconds);
            lastWay = number;
        }

        return bytes.ToArray();
    }

    /// <exception cref="InvalidInputException">The bytes are broken, or hold too many nodes.</exception>
    public static (RoadNode[] Nodes, RoadWay[] Ways, bool HasDetails) Decode(byte[] encoded)
    {
        using var reader = new BinaryReader(new MemoryStream(encoded));
        try
        {
            var nodes = ReadNodes(reader);
            var ways = ReadWays(reader, nodes.Length);
            var hasDetails = reader.BaseStream.Position < encoded.Length;
            if (hasDetails)
            {
                ReadDetails(reader, ways);
            }

            return reader.BaseStream.Position == encoded.Length ? (nodes, ways, hasDetails) : throw Broken();
        }
        catch (Exception error) when (error is EndOfStreamException or FormatException)
        {
            throw Broken();
        }
    }

    public static InvalidInputException TooManyNodes(string where) =>
        new(
            where,
            $"The roads have more than {Words.Number(RoadMap.MaxNodes)} nodes, which is the limit. "
                + "Cut them to the network's area first, as the command recovery import does."
        );

    private static RoadNode[] ReadNodes(BinaryReader reader)
    {
        var count = NextCount(reader);
        var nodes = new RoadNode[count <= RoadMap.MaxNodes ? count : throw TooManyNodes(Key)];
        var corner = RoadNode.At(90, 180);
        var last = default(RoadNode);
        for (var number = 0; number < nodes.Length; number++)
        {
            var lat = Within(last.Lat + Next(reader), -corner.Lat, corner.Lat);
            var lon = Within(last.Lon + Next(reader), -corner.Lon, corner.Lon);
            last = new RoadNode(lat, lon);
            nodes[number] = last;
        }

        return nodes;
    }

    private static RoadWay[] ReadWays(BinaryReader reader, int nodeCount)
    {
        var ways = new RoadWay[WithinSegments(Within(NextCount(reader), 1, int.MaxValue))];
        var segments = 0;
        var id = 0L;
        var node = 0;
        for (var number = 0; number < ways.Length; number++)
        {
            id += Next(reader);
            var kind = Within(Next(reader), 0, (2 * RoadSpeeds.ClassesByName.Count) - 1);
            var count = Within(NextCount(reader), 2, int.MaxValue);
            segments = WithinSegments((long)segments + count - 1);
            var nodes = new int[count];
            for (var index = 0; index < nodes.Length; index++)
            {
                node = Within(node + Next(reader), 0, nodeCount - 1);
                nodes[index] = node;
            }

            ways[number] = new RoadWay(id, (RoadClass)(kind / 2), kind % 2 == 1, nodes);
        }

        return ways;
    }

    private static void ReadDetails(BinaryReader reader, RoadWay[] ways)
    {
        var number = 0;
        for (var left = NextCount(reader); left > 0; left--)
        {
            number = Within(number + Next(reader), 0, ways.Length - 1);
            ways[number] = ways[number] with
            {
                Roadside = (Roadside)Within(Next(reader), 0, (int)Roadside.None),
                FerrySeconds = Within(Next(reader), 0, RoadWay.MaxFerrySeconds),
            };
        }
    }

    private static int WithinSegments(long count) =>
        count <= MaxSegments
            ? (int)count
            : throw new InvalidInputException(
                $"The roads have more than {Words.Count(MaxSegments, "segment")}, which is the limit. "
                    + "Cut them to the network's area first, as the command recovery import does."
            );

    private static long Next(BinaryReader reader)
    {
        var zigzag = reader.Read7BitEncodedInt64();
        return (zigzag >>> 1) ^ -(zigzag & 1);
    }

    /// <summary>Each item takes a byte at least.</summary>
    private static int NextCount(BinaryReader reader) =>
        Within(Next(reader), 0, (int)(reader.BaseStream.Length - reader.BaseStream.Position));

    private static int Within(long number, int least, int most) =>
        number >= least && number <= most ? (int)number : throw Broken();

    private static InvalidInputException Broken() =>
        new(Key, "The data is broken or cut short. Make the opening again from the case's files.");
}
