using Microsoft.Data.Sqlite;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>The tables of features in a GeoPackage.</summary>
internal static class GeoPackageLayers
{
    private const int MaxLayers = 1000;

    public static bool Is(InputFile file) => file.Head.StartsWith("SQLite format 3", StringComparison.Ordinal);

    public static List<GisLayer> Read(InputFile file, NetworkBuilder builder, ImportOptions options)
    {
        // SQLite reads only from a disk, and the file may have come in an archive or a request.
        var copy = Path.GetTempFileName();
        try
        {
            File.WriteAllBytes(copy, file.Bytes);
            var address = new SqliteConnectionStringBuilder { DataSource = copy, Pooling = false };
            using var database = new SqliteConnection(address.ToString());
            database.Open();
            return [.. LayersIn(database, file.Path, builder, options)];
        }
        // The libraries tell of a damaged file with exceptions of every kind.
        catch (Exception error) when (error is not InvalidInputException)
        {
            throw new InvalidInputException(
                file.Path,
                $"This is not a GeoPackage that can be read ({error.Message.TrimEnd('.')}). Export it again."
            );
        }
        finally
        {
            File.Delete(copy);
        }
    }

    private static IEnumerable<GisLayer> LayersIn(
        SqliteConnection database,
        string path,
        NetworkBuilder builder,
        ImportOptions options
    )
    {
        // A view is a query of the file's maker, which need never end.
        var tables = Rows(database, "sqlite_master")
            .Where(row => row["type"] is "table")
            .Select(row => (string)row["name"])
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        IEnumerable<Dictionary<string, object>> RowsOf(string table) =>
            tables.Contains(table) ? Rows(database, table) : throw new FormatException($"It has no table {table}");

        var systems = RowsOf("gpkg_spatial_ref_sys").ToLookup(row => row["srs_id"], row => (string)row["definition"]);
        foreach (var (index, layer) in RowsOf("gpkg_geometry_columns").ToList().Index())
        {
            var name = (string)layer["table_name"];
            if (index == MaxLayers)
            {
                throw new FormatException($"It has over {MaxLayers} layers");
            }

            if (!tables.Contains(name))
            {
                builder.PassOver($"view {Words.Quote(name)}");
                continue;
            }

            var projection = systems[layer["srs_id"]].FirstOrDefault(text => text != "undefined");
            var reader = new GeoPackageGeoReader();
            var records =
                from row in RowsOf(name)
                let shape = row[(string)layer["column_name"]] is byte[] bytes ? reader.Read(bytes) : null
                select ((Geometry?)shape, row.Select(cell => (cell.Key, (object?)cell.Value)));
            yield return GisLayer.Of(
                $"{path}, layer {Words.Plain(name)}",
                name,
                options.Projection is null ? projection : null,
                records,
                builder
            );
        }
    }

    private static IEnumerable<Dictionary<string, object>> Rows(SqliteConnection database, string table)
    {
        using var command = database.CreateCommand();
#pragma warning disable CA2100 // A table's name cannot be a parameter, and is quoted.
        command.CommandText = $"SELECT * FROM \"{table.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
#pragma warning restore CA2100
        using var reader = command.ExecuteReader();
        var names = Enumerable.Range(0, reader.FieldCount).Select(reader.GetName).Index().ToList();
        while (reader.Read())
        {
            yield return names.ToDictionary(
                column => column.Item,
                column => reader.GetValue(column.Index),
                StringComparer.OrdinalIgnoreCase
            );
        }
    }
}
