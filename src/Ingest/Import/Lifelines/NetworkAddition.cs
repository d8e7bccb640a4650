using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Puts an imported network beside those of a case, or in place of the one with its name.</summary>
internal static class NetworkAddition
{
    /// <summary>The id of a component whose network shares ids with an earlier one.</summary>
    public static ComponentId Qualified(string network, string id) => new($"{network}.{id}");

    /// <exception cref="InvalidInputException">The networks cannot stand in one case.</exception>
    public static Network Of(Network existing, Network added, List<string> warnings)
    {
        var name = added.Components[0].Lifeline.Network;
        var kept = existing.Components.Where(part => part.Lifeline.Network != name).ToList();
        CheckPlaces(kept, added, warnings);
        var taken = kept.Select(part => part.Id).ToHashSet();
        var parts = added.Components.ToList();
        if (parts.Exists(part => taken.Contains(part.Id)))
        {
            parts = parts.ConvertAll(part =>
                part with
                {
                    Id = Qualified(name, part.Id.Value),
                    ConnectsTo = [.. part.ConnectsTo.Select(link => Qualified(name, link.Value))],
                }
            );
            warnings.Add($"The networks share ids, so those of {name} are written as in {parts[0].Id}.");
        }

        if (parts.Find(part => taken.Contains(part.Id)) is { } clash)
        {
            throw new InvalidInputException("--network", $"The case has {clash.Id} already. Choose another name.");
        }

        // A network that is imported again keeps its needs, which its files do not hold.
        Component WithEarlierNeeds(Component part) =>
            existing.Find(part.Id) is { } earlier ? part with { Lifeline = earlier.Lifeline } : part;

        var all = kept.Concat(parts.Select(WithEarlierNeeds)).ToList();
        var ids = all.Select(part => part.Id).ToHashSet();
        var orphans = all.SelectMany(part => part.Lifeline.Needs?.Ids ?? [])
            .Where(id => !ids.Contains(id))
            .Select(id => id.Value)
            .ToList();
        return orphans.Count == 0
            ? new Network(all)
            : throw new InvalidInputException(
                $"The new {name} network lacks {Words.Few(orphans)}, which others need. "
                    + "Clear those needs in components.csv first."
            );
    }

    private static void CheckPlaces(List<Component> kept, Network added, List<string> warnings)
    {
        var places = kept.Concat(added.Components).Select(part => part.Place).OfType<Place>().ToList();
        if (places.Exists(place => place.Lat is null) && places.Exists(place => place.Lat is not null))
        {
            throw new InvalidInputException(
                "One network is on the globe and the other on a plane. "
                    + "Import the one on a plane with --projection or --centre."
            );
        }

        if (kept.Exists(IsOnPlane) && added.Components.Any(IsOnPlane))
        {
            warnings.Add("Both networks are on a plane, and are taken to have the same origin.");
        }
    }

    private static bool IsOnPlane(Component part) => part.Place?.XKm is not null;
}
