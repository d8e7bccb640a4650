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
            CheckBlocks(stream);
            foreach (var item in new PBFOsmStreamSource(stream).EnumerateAndIgore(false, false, ignoreRelations: true))
            {
                if (item is Node node)
                {
                    roads.AddNode(node.Id!.Value, node.Latitude, node.Longitude);
                }
                else if (item is Way { Tags: { } tags, Nodes: { } nodes } way)
                {
                    roads.AddWay(way.Id!.Value, key => tags.TryGetValue(key, out var value) ? value : null, nodes);
                }
            }
        }
        catch (Exception error) when (error is not (InvalidInputException or OutOfMemoryException))
        {
            // The library has no exception of its own for bad data.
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
            var tags = new TagsCollection(
                new Tag("highway", Words.Keyword(way.Class)),
                new Tag("oneway", way.IsOneWay ? "yes" : "no")
            );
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

    /// <summary>
    /// The library takes a file that ends within a block for a whole one, and trusts the sizes in it.
    /// </summary>
    private static void CheckBlocks(Stream stream)
    {
        var length = new byte[sizeof(int)];
        while (stream.Position < stream.Length)
        {
            stream.ReadExactly(length);
            var header = BytesOf(stream, BinaryPrimitives.ReadInt32BigEndian(length), MaxHeaderBytes);
            var size = Serializer.Deserialize<BlobHeader>(header.AsSpan()).datasize;
            var block = Serializer.Deserialize<Blob>(BytesOf(stream, size, MaxBlockBytes).AsSpan());
            if (block.raw is null)
            {
                CheckCompressed(block);
            }
        }

        stream.Position = 0;
    }

    private static void CheckCompressed(Blob block)
    {
        var data = block.zlib_data
            ?? throw new InvalidDataException("A block is compressed with something other than zlib.");
        using var inflated = new System.IO.Compression.ZLibStream(
            new MemoryStream(data),
            System.IO.Compression.CompressionMode.Decompress
        );
        BytesOf(inflated, block.raw_size, MaxBlockBytes);
        if (inflated.ReadByte() >= 0)
        {
            throw new InvalidDataException("A block is larger than it says.");
        }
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
