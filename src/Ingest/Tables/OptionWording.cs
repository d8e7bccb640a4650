namespace Recovery.Ingest;

/// <summary>Where the options for reading files are given.</summary>
internal enum OptionStyle
{
    CommandLine,
    Query,

    /// <summary>The board's, whose labels begin with the options' names.</summary>
    Form,

    /// <summary>The members of a mapping file.</summary>
    Mapping,
}

/// <summary>How advice names an option, so that its reader can find it.</summary>
internal readonly record struct OptionWording(OptionStyle Style)
{
    /// <summary>Elsewhere there are no other commands to advise, and no options that name a file.</summary>
    public bool IsCommandLine => Style == OptionStyle.CommandLine;

    /// <summary>Where a network is corrected. Only the command line writes it to a file.</summary>
    public string ComponentsFile => IsCommandLine ? "components.csv" : "the network's files";

    /// <param name="option">As in <c>snap-metres</c>.</param>
    public string Name(string option) =>
        Style switch
        {
            OptionStyle.Query => $"?{option}",
            OptionStyle.Form => $"\"{char.ToUpperInvariant(option[0])}{option[1..].Replace('-', ' ')}\"",
            OptionStyle.Mapping => $"{option.Replace('-', '_')} in the mapping",
            _ => $"--{option}",
        };

    /// <summary>An option that is on or off.</summary>
    public string Flag(string option) => Style == OptionStyle.Query ? $"?{option}=true" : Name(option);

    /// <param name="choices">Each as in <c>id=HEADING</c>.</param>
    public string Columns(params string[] choices) =>
        Style switch
        {
            OptionStyle.Query => $"?column={string.Join("&column=", choices)}",
            OptionStyle.Form => $"{Name("column")} ({string.Join("; ", choices)})",
            _ => $"--column {string.Join(" --column ", choices)}",
        };
}
