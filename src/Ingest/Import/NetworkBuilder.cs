using Recovery.Domain;
using Recovery.Grid;

namespace Recovery.Ingest;

/// <summary>A point in the file's own coordinates.</summary>
internal readonly record struct FilePoint(double X, double Y)
{
    public double DistanceTo(FilePoint other) => double.Hypot(X - other.X, Y - other.Y);
}

/// <summary>A component while it is being imported.</summary>
/// <param name="element">What the file calls such a thing, in the plural: it is counted under this word.</param>
internal sealed class ImportedComponent(string id, string element, string kind)
{
    public string Id { get; set; } = id;

    public string Element => element;

    public string Kind { get; set; } = kind;

    /// <summary>The file's own word for what this is, where it has one.</summary>
    public string? Type { get; init; }

    /// <summary>What its type, or the name of its table or layer, says that it is.</summary>
    public Device? NamedDevice { get; init; }

    /// <inheritdoc cref="NamedDevice"/>
    public bool IsNamedTransformer { get; init; }

    /// <summary>The file's word for its state, if that word is not known.</summary>
    public string? UnknownState { get; init; }

    /// <summary>Named on one side only.</summary>
    public List<ImportedComponent> Links { get; } = [];

    public bool IsSource { get; set; }

    public bool IsOpen { get; set; }

    public bool IsLoad { get; init; }

    /// <summary>
    /// A node should have coordinates of its own. Anything else lies between the nodes that it joins.
    /// </summary>
    public bool IsNode { get; init; }

    public double? Customers { get; set; }

    public double? Kw { get; set; }

    /// <summary>From a column that may be in volts, kV or per unit. It serves only to tell the kind.</summary>
    public double? Voltage { get; init; }

    /// <summary>Of a line, where the file states it apart from its other data.</summary>
    public double? LengthKm { get; set; }

    public double Priority { get; set; } = 1;

    public FilePoint? Point { get; set; }

    /// <summary>Its kW are in <see cref="Kw"/>.</summary>
    public Equipment Equipment { get; set; } = Equipment.None;

    /// <summary>Something here that draws power was passed over.</summary>
    public bool IsLoadMissing { get; set; }

    /// <summary>Its tap works from its first link, whichever way power flows.</summary>
    public bool HasTapFromFirstLink { get; set; }

    /// <summary>With <see cref="HasTapFromFirstLink"/>: the voltage that it holds is at that end.</summary>
    public bool RegulatesFirstLink { get; set; }

    /// <summary>It is open, or can be opened.</summary>
    public bool PartsLines => IsOpen || Equipment.Switch is not null || Equipment.IsProtective;

    /// <summary>It has fewer than three. A reader sets this where it knows so without knowing which.</summary>
    public bool LacksPhases
    {
        get => field || Equipment.Phases is not (null or Phases.All);
        set;
    }

    /// <summary>The links of each part, whichever side names them.</summary>
    public static ILookup<ImportedComponent, ImportedComponent> Neighbours(List<ImportedComponent> parts) =>
        parts
            .SelectMany(part => part.Links.SelectMany(other => new[] { (part, other), (other, part) }))
            .ToLookup(link => link.Item1, link => link.Item2);
}

/// <summary>What a reader found in another tool's files, and what it has to say about that.</summary>
internal sealed class NetworkBuilder
{
    public OptionWording Wording { get; init; }

    /// <summary>The first of the files, for a fault of them all.</summary>
    public string Where { get; set; } = "";

    /// <summary>The name of the network that all the parts are in.</summary>
    public string Network { get; set; } = Lifeline.Power;

    public List<ImportedComponent> Parts { get; } = [];

    public Faults Faults { get; } = new();

    public List<string> Assumed { get; } = [];

    public List<string> Warnings { get; } = [];

    public SortedDictionary<string, int> PassedOver { get; } = new(StringComparer.Ordinal);

    /// <summary>Something that draws power was passed over, and it may be on any feeder.</summary>
    public bool IsLoadMissingAnywhere { get; private set; }

    /// <summary>The kinds of thing that draw or change power and are not read.</summary>
    public SortedSet<string> Unread { get; } = new(StringComparer.Ordinal);

    /// <summary>The unit of the coordinates, if the file states one.</summary>
    public CoordinateUnit? Unit { get; set; }

    /// <summary>The EPSG number of the coordinates, where the file gives only that.</summary>
    public string? ProjectionCode { get; set; }

    /// <summary>Some lines were joined by where they lie, and not by ids.</summary>
    public bool IsJoinedByGeometry { get; set; }

    /// <summary>Lines of known length, which show the scale of coordinates that have no unit.</summary>
    public List<(ImportedComponent From, ImportedComponent To, double Km)> Spans { get; } = [];

    /// <exception cref="InvalidInputException">It is one too many.</exception>
    public ImportedComponent Add(ImportedComponent part)
    {
        Parts.Add(part);
        Limit.Components.Check(Parts.Count, Where);
        return part;
    }

    public void AddSpan(ImportedComponent line, ImportedComponent from, ImportedComponent to, double km)
    {
        line.LengthKm = km;
        Spans.Add((from, to, km));
    }

    public void AssumeOnce(string assumption)
    {
        if (!Assumed.Contains(assumption))
        {
            Assumed.Add(assumption);
        }
    }

    public void NameApart(List<ImportedComponent> links, Func<string, bool> isNodeId)
    {
        if (links.Exists(link => isNodeId(link.Id)))
        {
            links.ForEach(link => link.Id = $"Link.{link.Id}");
            Assumed.Add($"Links and nodes share ids, so links are named as in {links[0].Id}.");
        }
    }

    public void PassOver(string what, int count = 1) => PassedOver[what] = PassedOver.GetValueOrDefault(what) + count;

    /// <summary>For what is passed over and may draw power. No step on its feeder will count as checked.</summary>
    /// <param name="at">Null if it is not known where.</param>
    public void MarkMissingLoad(ImportedComponent? at)
    {
        IsLoadMissingAnywhere |= at is null;
        at?.IsLoadMissing = true;
    }

    /// <summary>As <see cref="MarkMissingLoad"/>, with a word for it in the warning.</summary>
    public void MarkUnread(string what, ImportedComponent? at)
    {
        Unread.Add(what);
        MarkMissingLoad(at);
    }

    /// <summary>For a format whose lines all have one. With none, a line would seem to drop no voltage.</summary>
    public void MarkIfNoImpedance(ImportedComponent line)
    {
        if (line.Equipment is { ROhm: null, XOhm: null })
        {
            MarkUnread("the impedance of a line", line);
        }
    }

    /// <summary>For a file, a sheet or a layer, of which only the name tells whether it holds loads.</summary>
    public void PassOverTable(string what, string name)
    {
        PassOver(what);
        IsLoadMissingAnywhere |= TypeWords.IsOfLoads(name);
    }
}
