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

    private static readonly string[] Names = [SettingsFile, ComponentsFile, DamageFile, CrewsFile];

    /// <exception cref="InvalidInputException">With every fault of every file.</exception>
    public static CaseFiles ReadFolder(string folder) =>
        Directory.Exists(folder)
            ? Read(folder, [.. Directory.EnumerateFiles(folder).Select(path => (path, (Func<byte[]>)(() => TextFile.ReadBytes(path))))])
            : throw new InvalidInputException([
                new Fault(
                    folder,
                    File.Exists(folder)
                        ? "This is a file. Name the folder that holds it."
                        : $"There is no such folder. Name a folder with {ComponentsFile} or {SettingsFile}, or 'gilroy' for the built-in case."
                ),
            ]);

    /// <summary>From the data of <c>recovery.opened</c>.</summary>
    /// <exception cref="InvalidInputException">With every fault.</exception>
    public static CaseFiles ReadJson(byte[] bytes)
    {
        var opening = CaseRows.Read(TextFile.ReadJson("", bytes, new Faults()));
        return new CaseFiles(opening, true, [.. WarningsOf(opening)]);
    }

    /// <summary>The case file that a name stands for, with or without its extension; null for any other name.</summary>
    public static string? NameFor(string name) =>
        Names.FirstOrDefault(known =>
            known.Equals(Path.GetFileName(name), StringComparison.OrdinalIgnoreCase) || Path.GetFileNameWithoutExtension(known) == name
        );

    /// <param name="files">Each file's path or name, and how to get its bytes.</param>
    /// <exception cref="InvalidInputException">With every fault of every file.</exception>
    public static CaseFiles Read(string where, IReadOnlyList<(string Path, Func<byte[]> Bytes)> files)
    {
        var (faults, warnings) = (new Faults(), new List<string>());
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

        Table? OpenTable(string name, Columns columns) => Open(name, (path, bytes) => Table.Read(path, bytes, columns));

        var settings = Open(SettingsFile, (path, bytes) => TextFile.ReadJson(path, bytes, faults));
        var (components, damage, crews) = (
            OpenTable(ComponentsFile, Columns.Components),
            OpenTable(DamageFile, Columns.Damage),
            OpenTable(CrewsFile, Columns.Crews)
        );
        faults.ThrowIfAny();
        if (settings is null && components is null)
        {
            throw new InvalidInputException([
                new Fault(
                    where,
                    $"There is neither {ComponentsFile} nor {SettingsFile}. A case needs the first, or for tickets alone the second."
                ),
            ]);
        }

        var opening = CaseRows.Read(
            settings,
            components?.Rows(faults) ?? [],
            damage?.Rows(faults) ?? [],
            crews?.Rows(faults) ?? [],
            faults
        );
        warnings.AddRange(new[] { components, damage, crews }.SelectMany(table => table?.Warnings ?? []));
        return new CaseFiles(opening, crews is not null, [.. warnings, .. WarningsOf(opening)]);
    }

    private static IEnumerable<string> WarningsOf(Case opening) =>
        opening.Network.UnreachableCustomers is > 0 and var unreachable
            ? [$"{Words.Count(unreachable, "customer")} unreachable: no path joins them to a source, so every measure leaves them out."]
            : [];

    private static (string? Path, Func<byte[]>? Bytes) Find(
        IReadOnlyList<(string Path, Func<byte[]> Bytes)> files,
        string name,
        List<string> warnings
    )
    {
        var matches = files.Where(file => Path.GetFileName(file.Path).Equals(name, StringComparison.OrdinalIgnoreCase)).ToList();
        if (matches.Count > 0)
        {
            return matches is [var only]
                ? only
                : throw new InvalidInputException([new Fault(matches[1].Path, $"There are two files named {name}. Keep one.")]);
        }

        // A case that quietly lacked its damage would plan nothing.
        foreach (var (path, _) in files.Where(file => !Names.Contains(Path.GetFileName(file.Path), StringComparer.OrdinalIgnoreCase)))
        {
            var fileName = Path.GetFileName(path);
            if (
                fileName.Split('.')[0].Equals(name.Split('.')[0], StringComparison.OrdinalIgnoreCase)
                && Path.GetExtension(path) is ".xlsx" or ".xls" or ".ods"
            )
            {
                throw new InvalidInputException([new Fault(path, $"Workbooks are not read. Save it as {name}.")]);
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
