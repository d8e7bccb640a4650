using System.Text.Json;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>A case read from its files.</summary>
/// <param name="ListsCrews">False when there is no crews.csv. One with only a header lists none.</param>
/// <param name="Warnings">What is legal but would skew a plan.</param>
public sealed record CaseFiles(Case Case, bool ListsCrews, IReadOnlyList<string> Warnings)
{
    private const string SettingsFile = "case.json";
    private const string ComponentsFile = "components.csv";
    private const string DamageFile = "damage.csv";
    private const string CrewsFile = "crews.csv";
    private const string MetersFile = "meters.csv";

    private static readonly string[] Names = [SettingsFile, ComponentsFile, DamageFile, CrewsFile, MetersFile];

    /// <exception cref="InvalidInputException">With every fault of every file.</exception>
    public static CaseFiles ReadFolder(string folder) => ReadFolder(folder, new Spelling(), withDamage: true);

    /// <param name="withDamage">
    /// False where the folder's damage is about to be replaced, and so does not matter.
    /// </param>
    /// <exception cref="InvalidInputException">With every fault of every file.</exception>
    public static CaseFiles ReadFolder(string folder, Spelling spelling, bool withDamage) =>
        Read(folder, FilesIn(folder).FindAll(file => withDamage || NameFor(file.Path) != DamageFile), spelling);

    /// <summary>For when the folder's roads are about to be replaced.</summary>
    internal static CaseFiles ReadWithoutRoads(string folder, Spelling spelling) =>
        Read(folder, FilesIn(folder).FindAll(file => !RoadFile.LooksLikeOne(file.Path)), spelling);

    /// <summary>The case with the damage of a file that stands elsewhere.</summary>
    /// <exception cref="InvalidInputException">With every fault of the file.</exception>
    public static CaseFiles WithDamage(Case opening, string path, Spelling spelling) =>
        MemoryGuard.Read(path, () => ReadDamage(opening, path, spelling));

    private static CaseFiles ReadDamage(Case opening, string path, Spelling spelling)
    {
        var table = Table.Read(path, TextFile.ReadBytes(path), Columns.Damage, spelling);
        var faults = new Faults();
        var damaged = CaseRows.WithDamage(opening, table.Rows(faults), faults);
        return new CaseFiles(
            damaged,
            true,
            [
                .. table.Warnings,
                .. CaseWarnings.Of(faults),
                .. CaseWarnings.OfLinks(damaged),
                .. CaseWarnings.OfRoads(damaged),
            ]
        );
    }

    /// <summary>From the data of <c>recovery.opened</c>.</summary>
    /// <exception cref="InvalidInputException">With every fault.</exception>
    public static CaseFiles ReadJson(byte[] bytes) =>
        MemoryGuard.Read("", () =>
        {
            var faults = new Faults();
            var data = TextFile.ReadJson("", bytes, faults);
            foreach (var name in data.Names)
            {
                var rows = data.Value(name) is { ValueKind: JsonValueKind.Array } list ? list.GetArrayLength() : 0;
                Limit.Rows.Check(rows, Words.Quote(name));
            }

            data.NoteUse();
            var opening = CaseRows.Read(data);
            Limit.RoadDistances.Check(opening.Roads?.Dissection.Distances ?? 0, RoadMapFormat.Key);
            return new CaseFiles(opening, true, [.. UnusedFields.OfCase(data), .. CaseWarnings.Of(opening, faults)]);
        });

    /// <summary>The case file that a name stands for, with or without its extension; null for any other name.</summary>
    public static string? NameFor(string name) =>
        Names.FirstOrDefault(known => Is(name, known) || Path.GetFileNameWithoutExtension(known) == name)
        ?? (name == "roads" ? RoadFile.Name : RoadFile.Names.FirstOrDefault(known => IsNamed(name, known)));

    /// <param name="files">Each file's path or name, and how to get its bytes.</param>
    /// <exception cref="InvalidInputException">With every fault of every file.</exception>
    public static CaseFiles Read(string where, IReadOnlyList<(string Path, Func<byte[]> Bytes)> files) =>
        Read(where, files, new Spelling());

    /// <param name="files">Each file's path or name, and how to get its bytes.</param>
    /// <exception cref="InvalidInputException">With every fault of every file.</exception>
    public static CaseFiles Read(
        string where,
        IReadOnlyList<(string Path, Func<byte[]> Bytes)> files,
        Spelling spelling
    ) => MemoryGuard.Read(where, () => ReadAll(where, files, spelling));

    private static CaseFiles ReadAll(
        string where,
        IReadOnlyList<(string Path, Func<byte[]> Bytes)> files,
        Spelling spelling
    )
    {
        var faults = new Faults();
        var warnings = new List<string>();
        T? Open<T>(string name, Func<string, byte[], T> read)
        {
            try
            {
                return Find(files, name, warnings) is ({ } path, { } bytes) ? read(path, bytes()) : default;
            }
            catch (InvalidInputException error)
            {
                faults.Add(error);
                return default;
            }
        }

        Table? OpenTable(string name, Columns columns) =>
            Open(name, (path, bytes) => Table.Read(path, bytes, columns, spelling));

        var settings = Open(SettingsFile, (path, bytes) => TextFile.ReadJson(path, bytes, faults));
        var components = OpenTable(ComponentsFile, Columns.Components);
        var damage = OpenTable(DamageFile, Columns.Damage);
        var crews = OpenTable(CrewsFile, Columns.Crews);
        var meters = OpenTable(MetersFile, Columns.Meters);

        var roads = ReadRoads(files, warnings, faults);
        warnings.AddRange(files.Select(file => file.Path).Where(HoldsEvents).Select(EventsAreNotRead));

        // Without the components, every row of damage would be a fault too.
        if (components is null)
        {
            faults.ThrowIfAny();
        }

        if (settings is null && components is null)
        {
            throw new InvalidInputException(
                where,
                $"There is neither {ComponentsFile} nor {SettingsFile}. "
                    + "A case needs the first, or for tickets alone the second."
            );
        }

        var opening = CaseRows.Read(
            settings,
            components?.Rows(faults) ?? [],
            damage?.Rows(faults) ?? [],
            crews?.Rows(faults) ?? [],
            faults
        );
        opening = CaseRows.WithMeters(opening, meters?.Rows(faults) ?? [], faults).WithRoads(roads);
        warnings.AddRange(new[] { components, damage, crews, meters }.SelectMany(table => table?.Warnings ?? []));
        return new CaseFiles(opening, crews is not null, [.. warnings, .. CaseWarnings.Of(opening, faults)]);
    }

    private static List<(string Path, Func<byte[]> Bytes)> FilesIn(string folder) =>
        Directory.Exists(folder)
            ?
            [
                .. Directory
                    .EnumerateFiles(folder)
                    .Select(path => (path, (Func<byte[]>)(() => TextFile.ReadBytes(path)))),
            ]
            : throw new InvalidInputException(
                folder,
                File.Exists(folder)
                    ? "This is a file. Name the folder that holds it."
                    : $"There is no such folder. Name a folder with {ComponentsFile} or {SettingsFile}, "
                        + "or 'gilroy' or 'storm' for a built-in case."
            );

    /// <summary>Null where the case has none, and after a fault.</summary>
    private static RoadMap? ReadRoads(
        IReadOnlyList<(string Path, Func<byte[]> Bytes)> files,
        List<string> warnings,
        Faults faults
    )
    {
        var named = RoadFile.Names.SelectMany(name => files.Where(file => IsNamed(file.Path, name))).ToList();
        var strays = files.Except(named).Select(file => file.Path).Where(RoadFile.LooksLikeOne);
        warnings.AddRange(
            named.Skip(1).Select(file => $"{file.Path} is not read, since {named[0].Path} stands beside it.")
        );
        if (named is not [var (path, bytes), ..])
        {
            warnings.AddRange(
                strays.Select(stray =>
                    $"{stray} is not read. If it has the case's roads, name it {string.Join(" or ", RoadFile.Names)}."
                )
            );
            return null;
        }

        try
        {
            var roads = RoadFile.Read(path, new MemoryStream(bytes()));
            Limit.RoadDistances.Check(roads.Map.Dissection.Distances, path);
            warnings.AddRange(roads.Warnings);
            return roads.Map;
        }
        catch (InvalidInputException error)
        {
            faults.Add(error);
            return null;
        }
    }

    /// <summary>The warning on a file of events that stands among a case's files.</summary>
    internal static string EventsAreNotRead(string path) =>
        $"{path} is not read, as events are no part of a case. Post it to the recovery's events route, or replay it.";

    internal static bool HoldsEvents(string path) =>
        Path.GetFileName(path).StartsWith("events.", StringComparison.OrdinalIgnoreCase);

    private static bool IsNamed(string path, string name) =>
        Path.GetFileName(path).Equals(name, StringComparison.OrdinalIgnoreCase);

    /// <summary>A workbook may stand in place of a CSV file.</summary>
    private static bool Is(string path, string name)
    {
        var stem = Path.GetFileNameWithoutExtension(path);
        var extension = Path.GetExtension(path).ToLowerInvariant();
        var isWorkbook = name != SettingsFile && extension is ".xlsx" or ".xls" or ".xlsm";
        return stem.Equals(Path.GetFileNameWithoutExtension(name), StringComparison.OrdinalIgnoreCase)
            && (extension == Path.GetExtension(name) || isWorkbook);
    }

    private static (string? Path, Func<byte[]>? Bytes) Find(
        IReadOnlyList<(string Path, Func<byte[]> Bytes)> files,
        string name,
        List<string> warnings
    )
    {
        var matches = files.Where(file => Is(file.Path, name)).ToList();

        // Where a workbook and the CSV file that was saved from it stand together, the CSV file is the case's.
        if (matches.FindAll(file => file.Path.EndsWith(name, StringComparison.OrdinalIgnoreCase)) is [var text])
        {
            warnings.AddRange(
                matches
                    .Where(file => file.Path != text.Path)
                    .Select(file => $"{file.Path} is not read, since {name} stands beside it.")
            );
            return text;
        }

        if (matches.Count > 0)
        {
            return matches is [var only]
                ? only
                : throw new InvalidInputException(matches[1].Path, $"There are two files named {name}. Keep one.");
        }

        // A case that quietly lacked its damage would plan nothing.
        foreach (var (path, _) in files.Where(file => !Names.Any(known => Is(file.Path, known))))
        {
            var fileName = Path.GetFileName(path);
            if (
                fileName.Split('.')[0].Equals(name.Split('.')[0], StringComparison.OrdinalIgnoreCase)
                && Path.GetExtension(path) is ".ods" or ".numbers"
            )
            {
                throw new InvalidInputException(
                    path,
                    $"This kind of workbook is not read. Save it as {name}, or as .xlsx."
                );
            }

            if (
                fileName.StartsWith(name.Split('.')[0] + ".", StringComparison.OrdinalIgnoreCase)
                || Words.Nearest(fileName, [name]) is not null
            )
            {
                warnings.Add($"{path} is not read. If it is the case's {name}, rename it.");
            }
        }

        return default;
    }
}
