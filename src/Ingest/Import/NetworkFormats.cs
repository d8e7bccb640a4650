using System.Text.Json;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Tells the format of a network's files, and hands them to its reader.</summary>
internal static class NetworkFormats
{
    /// <returns>The format's name.</returns>
    public static string ReadInto(NetworkBuilder builder, List<InputFile> files, ImportOptions options)
    {
        try
        {
            if (files.Exists(CimModel.Is))
            {
                CimFeeder.Read(files, builder);
                return "CIM";
            }

            return files.Exists(file => ShapefileLayer.Is(file) || GeoPackageLayers.Is(file))
                ? ReadLayers(builder, files, options)
                : ReadText(builder, files, options);
        }
        catch (InvalidInputException)
        {
            files.ForEach(OtherFormats.Refuse);
            throw;
        }
    }

    private static string ReadLayers(NetworkBuilder builder, List<InputFile> files, ImportOptions options)
    {
        List<GisLayer> LayersIn(InputFile file) =>
            file switch
            {
                _ when ShapefileLayer.Is(file) => [ShapefileLayer.Read(file, files, builder, options)],
                _ when GeoPackageLayers.Is(file) => GeoPackageLayers.Read(file, builder, options),
                _ when ShapefileLayer.Companions.Contains(file.Extension) => [],
                { IsJson: true } => [GeoJsonLayer.Read(file.Path, file.ReadJson(builder.Warnings.Add), builder)],
                _ => throw new InvalidInputException(
                    file.Path,
                    "This is no GIS layer, as the others are. Leave it out."
                ),
            };

        GisLayers.Read([.. files.SelectMany(LayersIn)], builder, options);
        return files.Exists(ShapefileLayer.Is) ? "Shapefile" : "GeoPackage";
    }

    private static string ReadText(NetworkBuilder builder, List<InputFile> files, ImportOptions options)
    {
        if (files.Exists(MatpowerFile.Is))
        {
            Matpower.Read(
                files is [var one]
                    ? one
                    : throw new InvalidInputException(files[1].Path, "Name one MATPOWER file alone."),
                builder
            );
            return "MATPOWER";
        }

        if (files.Exists(DssScript.Is))
        {
            DssFeeder.Read(files, builder);
            return "OpenDSS";
        }

        if (options.Columns.Count == 0 && Pypsa.Is(files))
        {
            new Pypsa(files, builder).Read();
            return "PyPSA";
        }

        if (!files.Exists(file => file.IsJson))
        {
            NodeTables.Read(files, builder, options);
            return "node and link tables";
        }

        var documents = files.Select(file => (file.Path, Json: file.ReadJson(builder.Warnings.Add))).ToList();
        if (
            documents.TrueForAll(document =>
                document.Json.ValueKind == JsonValueKind.Object && document.Json.TryGetProperty("type", out _)
            )
        )
        {
            GisLayers.Read(
                documents.ConvertAll(each => GeoJsonLayer.Read(each.Path, each.Json, builder)),
                builder,
                options
            );
            return "GeoJSON";
        }

        Pandapower.Read(
            documents is [var only]
                ? only
                : throw new InvalidInputException(files[1].Path, "Name one pandapower file, or GeoJSON files alone."),
            builder
        );
        return "pandapower";
    }
}
