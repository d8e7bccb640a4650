using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>A network from another tool's files, with an account of how it was read.</summary>
/// <param name="Read">
/// How many there were of each kind of element, and how many of all are <c>open</c> or <c>sources</c>.
/// </param>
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

    /// <summary>About what one takes in a network, with its place and its links.</summary>
    private const long BytesOfComponent = 300;

    /// <summary>What makes the network useless as it is. It is also the first of the warnings.</summary>
    internal string? Trouble { get; private init; }

    /// <summary>Tells the format from the files' content.</summary>
    /// <exception cref="InvalidInputException">With every fault that was found.</exception>
    public static Imported From(IReadOnlyList<string> paths, ImportOptions options)
    {
        var builder = new NetworkBuilder();
        return MemoryGuard.Read(paths is [var first, ..] ? first : "", () =>
            From(InputFiles.At(paths, options.Spelling, builder), builder, options)
        );
    }

    internal static Imported From(List<InputFile> files, NetworkBuilder builder, ImportOptions options)
    {
        var where = files[0].Path;
        if (files.TrueForAll(file => file.Head.Length == 0))
        {
            throw new InvalidInputException(where, "The file is empty. Export it again.");
        }

        builder.Where = where;
        builder.Network = options.Network ?? Lifeline.Power;
        var format = NetworkFormats.ReadInto(builder, files, options);
        builder.Warnings.AddRange(files.SelectMany(file => file.Warnings));
        if (builder.Parts.Count == 0)
        {
            files.ForEach(OtherFormats.Refuse);
            builder.Faults.ThrowIfAny();
            throw new InvalidInputException(
                where,
                "There is no network in the file. Name the master file, or all the files of the network."
            );
        }

        PhaseBanks.PutInSeries(builder);
        SourcesAndLoads.Resolve(builder, where, options);
        var lifeline = builder.Network == Lifeline.Power ? Lifeline.OfPower : new Lifeline(builder.Network);
        if (!lifeline.IsPower)
        {
            LifelineKinds.Assign(builder);
        }

        MakeIdsUsable(builder);
        var places = CoordinateResolver.Of(builder, options);
        foreach (
            var part in builder.Parts.Where(part =>
                !(part.Customers is null or (>= 0 and <= Largest) && part.Priority <= Largest)
            )
        )
        {
            builder.Faults.Add(
                where,
                $"The customers or the kW of {Words.Quote(part.Id)} are out of range. Use 0 to {Words.Number(Largest)}."
            );
        }

        builder.Faults.ThrowIfAny();
        MemoryGuard.Check(BytesOfComponent * builder.Parts.Count);
        var network = new Network(
            builder.Parts.Select(part => new Component(new ComponentId(part.Id))
            {
                Kind = part.Kind,
                ConnectsTo =
                [
                    .. part.Links.Where(other => other != part).Distinct().Select(other => new ComponentId(other.Id)),
                ],
                IsSource = part.IsSource,
                IsOpen = part.IsOpen,
                Customers = part.Customers ?? 0,
                Priority = part.Priority,
                Place = places.GetValueOrDefault(part),
                Lifeline = lifeline,
                Equipment = ImportedEquipment.Of(part, options, builder),
            })
        );
        network = TransformerDirections.Resolve(network, builder);
        var read = builder.Parts.CountBy(part => part.Element).ToDictionary();
        read["sources"] = network.Sources.Length;
        read["open"] = builder.Parts.Count(part => part.IsOpen);
        ImportedEquipment.Explain(builder, network);
        var trouble = ImportDiagnosis.Of(network, builder);
        builder.Warnings.InsertRange(0, trouble is null ? [] : [trouble]);
        return new Imported(
            format,
            network,
            read,
            LoopsIn(network),
            builder.Assumed,
            builder.PassedOver,
            [.. builder.Warnings.Distinct(), .. CaseWarnings.Of(builder.Faults), .. CaseWarnings.Of(network)]
        )
        {
            Trouble = trouble,
        };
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

    /// <summary>A bar separates the ids of a list, and two things of one name need two ids.</summary>
    private static void MakeIdsUsable(NetworkBuilder builder)
    {
        var taken = new Dictionary<string, int>();
        var changed = new List<string>();
        foreach (var part in builder.Parts)
        {
            var stem = Words.Plain(string.Concat(part.Id.EnumerateRunes().Take(LongestId))).Replace('|', '/').Trim();
            var id = stem;
            while (!taken.TryAdd(id, 1))
            {
                id = $"{stem} ({++taken[stem]})";
            }

            if (id != part.Id)
            {
                part.Id = id;
                changed.Add(id);
            }
        }

        if (changed.Count > 0)
        {
            builder.Assumed.Add(
                $"Names that were repeated, too long, or held a bar or a line break are changed: {Words.Few(changed)}."
            );
        }
    }

    private static int LoopsIn(Network network) => NetworkIslands.Of(network).Sum(island => island.LoopsAt.Count);
}
