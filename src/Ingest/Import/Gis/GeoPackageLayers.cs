using Microsoft.Data.Sqlite;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>The tables of a GeoPackage.</summary>
internal sealed class GeoPackageLayers(SqliteConnection database, NetworkBuilder builder, ImportOptions options)
{
    /// <summary>SQLite's own memory is outside the heap, and a computed column can ask for a gigabyte.</summary>
    private static readonly int MaxBytesOfRow = (int)(Limit.FileBytes.Most / 8);

    private readonly GeoPackageGeoReader geometries = new();

    public static bool Is(InputFile file) => file.Head.StartsWith("SQLite format 3", StringComparison.Ordinal);

    public static List<GisLayer> Read(InputFile file, LayerChoice choice, NetworkBuilder builder, ImportOptions options)
    {
        // SQLite reads only from a disk, and writes beside what it reads.
        var folder = Directory.CreateTempSubdirectory("recovery-layers-");
        try
        {
            var copy = Path.Combine(folder.FullName, "copy.gpkg");
            File.WriteAllBytes(copy, file.Bytes);

            // A GIS that has the file open keeps its latest edits in a log beside it.
            if (file.SentWith is null && File.Exists($"{file.Path}-wal"))
            {
                File.WriteAllBytes($"{copy}-wal", TextFile.ReadBytes($"{file.Path}-wal"));
            }

            var address = new SqliteConnectionStringBuilder { DataSource = copy, Pooling = false };
            using var database = new SqliteConnection(address.ToString());
            database.Open();
            SQLitePCL.raw.sqlite3_limit(database.Handle, SQLitePCL.raw.SQLITE_LIMIT_LENGTH, MaxBytesOfRow);
            return new GeoPackageLayers(database, builder, options).Layers(file.Path, choice);
        }
        catch (Exception error) when (MemoryGuard.IsDamage(error))
        {
            throw new InvalidInputException(
                file.Path,
                $"This is not a GeoPackage that can be read ({error.Message.TrimEnd('.')}). Export it again."
            );
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private List<GisLayer> Layers(string path, LayerChoice choice)
    {
        // A view is a query of the file's maker, which need never end.
        var tables = Rows("sqlite_master")
            .Where(row => row["type"] is "table")
            .Select(row => (string)row["name"])
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        List<Dictionary<string, object>> RowsOf(string table) =>
            tables.Contains(table) ? [.. Rows(table)] : throw new FormatException($"It has no table {table}");

        var systems = RowsOf("gpkg_spatial_ref_sys").ToLookup(row => row["srs_id"], row => (string)row["definition"]);
        var shapes = RowsOf("gpkg_geometry_columns")
            .ToLookup(row => (string)row["table_name"], StringComparer.OrdinalIgnoreCase);
        var contents = RowsOf("gpkg_contents");
        Limit.GisLayers.Check(contents.Count, path);
        var layers = new List<GisLayer>();
        foreach (var content in contents.Where(content => choice.Takes((string)content["table_name"])))
        {
            var name = (string)content["table_name"];
            if (!tables.Contains(name) || content["data_type"] is not ("features" or "attributes"))
            {
                builder.PassOverTable($"view or raster {Words.Quote(name)}", name);
                continue;
            }

            var geometry = shapes[name].FirstOrDefault();
            var projection = options.OverrulesProjections ? null : systems[geometry?["srs_id"] ?? ""].FirstOrDefault();
            layers.Add(new GisLayer($"{path}, layer {Words.Plain(name)}", name, projection, builder));
            Fill(layers[^1], name, (string?)geometry?["column_name"]);
        }

        return layers;
    }

    private void Fill(GisLayer layer, string table, string? geometryColumn)
    {
        using var command = SelectAll(table);
        using var reader = command.ExecuteReader();
        var names = NamesIn(reader);
        var shapeAt = names.FindIndex(name => name.Equals(geometryColumn, StringComparison.OrdinalIgnoreCase));
        var cells = new object?[names.Count];
        while (reader.Read())
        {
            reader.GetValues(cells);
            layer.Add(
                cells.ElementAtOrDefault(shapeAt) is byte[] bytes ? ShapeOf(bytes, layer) : null,
                names.Zip(cells)
            );
        }
    }

    private Geometry ShapeOf(byte[] bytes, GisLayer layer)
    {
        WkbNestingCheck.Check(bytes, layer);
        return geometries.Read(bytes);
    }

    private IEnumerable<Dictionary<string, object>> Rows(string table)
    {
        using var command = SelectAll(table);
        using var reader = command.ExecuteReader();
        var names = NamesIn(reader);
        while (reader.Read())
        {
            MemoryGuard.Check();
            yield return names.ToDictionary(name => name, name => reader[name], StringComparer.OrdinalIgnoreCase);
        }
    }

    private SqliteCommand SelectAll(string table)
    {
        var command = database.CreateCommand();
#pragma warning disable CA2100 // A table's name cannot be a parameter, and is quoted.
        command.CommandText = $"SELECT * FROM \"{table.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
#pragma warning restore CA2100
        return command;
    }

    private static List<string> NamesIn(SqliteDataReader reader) =>
        [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)];
}
