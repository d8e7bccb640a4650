using System.Text;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>A shapefile: its shapes, and the files of the same name that hold their values and projection.</summary>
internal static class ShapefileLayer
{
    /// <summary>Those that are read, and the indexes and notes that come with them.</summary>
    public static readonly string[] Companions = [".dbf", ".prj", ".cpg", ".shx", ".sbn", ".sbx", ".qix", ".qmd"];

    public static bool Is(InputFile file) => file.Extension == ".shp";

    public static GisLayer Read(InputFile shapes, List<InputFile> files, NetworkBuilder builder, ImportOptions options)
    {
        InputFile? Beside(string extension) =>
            files.Find(file =>
                file.Path.Equals(Path.ChangeExtension(shapes.Path, extension), StringComparison.OrdinalIgnoreCase)
            );

        var values = Beside(".dbf")
            ?? throw new InvalidInputException(
                shapes.Path,
                "Its .dbf file is missing. Keep a shapefile's files together."
            );
        var settings = new ShapefileReaderOptions
        {
            Encoding = options.Spelling.CodePage ?? EncodingIn(Beside(".cpg")),
            GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes,
        };
        try
        {
            using var reader = Shapefile.OpenRead(
                new MemoryStream(shapes.Bytes),
                new MemoryStream(values.Bytes),
                settings
            );
            var records =
                from feature in reader
                let cells = feature.Attributes.GetNames().Select(name => (name, (object?)feature.Attributes[name]))
                select ((Geometry?)feature.Geometry, cells);
            var projection = options.Projection is null ? Beside(".prj")?.Text : null;
            return GisLayer.Of(
                shapes.Path,
                Path.GetFileNameWithoutExtension(shapes.Path),
                projection,
                records,
                builder
            );
        }
        // The library tells of a damaged file with exceptions of every kind.
        catch (Exception error) when (error is not InvalidInputException)
        {
            throw new InvalidInputException(
                shapes.Path,
                $"The shapefile cannot be read ({error.Message.TrimEnd('.')}). Export it again."
            );
        }
    }

    /// <summary>Null leaves it to the mark in the .dbf file.</summary>
    private static Encoding? EncodingIn(InputFile? codePage)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return codePage?.Text.Trim().ToUpperInvariant().Replace("ANSI ", "", StringComparison.Ordinal) switch
            {
                null or "" or "SYSTEM" => null,
                "UTF8" => Encoding.UTF8,
                ['8', '8', '5', '9', .. var part] => Encoding.GetEncoding($"ISO-8859-{part.TrimStart('-')}"),
                ['C', 'P', .. var digits] when int.TryParse(digits, out var number) => Encoding.GetEncoding(number),
                var name => int.TryParse(name, out var number)
                    ? Encoding.GetEncoding(number)
                    : Encoding.GetEncoding(name),
            };
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            throw new InvalidInputException(codePage!.Path, "This code page is not known. Set --encoding.");
        }
    }
}
