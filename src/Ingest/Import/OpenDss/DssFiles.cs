using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Finds and reads the files that a script names, as Windows would, within limits.</summary>
internal sealed class DssFiles(Spelling spelling)
{
    private const int MaxReads = 20_000;
    private const long MaxBytes = 512L << 20;

    private int reads;
    private long bytes;

    /// <summary>Null if there is no such file.</summary>
    public static string? Find(string folder, string name)
    {
        var steps = name.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries);

        // A full path is from its author's machine, or is a network share. What matters is how it ends.
        var ways = name is ['/' or '\\', ..] or [_, ':', ..]
            ? steps.Select((_, skipped) => steps[skipped..]).Take(32)
            : [steps];
        return name is ['/', not ('/' or '\\'), ..] && File.Exists(name)
            ? name
            : ways.Where(way => way.Length > 0)
                .SelectMany(way => new[] { way, [.. way[..^1], $"{way[^1]}.dss"] })
                .Select(way => Follow(folder, way))
                .FirstOrDefault(File.Exists);
    }

    /// <summary>The file or folder at the end of the steps, whatever the case of their letters.</summary>
    public static string? Follow(string folder, IEnumerable<string> steps) =>
        steps.Aggregate<string, string?>(folder, (at, step) =>
        {
            if (at is null || !Directory.Exists(at) || step.Contains(':', StringComparison.Ordinal))
            {
                return null;
            }

            if (Path.Exists(Path.Combine(at, step)))
            {
                return Path.GetFullPath(Path.Combine(at, step));
            }

            return Directory
                .EnumerateFileSystemEntries(at)
                .Where(entry => Path.GetFileName(entry).Equals(step, StringComparison.OrdinalIgnoreCase))
                .Min(StringComparer.Ordinal);
        });

    /// <exception cref="InvalidInputException">The file cannot be read, or the script has read too much.</exception>
    public InputFile Read(string path, string from)
    {
        // A pipe or a device has no length, and reading it might never end.
        var file = new InputFile(
            path,
            new FileInfo(path) is { LinkTarget: null, Length: 0 } ? [] : TextFile.ReadBytes(path),
            spelling
        );
        reads++;
        bytes += file.Bytes.Length;
        return reads > MaxReads || bytes > MaxBytes
            ? throw new InvalidInputException(
                from,
                $"The script reads more than {Words.Count(MaxReads, "file")} or {MaxBytes >> 20} MB in all. "
                    + "Split the model."
            )
            : file;
    }
}
