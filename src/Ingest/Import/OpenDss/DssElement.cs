using System.Globalization;
using System.Numerics;
using Recovery.Domain;
using Recovery.Grid;

namespace Recovery.Ingest;

/// <summary>An object of an OpenDSS circuit, with the properties that have been set on it.</summary>
internal sealed class DssElement(string type, string name, string where)
{
    private const int MaxWindings = 100;

    /// <summary>What a line takes from its code, its geometry or its spacing.</summary>
    private static readonly string[] OfConductors =
        "r1 x1 c1 b1 rmatrix xmatrix cmatrix normamps linecode geometry spacing wire1 cncable1 tscable1".Split(' ');

    private readonly Dictionary<string, (string Value, string Where)> values = [];
    private int winding = 1;
    private DssElement? copy;

    public string Type { get; } =
        DssProperties.OfClass.Keys.FirstOrDefault(known => known.Equals(type, StringComparison.OrdinalIgnoreCase))
        ?? type.ToLowerInvariant();

    public string Id => $"{Type}.{name}";

    public string Name => name;

    public string Where => where;

    /// <summary>Whichever of kW, kVA, xfkVA and kWh was set last decides a load's size.</summary>
    public string? SizedBy { get; private set; }

    /// <summary>Was a load's kvar set after its kW and its power factor?</summary>
    public bool HasOwnKvar { get; private set; }

    /// <summary>Of a line code or a geometry, kept once it is worked out, since thousands of lines name one.</summary>
    public Complex? OhmsPerLength { get; set; }

    /// <summary>Its line code or transformer code, as that stood when it was named.</summary>
    public DssElement? Code { get; private set; }

    /// <summary>Of a control: the first state that it was given, which is its normal one by default.</summary>
    public string? FirstState { get; private set; }

    /// <summary>Of a control: the element that it operates, which is the one it watches by default.</summary>
    public string? SwitchedId => this["switchedobj"] ?? this["monitoredobj"];

    public HashSet<int> OpenTerminals { get; } = [];

    /// <summary>Of a line. Any other element is open as a whole.</summary>
    public HashSet<(int Terminal, int Conductor)> OpenConductors { get; } = [];

    public bool IsEnabled => this["enabled"] is not { } flag || DssLine.IsYes(flag);

    /// <summary>
    /// What belongs to a winding or a conductor has its number appended, as in <c>bus2</c> and <c>kva1</c>.
    /// </summary>
    public string? this[string property] => values.TryGetValue(property, out var entry) ? entry.Value : null;

    private bool HasWindings => Type is "Transformer" or "AutoTrans" or "XfmrCode";

    public double? Number(string property, Faults faults)
    {
        var number = this[property] is { } text ? DssLine.Number(text) : null;
        if (number is null && values.TryGetValue(property, out var entry))
        {
            faults.Add(
                entry.Where,
                $"{property} {Words.Quote(entry.Value)} of {Words.Plain(Id)} is not a number. Write digits only."
            );
        }

        return number;
    }

    /// <summary>For figures that are no reason to refuse a model. Null if it is missing or odd.</summary>
    public double? Figure(string property) => this[property] is { } text ? DssLine.Number(text) : null;

    /// <summary>The conductors that a terminal names after its bus, without the ground.</summary>
    public List<string> NodesOf(int terminal) =>
        [.. (this[$"bus{terminal}"] ?? "").Split('.').Skip(1).Select(node => node.Trim()).Where(node => node != "0")];

    /// <summary>Without a neutral either.</summary>
    public List<string> PhaseNodesOf(int terminal) => NodesOf(terminal).FindAll(node => node is "1" or "2" or "3");

    /// <summary>For a single-phase element, which may also lie between two phases.</summary>
    public bool IsToNeutral(int terminal, string? connection)
    {
        var isGrounded = (this[$"bus{terminal}"] ?? "").Split('.').Skip(1).Contains("0");
        return PhaseNodesOf(terminal).Count < 2 && (isGrounded || !DssLine.IsDelta(connection));
    }

    /// <summary>Those that a terminal names, or else the first <paramref name="count"/>.</summary>
    public Phases PhasesAt(int terminal, int count) =>
        Enumerable
            .Range(1, Math.Clamp(Math.Max(count, PhaseNodesOf(terminal).Count), 1, 3))
            .Aggregate(Phases.None, (all, conductor) => all | PhaseOf(terminal, conductor));

    public Phases PhaseOf(int terminal, int conductor)
    {
        var node = PhaseNodesOf(terminal).ElementAtOrDefault(conductor - 1);
        return (Phases)(1 << (node is null ? conductor - 1 : node[0] - '1'));
    }

    /// <param name="conductor">From 1, or 0 for all.</param>
    public void Switch(int terminal, int conductor, bool open)
    {
        if (Type != "Line")
        {
            _ = open ? OpenTerminals.Add(terminal) : OpenTerminals.Remove(terminal);
            return;
        }

        foreach (var each in Enumerable.Range(1, 3).Where(each => conductor == 0 || each == conductor))
        {
            _ = open ? OpenConductors.Add((terminal, each)) : OpenConductors.Remove((terminal, each));
        }
    }

    /// <param name="named">Finds an element by its class and its name.</param>
    public void Edit(IEnumerable<DssWord> words, string at, Func<string, string?, DssElement?> named, Faults faults)
    {
        var isKnown = DssProperties.OfClass.TryGetValue(Type, out var names);
        names ??= ["enabled"];
        var index = -1;
        copy = null;
        foreach (var (property, value) in isKnown ? words : words.Where(word => word.Name is not null))
        {
            // After a property that is not listed here, the positions of those that follow it are not known.
            index = property is null ? index + 1 : DssLine.IndexIn(names, property);
            index = index < 0 ? names.Length : index;
            if (index >= names.Length || value.Length == 0 || (property is null && names[index] is "enabled" or "like"))
            {
                continue;
            }

            if (names[index] != "like")
            {
                ForgetWhatIsReplaced(names[index], value, named);
                Set(names[index], value, at);
                TakeCode(names[index], value, named);
            }
            else if (named(Type, value) is { } model)
            {
                CopyFrom(model);
            }
            else
            {
                faults.Add(at, $"like={Words.Quote(value)} names no earlier {Type}. Correct the name.");
            }
        }

        KeepPowerFactor(at);
    }

    private void CopyFrom(DssElement model)
    {
        foreach (var (key, entry) in model.values.Where(entry => entry.Key is not ("enabled" or "switch")).ToList())
        {
            values[key] = entry;
        }

        SizedBy = model.SizedBy;
        HasOwnKvar = model.HasOwnKvar;
        Code = model.Code;
        FirstState = model.FirstState;
    }

    /// <summary>OpenDSS copies a code's figures, so a later edit of the code changes nothing here.</summary>
    private void TakeCode(string property, string value, Func<string, string?, DssElement?> named)
    {
        if (property is "linecode" or "xfmrcode")
        {
            Code = named(property, value)?.Copy();
        }
        else if (Type == "Line" && property is "geometry" or "spacing")
        {
            Code = null;
        }
    }

    private DssElement Copy()
    {
        if (copy is null)
        {
            copy = new DssElement(type, name, where);
            copy.CopyFrom(this);
        }

        return copy;
    }

    /// <summary>OpenDSS works it out after each command, and a later kW then scales the kvar.</summary>
    private void KeepPowerFactor(string at)
    {
        if (Type == "Load" && HasOwnKvar && Figure("kw") is { } kw and > 0 && Figure("kvar") is { } kvar)
        {
            SetFigure("pf", Math.CopySign(kw / double.Hypot(kw, kvar), kvar), at);
        }
    }

    /// <summary>Of two ways to say one thing, the later counts.</summary>
    private void ForgetWhatIsReplaced(string property, string value, Func<string, string?, DssElement?> named)
    {
        IEnumerable<string> replaced = (Type, property) switch
        {
            ("Line", "linecode") when named("LineCode", value)?["nphases"] is not null => [.. OfConductors, "phases"],
            ("Line", "linecode" or "geometry" or "spacing") => OfConductors,
            ("Line", "switch") when DssLine.IsYes(value) => ["rmatrix", "xmatrix", "cmatrix", "c1", "b1", "units"],
            ("Line" or "LineCode", "r1" or "x1") => ["rmatrix", "xmatrix"],
            ("Line" or "LineCode", "c1" or "b1" or "cmatrix") => ["c1", "b1", "cmatrix"],
            ("Reactor", "x" or "kvar" or "lmh" or "z" or "z1") => ["x", "lmh", "z", "z1", "xmatrix"],
            ("Vsource", "mvasc3" or "isc3" or "r1" or "x1" or "z1" or "puz1") => ["mvasc3", "isc3", "z1", "puz1"],
            ("Capacitor", "kvar") => ["cuf", "cmatrix"],
            ("Transformer", "xfmrcode") when named("XfmrCode", value) is not null =>
            [
                .. values.Keys.Where(key => key is not (['b', 'u', 's', ..] or "sub" or "enabled")),
            ],
            (_, "kva") when HasWindings && winding == 1 => ["normhkva", "kva2", "kva3"],
            (_, "kvas") => ["normhkva"],
            _ => [],
        };
        foreach (var key in replaced)
        {
            values.Remove(key);
        }
    }

    private void Set(string property, string value, string at)
    {
        switch (Type, property)
        {
            case (_, "wdg" or "cond"):
                winding = int.TryParse(value, CultureInfo.InvariantCulture, out var number) ? number : winding;
                break;
            case (_, "buses"):
                SetEach("bus", value, at);
                break;
            case (_, "kvs" or "kvas" or "conns" or "taps" or "%rs" or "wires" or "cncables" or "tscables"):
                SetEach(property[..^1], value, at);
                break;
            case ("LineSpacing", "x" or "h"):
                SetEach(property, value, at);
                break;
            case (_, "xscarray"):
                foreach (var (key, item) in ((string[])["xhl", "xht", "xlt"]).Zip(DssLine.Split(value)))
                {
                    values[key] = (item.Value, at);
                }

                break;
            case (_, "%loadloss") when DssLine.Number(value) is { } loss:
                SetFigure("%r1", loss / 2, at);
                SetFigure("%r2", loss / 2, at);
                break;
            case ("Line", "switch") when DssLine.IsYes(value):
                values[property] = (value, at);
                SetFigure("r1", 1, at);
                SetFigure("x1", 1, at);
                SetFigure("length", 0.001, at);
                break;
            case ("LineCode", "kron") when DssLine.IsYes(value):
                EliminateNeutral(at);
                break;
            case ("Load", _):
                values[property] = (value, at);
                SizeLoad(property);
                break;
            case (_, "action" or "state") when Type != "LoadShape":
                values["state"] = (value, at);
                FirstState ??= value;
                break;
            case ("LoadShape", not ("useactual" or "enabled")):
                break;
            default:
                values[KeyOf(property)] = (value, at);
                break;
        }
    }

    private string KeyOf(string property) =>
        property switch
        {
            // Two windings have one rating.
            "kva" when HasWindings && (Figure("windings") ?? 2) == 2 && this["xfmrcode"] is null => "kva1",
            "bus" or "kv" or "kva" or "conn" or "tap" or "%r" when HasWindings => $"{property}{winding}",
            "wire" or "cncable" or "tscable" or "x" or "h" or "units" when Type == "LineGeometry" =>
                $"{property}{winding}",
            "x12" or "xhx" => "xhl",
            "x13" => "xht",
            "x23" or "xxt" => "xlt",
            _ => property,
        };

    /// <summary>It is the last conductor at first. After one reduction, there is none until another is named.</summary>
    private void EliminateNeutral(string at)
    {
        if (DssMatrix.Of(this["rmatrix"]) is not { Size: > 1 } resistance)
        {
            return;
        }

        var neutral = (int)(Figure("neutral") ?? resistance.Size) - 1;
        if (neutral < 0 || neutral >= resistance.Size || DssMatrix.Of(this["xmatrix"]) is not { } reactance)
        {
            return;
        }

        var reduced = DssMatrix.Reduced(resistance, reactance, neutral);
        values["rmatrix"] = (reduced.Resistance, at);
        values["xmatrix"] = (reduced.Reactance, at);
        if (DssMatrix.Of(this["cmatrix"]) is { } capacitance)
        {
            values["cmatrix"] = (capacitance.TextWithout(neutral), at);
        }

        SetFigure("nphases", resistance.Size - 1, at);
        SetFigure("neutral", 0, at);
    }

    private void SizeLoad(string property)
    {
        var size = property switch
        {
            "kw" or "kva" => property,
            "xfkva" or "allocationfactor" when Figure("xfkva") > 0 => "xfkva",
            "kwh" or "kwhdays" or "cfactor" when Figure("kwh") > 0 => "kwh",
            _ => null,
        };
        SizedBy = size ?? SizedBy;
        HasOwnKvar = property == "kvar" || (HasOwnKvar && size is null && property != "pf");
    }

    private void SetEach(string stem, string array, string at)
    {
        foreach (var (index, item) in DssLine.Split(array).Take(MaxWindings).Index())
        {
            values[$"{stem}{index + 1}"] = (item.Value, at);
        }
    }

    private void SetFigure(string key, double figure, string at) =>
        values[key] = (figure.ToString(CultureInfo.InvariantCulture), at);
}
