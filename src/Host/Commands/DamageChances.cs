using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Scenarios;

namespace Recovery.Host;

/// <summary>What <c>damage --chances</c> writes: the components, each with its chance of damage.</summary>
internal static class DamageChances
{
    private const string ComponentsFile = "components.csv";
    private const int Decimals = 6;

    /// <summary>The case's own table, which is written anew.</summary>
    /// <exception cref="InvalidInputException">That would lose something, and the user has not allowed it.</exception>
    public static string PathIn(string folder, Network network, Spelling spelling, bool mayReplace)
    {
        var path = Directory.GetFiles(folder).First(file => CaseFiles.NameFor(file) == ComponentsFile);
        if (!path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase))
        {
            throw new InvalidInputException(path, $"Only CSV can be written. Set --out to a new {ComponentsFile}.");
        }

        var others = Table.Read(path, TextFile.ReadBytes(path), Columns.Components, spelling).OtherHeadings;
        var hasChances = network.Components.Any(part => part.Equipment.DamageChance is not null);
        var lost = hasChances ? [.. others, "damage_chance"] : others;
        return mayReplace || lost.Count == 0
            ? path
            : throw new InvalidInputException(
                path,
                $"Writing it anew would lose what it has in {Words.Few(lost)}. "
                    + "Set --force to allow that, or --out to write elsewhere."
            );
    }

    /// <summary>A component whose hazard is not known keeps what it has.</summary>
    public static void Write(Stream output, Network network, IReadOnlyList<Hit> hits)
    {
        var components = network.Components.Zip(hits, (part, hit) =>
            hit.Chance is { } chance
                ? part with { Equipment = part.Equipment with { DamageChance = Math.Round(chance, Decimals) } }
                : part
        );
        CaseWriter.WriteComponents(output, new Network(components));
    }
}
