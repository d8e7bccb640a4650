using System.Text.RegularExpressions;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>What the type of a row or a feature, or the name of its table or layer, says that it is.</summary>
internal static partial class TypeWords
{
    /// <summary>Not a plant that a utility supplies.</summary>
    private const string Plant =
        @"(?<!(treatment|water|sewage|waste|pumping|manufacturing|chemical|industrial)\W*)plant";

    private const string Gate = "(?<!aggre|irri)gate";

    /// <param name="group">The name of the table or layer. It decides where the type says too little.</param>
    public static string KindOf(string? type, string? group, bool isNode, bool hasDemand)
    {
        var own = KindOf(type ?? group, isNode, hasDemand);
        var ofGroup = KindOf(group, isNode, hasDemand);

        // In a layer of substations, the types are such as Distribution.
        return own == Kinds.Bus || (ofGroup == Kinds.Substation && own != Kinds.Load) ? ofGroup : own;
    }

    public static bool IsSource(string? type) => Source().IsMatch(type ?? "") && !IsWindOrSolar(type);

    /// <summary>Such generation cannot carry a network by itself.</summary>
    public static bool IsWindOrSolar(string? type) => WindOrSolar().IsMatch(type ?? "");

    /// <summary>The power of such things at nodes is in columns that are not read.</summary>
    public static bool IsOfOtherDemand(string group) => OtherDemand().IsMatch(group);

    /// <summary>Null for a type that names no device.</summary>
    public static Device? DeviceOf(string? type) =>
        type switch
        {
            null => null,
            _ when Breaker().IsMatch(type) => Device.Breaker,
            _ when type.Contains("fuse", StringComparison.OrdinalIgnoreCase) => Device.Fuse,
            _ when Switch().IsMatch(type) => Device.Switch,
            _ => null,
        };

    public static bool IsTransformer(string? type) => Transformer().IsMatch(type ?? "");

    /// <summary>The power in such a table is made, and not drawn.</summary>
    public static bool IsOfGeneration(string? group) => Generation().IsMatch(group ?? "");

    /// <summary>Such a table holds things that draw power.</summary>
    public static bool IsOfLoads(string group) => Drawing().IsMatch(group) && !IsOfCatalogue(group);

    public static bool IsOfPlaces(string group) => Places().IsMatch(group);

    /// <summary>Such a table describes kinds of equipment or of load, and holds none.</summary>
    public static bool IsOfCatalogue(string group) => Catalogue().IsMatch(group);

    /// <summary>The rows of such a table stand at nodes, and are none themselves.</summary>
    public static bool IsOfThingsAtNodes(string group) =>
        IsOfGeneration(group) || Source().IsMatch(group) || Load().IsMatch(group);

    private static string KindOf(string? word, bool isNode, bool hasDemand) =>
        word switch
        {
            not null when Substation().IsMatch(word) => Kinds.Substation,
            not null when word.Contains("transmission", StringComparison.OrdinalIgnoreCase) => Kinds.Transmission,
            _ when !isNode || DeviceOf(word) is not null || IsTransformer(word) => Kinds.Distribution,
            not null when LineEquipment().IsMatch(word) => Kinds.Distribution,
            _ when hasDemand || Load().IsMatch(word ?? "") => Kinds.Load,
            _ => Kinds.Bus,
        };

    [GeneratedRegex("(?<!load.?)breaker|recloser|protective", RegexOptions.IgnoreCase)]
    private static partial Regex Breaker();

    [GeneratedRegex("switch|sectionali[sz]er|disconnector|load.?break", RegexOptions.IgnoreCase)]
    private static partial Regex Switch();

    [GeneratedRegex("transformer|xfmr|trafo|regulator", RegexOptions.IgnoreCase)]
    private static partial Regex Transformer();

    [GeneratedRegex($"substation|{Gate}|{Plant}|^(station|sub|E(SS|PP)[LMHS])$", RegexOptions.IgnoreCase)]
    private static partial Regex Substation();

    [GeneratedRegex(
        $"{Gate}|source|slack|swing|{Plant}|infeed|supply|^ref$|ext.*(grid|net)|^grid$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Source();

    [GeneratedRegex(@"^((bus|node)e?s?[\W_]?)?(coord(inate)?s?|geodata|xy)$", RegexOptions.IgnoreCase)]
    private static partial Regex Places();

    [GeneratedRegex("(type|code|profile|shape|case)s?$|series", RegexOptions.IgnoreCase)]
    private static partial Regex Catalogue();

    [GeneratedRegex("solar|photovolt|rooftop|wind(?!ing)|(?<![a-z])pv(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex WindOrSolar();

    [GeneratedRegex("storage|shunt|motor|ward", RegexOptions.IgnoreCase)]
    private static partial Regex OtherDemand();

    [GeneratedRegex("pole|tower|distribution", RegexOptions.IgnoreCase)]
    private static partial Regex LineEquipment();

    [GeneratedRegex("load|customer|consumer|meter|service", RegexOptions.IgnoreCase)]
    private static partial Regex Load();

    [GeneratedRegex(
        "(?<!down|up)load(?!.?(break|flow))|customer|consumer|(?<![a-z])meter|service.?point|motor|storage",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Drawing();

    [GeneratedRegex("(?<![a-z])(s?gens?|generat(ors?|ion)|pv|solar|res|storage)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex Generation();
}
