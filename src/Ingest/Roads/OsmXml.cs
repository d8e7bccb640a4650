using System.Globalization;
using System.Text;
using System.Xml;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Reads OpenStreetMap's XML as a stream, also as JOSM and Overpass write it.</summary>
internal sealed class OsmXml(string where, LimitedXml xml, RoadCollector roads)
{
    private readonly XmlReader reader = xml.Node;

    /// <param name="whole">On the text, which a small compressed file could otherwise make endless.</param>
    /// <exception cref="InvalidInputException">It is not such a file, is broken, or is beyond a limit.</exception>
    public static void Read(string where, Stream stream, RoadCollector roads, Limit? whole = null)
    {
        // Only names of places are not ASCII, and they are not read. So a wrong encoding does no harm.
        using var text = new StreamReader(stream, Encoding.UTF8, detectEncodingFromByteOrderMarks: true);
        for (var blanks = 1; text.Peek() is >= 0 and var next && char.IsWhiteSpace((char)next); blanks++)
        {
            Limit.XmlToken.Check(blanks, where);
            text.Read();
        }

        try
        {
            using var xml = new LimitedXml(where, text, whole);
            new OsmXml(where, xml, roads).ReadAll();
        }
        catch (XmlException error)
        {
            var cause = error.Message.Contains("DTD", StringComparison.Ordinal)
                ? "It has a DOCTYPE, which is not read."
                : error.Message;
            throw new InvalidInputException(
                where,
                $"It is not OpenStreetMap's XML or PBF, or is broken or cut short. {cause}"
            );
        }
    }

    private void ReadAll()
    {
        while (xml.Read() && reader.NodeType != XmlNodeType.Element)
        {
            // The declaration, or a comment.
        }

        if (reader.LocalName != "osm")
        {
            throw new InvalidInputException(
                where,
                $"It begins with {Words.Quote(reader.Name)}, where a map of OpenStreetMap has 'osm'."
            );
        }

        while (xml.Read())
        {
            var isGone = reader.GetAttribute("action") == "delete" || reader.GetAttribute("visible") == "false";
            if (reader is not { NodeType: XmlNodeType.Element, Depth: 1 } || isGone)
            {
                continue;
            }

            if (reader.LocalName == "node")
            {
                ReadNode();
            }
            else if (reader is { LocalName: "way", IsEmptyElement: false })
            {
                ReadWay();
            }
        }
    }

    private void ReadNode()
    {
        var id = Id("id");
        roads.AddNode(id, Degrees("lat"), Degrees("lon"));
        if (reader.IsEmptyElement)
        {
            return;
        }

        Dictionary<string, string?> tags = [];
        while (xml.Read() && reader.Depth > 1)
        {
            KeepTag(tags);
        }

        roads.ReadTagsOf(id, tags.GetValueOrDefault);
    }

    private void KeepTag(Dictionary<string, string?> tags)
    {
        if (reader is { NodeType: XmlNodeType.Element, LocalName: "tag" })
        {
            tags[reader.GetAttribute("k") ?? ""] = reader.GetAttribute("v");
        }
    }

    private void ReadWay()
    {
        var id = Id("id");
        List<long> nodes = [];
        Dictionary<string, string?> tags = [];
        while (xml.Read() && reader.Depth > 1)
        {
            KeepTag(tags);
            if (reader is { NodeType: XmlNodeType.Element, LocalName: "nd" })
            {
                nodes.Add(Id("ref"));
                Limit.MapNodes.Check(nodes.Count, where);

                // Overpass can give a way's places with the way.
                if (Degrees("lat") is { } lat)
                {
                    roads.AddNode(nodes[^1], lat, Degrees("lon"));
                }
            }
        }

        if (RoadTags.Of(tags.GetValueOrDefault) is { } road)
        {
            roads.AddWay(id, road, [.. nodes]);
        }
    }

    private long Id(string name) =>
        long.TryParse(reader.GetAttribute(name), CultureInfo.InvariantCulture, out var id)
            ? id
            : throw new InvalidInputException(
                $"{where}, line {xml.Line}",
                $"The {reader.LocalName} has no whole number as its {name}."
            );

    private double? Degrees(string name) =>
        double.TryParse(reader.GetAttribute(name), NumberStyles.Float, CultureInfo.InvariantCulture, out var degrees)
            ? degrees
            : null;
}
