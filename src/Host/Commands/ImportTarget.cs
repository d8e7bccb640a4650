using Recovery.Domain;
using Recovery.Ingest;

namespace Recovery.Host;

/// <summary>The case folder that <c>import</c> writes to.</summary>
internal sealed class ImportTarget(string folder, Spelling spelling, bool mayReplace)
{
    private const string ComponentsFile = "components.csv";
    private const string SettingsFile = "case.json";

    public List<string> Warnings { get; } = [];

    /// <summary>The case's networks, which are about to be written anew.</summary>
    /// <exception cref="InvalidInputException">That would lose something, and the user has not allowed it.</exception>
    public Network Existing()
    {
        var path = PathOf(ComponentsFile)
            ?? throw new InvalidInputException(folder, "There is no network here to add to. Import one first.");
        if (!path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase))
        {
            throw new InvalidInputException(path, $"Only CSV can be written. Save it as {ComponentsFile} first.");
        }

        var network = CaseFiles.ReadWithoutRoads(folder, spelling).Case.Network;
        if (Table.Read(path, TextFile.ReadBytes(path), Columns.Components, spelling).OtherHeadings is [_, ..] others)
        {
            Warnings.Add(
                mayReplace
                    ? $"{path} has lost its columns {Words.Few(others)}."
                    : throw new InvalidInputException(
                        path,
                        $"Writing it anew would lose what it has in {Words.Few(others)}. Set --force to allow that."
                    )
            );
        }

        return network;
    }

    /// <summary>The case's networks with one more.</summary>
    public Network With(Network added)
    {
        var existing = Existing();
        var name = added.Components[0].Lifeline.Network;
        if (existing.Components.Any(part => part.Lifeline.Network == name))
        {
            Warnings.Add(
                mayReplace
                    ? $"The {name} network that was here is replaced. Components with the same id keep their needs."
                    : throw new InvalidInputException(
                        folder,
                        $"The case has a {name} network already. "
                            + "Set --network to another name, or --force to replace it."
                    )
            );
        }

        return NetworkAddition.Of(existing, added, Warnings);
    }

    /// <param name="mustFit">Refuses a network that the case's other files do not fit, and writes nothing.</param>
    public void Write(Network network, bool mustFit)
    {
        using var components = new MemoryStream();
        CaseWriter.WriteComponents(components, network);
        var written = new Dictionary<string, byte[]> { [ComponentsFile] = components.ToArray() };
        if (KindSettings.For(network, PathOf(SettingsFile), Warnings) is { } settings)
        {
            written[SettingsFile] = settings;
        }

        if (mustFit)
        {
            Check(written);
        }

        // Settings with kinds to spare do no harm, should the second write fail.
        foreach (var (name, bytes) in written.OrderBy(file => file.Key != SettingsFile))
        {
            var target = mustFit || name == SettingsFile ? Path.GetFileName(PathOf(name)) : null;
            OutputFile.Write(folder, target ?? name, output => output.Write(bytes));
        }
    }

    private void Check(Dictionary<string, byte[]> written)
    {
        var others = Directory
            .GetFiles(folder)
            .Where(path => CaseFiles.NameFor(path) is { } name && name != RoadFile.Name && !written.ContainsKey(name))
            .Select(path => (path, (Func<byte[]>)(() => TextFile.ReadBytes(path))));
        var fresh = written.Select(file => (Path.Combine(folder, file.Key), (Func<byte[]>)(() => file.Value)));
        var opening = CaseFiles.Read(folder, [.. others, .. fresh], spelling).Case;
        var unskilled = opening
            .Network.Components.Select(part => part.Kind)
            .Distinct()
            .Where(kind => kind is not (Kinds.Bus or Kinds.Load) && !opening.Settings.Skills.ContainsKey(kind))
            .ToList();
        if (unskilled.Count > 0 && opening.Network.Components.Any(part => !part.Lifeline.IsPower))
        {
            Warnings.Add(
                $"A crew of any network may repair {Words.Few(unskilled)}. "
                    + $"To keep the crews apart, give these kinds skills in {SettingsFile}."
            );
        }
    }

    private string? PathOf(string name) =>
        Directory.Exists(folder)
            ? Directory
                .GetFiles(folder)
                .Where(file => CaseFiles.NameFor(file) == name)
                .MinBy(file => !file.EndsWith(name, StringComparison.OrdinalIgnoreCase))
            : null;
}
