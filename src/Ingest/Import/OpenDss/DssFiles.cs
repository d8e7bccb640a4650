using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Finds and reads the files that a script names, as Windows would, within limits.</summary>
/// <param name="master">One that was sent can name only what was sent with it, and nothing on this machine.</param>
internal sealed class DssFiles(InputFile master)
{
    private int reads;
    private long bytes;

    public bool AreSent => master.SentWith is not null;

    /// <summary>Null if there is no such file.</summary>
    public string? Find(string folder, string name)
    {
        var steps = StepsOf(name);
        if (master.SentWith is { } sent)
        {
            return FindAmong(sent, folder, steps);
        }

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

    /// <summary>Was a sent file found by its name alone, though the script names another folder?</summary>
    public bool IsOnlyNamesake(string found, string folder, string name) =>
        AreSent && !IsAlike(Path.GetFullPath(found), Path.GetFullPath(Path.Combine([folder, .. StepsOf(name)])));

    /// <summary>Null if there is no such folder.</summary>
    public string? FindFolder(string folder, string name) =>
        master.SentWith is null ? Follow(folder, StepsOf(name)) : null;

    public IEnumerable<string> BesideMaster() =>
        master.SentWith?.Select(file => file.Path)
        ?? Directory.EnumerateFiles(Path.GetDirectoryName(Path.GetFullPath(master.Path))!);

    /// <summary>A form keeps no folders, so a file's name is enough where its path is not found.</summary>
    private static string? FindAmong(IReadOnlyList<InputFile> sent, string folder, string[] steps)
    {
        var exact = Path.GetFullPath(Path.Combine([folder, .. steps]));
        var namesakes = sent.Select(file => file.Path)
            .Where(path => IsAlike(Path.GetFileName(path), Path.GetFileName(exact)))
            .ToList();
        return namesakes is [var only] ? only : namesakes.Find(path => IsAlike(Path.GetFullPath(path), exact));
    }

    private static bool IsAlike(string path, string wanted) =>
        path.Equals(wanted, StringComparison.OrdinalIgnoreCase)
        || path.Equals($"{wanted}.dss", StringComparison.OrdinalIgnoreCase);

    private static string[] StepsOf(string path) => path.Split(['/', '\\'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The file or folder at the end of the steps, whatever the case of their letters.</summary>
    private static string? Follow(string folder, IEnumerable<string> steps) =>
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
        var file = master.SentWith?.First(sent => sent.Path == path) ?? OnDisk(path);
        Limit.ScriptFiles.Check(++reads, from);
        Count(file.Bytes.Length, from);
        return file;
    }

    /// <summary>For text that the script has made itself, from a variable.</summary>
    /// <exception cref="InvalidInputException">The script has read too much.</exception>
    public void Count(int length, string from)
    {
        bytes += length;
        Limit.ScriptBytes.Check(bytes, from);
    }

    /// <summary>A pipe or a device has no length, and reading it might never end.</summary>
    private InputFile OnDisk(string path) =>
        new(
            path,
            new FileInfo(path) is { LinkTarget: null, Length: 0 } ? [] : TextFile.ReadBytes(path),
            master.Spelling
        );
}
