using System.Text.Json;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>A network from another tool's files, with an account of how it was read.</summary>
/// <param name="Read">How many there were of each kind of element, and how many of all are <c>open</c> or <c>sources</c>.</param>
/// <param name="Loops">Independent loops among the closed components: ways round a fault.</param>
public sealed record Imported(
    string Format,
    Network Network,
    IReadOnlyDictionary<string, int> Read,
    int Loops,
    IReadOnlyList<string> Assumed,
    IReadOnlyDictionary<string, int> PassedOver,
    IReadOnlyList<string> Warnings
)
{
    private const int LongestId = 120;
    private const double Largest = 1e9;

    /// <summary>Tells the format from the files' content.</summary>
    /// <exception cref="InvalidInputException">With every fault that was found.</exception>
    public static Imported From(IReadOnlyList<string> paths, ImportOptions options)
    {
        var (draft, files) = (new Draft(), paths.Select(path => new InputFile(path, TextFile.ReadBytes(path), options.Spelling)).ToList());
        var format = ReadInto(draft, files, options);
        if (draft.Parts.Count == 0)
        {
            draft.Faults.ThrowIfAny();
            throw new InvalidInputException(
                paths[0],
                "There is no network in the file. Name the master file, or all the files of the network."
            );
        }

        Supply.Settle(draft, paths[0], options);
        MakeIdsUsable(draft);
        var places = Placing.Of(draft, options);
        foreach (var part in draft.Parts.Where(part => !(part.Customers is null or (>= 0 and <= Largest) && part.Priority <= Largest)))
        {
            draft.Faults.Add(
                paths[0],
                $"The customers or the kW of {Words.Quote(part.Id)} are out of range. Use 0 to {Words.Number(Largest)}."
            );
        }

        draft.Faults.ThrowIfAny();
        var network = new Network(
            draft.Parts.Select(part => new Component(new ComponentId(part.Id))
            {
                Kind = part.Kind,
                ConnectsTo = [.. part.Links.Where(other => other != part).Distinct().Select(other => new ComponentId(other.Id))],
                IsSource = part.IsSource,
                IsOpen = part.IsOpen,
                Customers = part.Customers ?? 0,
                Priority = part.Priority,
                Place = places.GetValueOrDefault(part),
            })
        );
        var read = draft.Parts.CountBy(part => part.Element).ToDictionary();
        (read["sources"], read["open"]) = (network.Sources.Length, draft.Parts.Count(part => part.IsOpen));
        return new Imported(
            format,
            network,
            read,
            LoopsIn(network),
            draft.Assumed,
            draft.PassedOver,
            [.. draft.Warnings.Distinct(), .. CaseWarnings.Of(network)]
        );
    }

    /// <summary>The account of a network that needed no reading.</summary>
    public static Imported Of(string format, Network network) =>
        new(
            format,
            network,
            new Dictionary<string, int> { ["sources"] = network.Sources.Length },
            LoopsIn(network),
            [],
            new Dictionary<string, int>(),
            []
        );

    private static string ReadInto(Draft draft, List<InputFile> files, ImportOptions options)
    {
        if (files.Exists(DssScript.Is))
        {
            DssFeeder.Read(files, draft);
            return "OpenDSS";
        }

        if (!files.Exists(file => file.IsJson))
        {
            NodeTables.Read(files, draft, options);
            return "node and link tables";
        }

        var documents = files.Select(file => (file.Path, Json: file.ReadJson(draft.Warnings.Add))).ToList();
        if (
            documents.TrueForAll(document => document.Json.ValueKind == JsonValueKind.Object && document.Json.TryGetProperty("type", out _))
        )
        {
            GeoJsonLayers.Read(documents, draft, options);
            return "GeoJSON";
        }

        Pandapower.Read(
            documents is [var only]
                ? only
                : throw new InvalidInputException(files[1].Path, "Name one pandapower file, or GeoJSON files alone."),
            draft
        );
        return "pandapower";
    }

    /// <summary>A bar separates the ids of a list, and two things of one name need two ids.</summary>
    private static void MakeIdsUsable(Draft draft)
    {
        var (taken, changed) = (new Dictionary<string, int>(), new List<string>());
        foreach (var part in draft.Parts)
        {
            var stem = Words.Plain(string.Concat(part.Id.EnumerateRunes().Take(LongestId))).Replace('|', '/').Trim();
            var id = stem;
            while (!taken.TryAdd(id, 1))
            {
                id = $"{stem} ({++taken[stem]})";
            }

            if (id != part.Id)
            {
                changed.Add(part.Id = id);
            }
        }

        if (changed.Count > 0)
        {
            draft.Assumed.Add($"Names that were repeated, too long or held a bar are changed: {Words.Few(changed)}.");
        }
    }

    private static int LoopsIn(Network network)
    {
        var (seen, ends, count, islands) = (network.Components.Select(part => part.IsOpen).ToArray(), 0, 0, 0);
        for (var first = 0; first < seen.Length; first++)
        {
            islands += seen[first] ? 0 : 1;
            for (var frontier = new Stack<int>([first]); frontier.TryPop(out var index);)
            {
                if (!seen[index])
                {
                    (seen[index], count) = (true, count + 1);
                    foreach (var neighbour in network.NeighboursOf(index).ToArray().Where(other => !network.Components[other].IsOpen))
                    {
                        ends++;
                        frontier.Push(neighbour);
                    }
                }
            }
        }

        return (ends / 2) - count + islands;
    }
}
