using System.Buffers.Binary;
using OsmSharp;
using OsmSharp.IO.PBF;
using OsmSharp.Streams;
using OsmSharp.Tags;
using ProtoBuf;
using Recovery.Domain;
using Node = OsmSharp.Node;
using Way = OsmSharp.Way;

namespace Recovery.Ingest;

/// <summary>Reads and writes OpenStreetMap's PBF.</summary>
internal static class OsmPbf
{
    // The format's own limits.
    private const int MaxHeaderBytes = 64 << 10;
    private const int MaxBlockBytes = 32 << 20;

    public static bool Is(ReadOnlySpan<byte> start) => start is [0, 0, ..] && start.IndexOf("OSMHeader"u8) > 0;

    /// <exception cref="InvalidInputException">It is broken or cut short.</exception>
    public static void Read(string where, Stream stream, RoadCollector roads)
    {
        try
        {
            var unpacked = 0L;
            var limit = Limit.Unpacked(stream.Length);
            while (stream.Position < stream.Length)
            {
                var (type, block) = NextBlock(stream);
                unpacked += block.Length;
                limit.Check(unpacked, where);
                if (type == "OSMData")
                {
                    new PbfBlock(where, block, roads).Read();
                }
            }
        }
        catch (Exception error) when (MemoryGuard.IsDamage(error))
        {
            throw new InvalidInputException(
                where,
                $"The PBF file is broken or cut short. Download it again. ({error.Message})"
            );
        }
    }

    /// <summary>With only the tags that are read. A way in several pieces gets an entry for each.</summary>
    public static void Write(Stream output, RoadMap map)
    {
        var target = new PBFOsmStreamTarget(output, compress: true);
        target.Initialize();
        foreach (var (number, node) in map.Nodes.Index())
        {
            target.AddNode(
                WithNoAuthor(
                    new Node
                    {
                        Id = number + 1,
                        Latitude = node.LatDegrees,
                        Longitude = node.LonDegrees,
                    }
                )
            );
        }

        foreach (var way in map.Ways)
        {
            var tags = new TagsCollection(RoadTags.For(way).Select(tag => new Tag(tag.Key, tag.Value)));
            target.AddWay(
                WithNoAuthor(
                    new Way
                    {
                        Id = way.Id,
                        Tags = tags,
                        Nodes = Array.ConvertAll(way.Nodes, number => number + 1L),
                    }
                )
            );
        }

        target.Flush();
    }

    /// <summary>The library writes nothing that lacks an author and a version.</summary>
    private static T WithNoAuthor<T>(T item)
        where T : OsmGeo
    {
        item.Version = 1;
        item.ChangeSetId = 0;
        item.TimeStamp = DateTime.UnixEpoch;
        item.UserId = 0;
        item.UserName = "";
        return item;
    }

    private static (string Type, byte[] Bytes) NextBlock(Stream stream)
    {
        var length = BinaryPrimitives.ReadInt32BigEndian(BytesOf(stream, sizeof(int), sizeof(int)));
        var header = Serializer.Deserialize<BlobHeader>(BytesOf(stream, length, MaxHeaderBytes).AsSpan());
        var block = Serializer.Deserialize<Blob>(BytesOf(stream, header.datasize, MaxBlockBytes).AsSpan());
        return (header.type, block.raw ?? Inflated(block));
    }

    private static byte[] Inflated(Blob block)
    {
        var data = block.zlib_data
            ?? throw new InvalidDataException("A block is compressed with something other than zlib.");
        using var inflated = new System.IO.Compression.ZLibStream(
            new MemoryStream(data),
            System.IO.Compression.CompressionMode.Decompress
        );
        var bytes = BytesOf(inflated, block.raw_size, MaxBlockBytes);
        return inflated.ReadByte() < 0 ? bytes : throw new InvalidDataException("A block is larger than it says.");
    }

    private static byte[] BytesOf(Stream stream, int count, int most)
    {
        var bytes = new byte[
            count >= 0 && count <= most ? count : throw new InvalidDataException("A block has an impossible size.")
        ];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
