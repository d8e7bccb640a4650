namespace Recovery.Ingest;

/// <summary>The options of <c>Set</c> and <c>Solve</c> that bear on the circuit.</summary>
internal sealed class DssSettings
{
    /// <summary>A shorter abbreviation may mean an option that is not listed here.</summary>
    private const int ShortestName = 4;

    private static readonly string[] Names = (
        "loadmodel loadmult allocationfactors cfactors voltagebases defaultdaily defaultbasefrequency year "
        + "controlmode"
    ).Split(' ');

    public double LoadMultiplier { get; private set; } = 1;

    public double Hertz { get; private set; } = 60;

    /// <summary>Loads grow from year to year.</summary>
    public bool IsLaterYear { get; private set; }

    public bool AreControlsOff { get; private set; }

    /// <summary>Line to line, in kV.</summary>
    public List<double> VoltageBases { get; private set; } = [];

    /// <summary>Null for an option that is not listed.</summary>
    public static string? NameOf(DssWord word) =>
        word.Name is { Length: >= ShortestName } name ? Names.ElementAtOrDefault(DssLine.IndexIn(Names, name)) : null;

    public void Set(DssWord word)
    {
        switch (NameOf(word), DssLine.Number(word.Value))
        {
            case ("loadmult", { } factor):
                LoadMultiplier = factor;
                break;
            case ("defaultbasefrequency", { } hertz) when hertz > 0:
                Hertz = hertz;
                break;
            case ("year", { } year):
                IsLaterYear = year > 1;
                break;
            case ("controlmode", _):
                AreControlsOff = word.Value is ['o' or 'O', ..];
                break;
            case ("voltagebases", _):
                VoltageBases = [.. DssLine.Numbers(word.Value).OfType<double>().Where(kv => kv > 0).Take(100)];
                break;
        }
    }

    /// <summary>The frequency outlives a circuit.</summary>
    public DssSettings Cleared() => new() { Hertz = Hertz };
}
