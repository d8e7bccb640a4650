using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>The layers that the user has named. With none named, all are read.</summary>
internal sealed class LayerChoice(IReadOnlyList<string> chosen, NetworkBuilder builder)
{
    private readonly List<string> offered = [];

    public bool Takes(string name)
    {
        offered.Add(name);
        var isTaken = chosen.Count == 0 || chosen.Contains(name, StringComparer.OrdinalIgnoreCase);
        if (!isTaken)
        {
            builder.PassOverTable($"layer {Words.Quote(name)}", name);
        }

        return isTaken;
    }

    /// <exception cref="InvalidInputException">A layer was named that no file has.</exception>
    public void CheckAllFound()
    {
        if (chosen.Except(offered, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } missing)
        {
            var advice = offered.Count > 0 ? Words.Suggest(missing, offered) : "Only GIS files have layers.";
            throw new InvalidInputException(
                builder.Wording.Name("layer"),
                $"There is no layer {Words.Quote(missing)}. {advice}"
            );
        }
    }
}
