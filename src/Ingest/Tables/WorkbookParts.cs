using System.IO.Compression;
using System.Text;
using System.Xml;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>The parts within the zip of an .xlsx file, before the library reads them.</summary>
internal static class WorkbookParts
{
    private const int BlockLength = 1 << 16;

    /// <summary>
    /// With what the library would misread spelt in another way. It reads #DIV/0! as an empty cell, which would pass
    /// for a default. And it counts days from 1904 only where <c>date1904</c> is 1, and not where it is true.
    /// </summary>
    /// <exception cref="InvalidInputException">The workbook is beyond a limit.</exception>
    public static byte[] Prepared(string name, byte[] bytes)
    {
        using var archive = LimitedZip.Open(name, bytes);
        Limit.WorkbookBytes.Check(LimitedZip.BytesOf(archive.Entries), name);
        var elements = 0L;
        var edits = archive.Entries.Where(IsRead).ToDictionary(part => part, part => Scan(name, part, ref elements));
        if (edits.Values.All(edit => edit is null))
        {
            return bytes;
        }

        using var changed = new MemoryStream();
        using (var copy = new ZipArchive(changed, ZipArchiveMode.Create))
        {
            foreach (var part in archive.Entries)
            {
                using var source = part.Open();
                using var target = copy.CreateEntry(part.FullName, CompressionLevel.Fastest).Open();
                if (edits.GetValueOrDefault(part) is { } edit)
                {
                    CopyEdited(source, target, edit);
                }
                else
                {
                    source.CopyTo(target);
                }
            }
        }

        return changed.ToArray();
    }

    /// <summary>Other parts, such as queries and drawings, may hold anything and are never opened.</summary>
    private static bool IsRead(ZipArchiveEntry part) =>
        part.FullName.ToLowerInvariant() is var path
        && Path.GetExtension(path) is ".xml" or ".rels"
        && Array.Exists(["sheet", "strings", "styles", "workbook"], path.Contains);

    /// <returns>Null if the part needs no change.</returns>
    private static Edit? Scan(string name, ZipArchiveEntry part, ref long elements)
    {
        using var text = new StreamReader(part.Open());
        using var xml = new LimitedXml(name, text);
        var rows = 0;
        Edit? edit = null;
        try
        {
            while (xml.Read())
            {
                if (xml.Node.NodeType == XmlNodeType.Element)
                {
                    rows += xml.Node.LocalName == "row" ? 1 : 0;
                    edit ??= EditFor(xml.Node);
                    Limit.SheetRows.Check(rows, name);
                    Limit.WorkbookElements.Check(++elements, name);
                }
            }
        }
        catch (XmlException)
        {
            // If the library needs this part, it says what is wrong with it.
        }

        return edit;
    }

    private static Edit? EditFor(XmlReader element) =>
        element.LocalName switch
        {
            "c" => Respelt(element, "t", "e", "str"),
            "workbookPr" => Respelt(element, "date1904", "true", "1"),
            _ => null,
        };

    private static Edit? Respelt(XmlReader element, string attribute, string from, string to)
    {
        if (element.GetAttribute(attribute) != from)
        {
            return null;
        }

        element.MoveToAttribute(attribute);
        var quote = element.QuoteChar;
        element.MoveToElement();
        byte[] With(string value) => Encoding.UTF8.GetBytes($" {attribute}={quote}{value}{quote}");
        return new Edit(With(from), With(to));
    }

    private static void CopyEdited(Stream source, Stream target, Edit edit)
    {
        using var output = new BufferedStream(target, BlockLength);
        var block = new byte[BlockLength];
        var held = 0;
        while (source.Read(block.AsSpan(held)) is > 0 and var count)
        {
            var rest = block.AsSpan(0, held + count);
            while (rest.IndexOf(edit.From) is >= 0 and var at)
            {
                output.Write(rest[..at]);
                output.Write(edit.To);
                rest = rest[(at + edit.From.Length)..];
            }

            // The end of a block may be the start of the next match.
            held = Math.Min(rest.Length, edit.From.Length - 1);
            output.Write(rest[..^held]);
            rest[^held..].CopyTo(block);
        }

        output.Write(block, 0, held);
    }

    private sealed record Edit(byte[] From, byte[] To);
}
