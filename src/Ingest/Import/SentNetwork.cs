using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Another tool's network among the files that are sent to open a recovery.</summary>
internal static class SentNetwork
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
        List<string> unread = [];
        var isSure = isExpected || others.Count == parts.Count;
        if ((isSure ? Archives.Unpacked(files) : UnpackedIfNetwork(files, unread)) is not { } unpacked)
        {
            return unread;
        }

        // An archive may hold the rest of the case too.
        var ofCase = unpacked.FindAll(file =>
            CaseFiles.NameFor(file.Path) is { } name && !parts.Exists(part => part.Name == name)
        );
        parts.RemoveAll(others.Contains);
        parts.AddRange(ofCase.Select(file => (CaseFiles.NameFor(file.Path)!, file.Bytes)));
        var rest = unpacked.Except(ofCase).ToList();
        if (parts.Exists(HasComponents))
        {
            parts.AddRange(rest.Select(file => (file.Path, file.Bytes)));
            return [];
        }

        var builder = new NetworkBuilder { Wording = options.Spelling.Wording };
        var imported = Imported.From(InputFiles.OfNetwork("The form", rest, builder), builder, options);
        using var table = new MemoryStream();
        CaseWriter.WriteComponents(table, imported.Network);
        parts.Add((ComponentsFile, table.ToArray()));
        var passedOver = imported.PassedOver.Keys.ToList();
        string[] skipped = passedOver.Count > 0 ? [$"Passed over: {Words.Few(passedOver)}."] : [];
        return [.. imported.Warnings, .. imported.Assumed, .. skipped];
    }

    /// <summary>Null if they hold none. A stray file beside a case is no reason to refuse it.</summary>
    private static List<InputFile>? UnpackedIfNetwork(List<InputFile> files, List<string> warnings)
    {
        try
        {
            var unpacked = Archives.Unpacked(files);
            return unpacked.Exists(NetworkFormats.IsSurelyOfNetwork) ? unpacked : null;
        }
        catch (InvalidInputException error)
        {
            warnings.Add($"{error.Message} It is not read.");
            return null;
        }
    }

    private static bool HasComponents((string Name, byte[] Bytes) part) =>
        part.Name == ComponentsFile
        || (part.Name == "case.json" && part.Bytes.AsSpan().IndexOf("\"components\""u8) >= 0);
}
