using System.Text.RegularExpressions;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Another tool's network among the files that are sent to open a recovery.</summary>
internal static partial class SentNetwork
{
    private const string ComponentsFile = "components.csv";

    /// <summary>Replaces its files with a components.csv, unless there is one.</summary>
    /// <returns>The warnings, what was assumed, and what was passed over.</returns>
    /// <param name="isExpected">The sender says that there is a network, so finding none is an error.</param>
    public static List<string> Import(
        List<(string Name, byte[] Bytes)> parts,
        bool isExpected,
        Func<ImportOptions> readOptions
    )
    {
        var others = parts.FindAll(part => CaseFiles.NameFor(part.Name) is null && !CaseFiles.HoldsEvents(part.Name));
        if (others.Count == 0 || parts.Exists(HasComponents))
        {
            return [];
        }

        var options = readOptions();
        var files = InputFile.Sent(others, options.Spelling);
        if (!isExpected && others.Count < parts.Count && !HoldNetwork(files))
        {
            return [];
        }

        var builder = new NetworkBuilder();
        var imported = Imported.From(InputFiles.OfNetwork("The form", files, builder), builder, options);
        using var table = new MemoryStream();
        CaseWriter.WriteComponents(table, imported.Network);
        parts.RemoveAll(others.Contains);
        parts.Add((ComponentsFile, table.ToArray()));
        var passedOver = imported.PassedOver.Keys.ToList();
        string[] skipped = passedOver.Count > 0 ? [$"Passed over: {Words.Few(passedOver)}."] : [];
        return [.. imported.Warnings, .. imported.Assumed, .. skipped];
    }

    /// <summary>A stray file beside a case is no reason to refuse it.</summary>
    private static bool HoldNetwork(List<InputFile> files)
    {
        static bool HoldsLinks(InputFile file) => InputFiles.IsTable(file) && LinkTableName().IsMatch(file.Stem);

        try
        {
            return InputFiles.Unpacked(files).Exists(file => InputFiles.IsSurelyOfNetwork(file) || HoldsLinks(file));
        }
        catch (InvalidInputException)
        {
            return false;
        }
    }

    private static bool HasComponents((string Name, byte[] Bytes) part) =>
        part.Name == ComponentsFile
        || (part.Name == "case.json" && part.Bytes.AsSpan().IndexOf("\"components\""u8) >= 0);

    [GeneratedRegex("(?<![a-z])(lines?|links?|branch(es)?|edges?|arcs?)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex LinkTableName();
}
