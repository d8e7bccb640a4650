using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Nodes;
using Recovery.Routing;

namespace Recovery.Domain;

/// <summary>The setting <c>road_kmh</c>: a speed for each class of road.</summary>
internal sealed record RoadSpeeds(ImmutableArray<double> KmhByClass)
{
    public const string Key = "road_kmh";

    private const double MaxKmh = 200;

    private static readonly RoadClass[] Classes = Enum.GetValues<RoadClass>();

    /// <summary>By the name in OpenStreetMap.</summary>
    public static Dictionary<string, RoadClass> ClassesByName { get; } = Classes.ToDictionary(Words.Keyword);

    /// <summary>
    /// Our guess for a loaded truck after a storm. A utility that has its own figures should set them.
    /// </summary>
    public static RoadSpeeds Default { get; } = new([80, 70, 55, 45, 40, 45, 40, 35, 30, 30, 30, 25, 10, 15, 10, 25]);

    public double this[RoadClass road] => KmhByClass[(int)road];

    /// <summary>One number for all classes, or a table. A link that it leaves out has its road's speed.</summary>
    public static RoadSpeeds? Read(JsonRow settings)
    {
        if (settings.Value(Key) is not { ValueKind: JsonValueKind.Object })
        {
            return settings.Number(Key, 1, MaxKmh) is { } kmh ? new([.. Classes.Select(_ => kmh)]) : null;
        }

        var table = settings.Child(Key)!;
        var given = new Dictionary<RoadClass, double>();
        foreach (var name in table.Names)
        {
            if (!ClassesByName.TryGetValue(name.Trim().ToLowerInvariant(), out var road))
            {
                table.Fault(
                    name,
                    $"{Words.Quote(name)} is not a class of road. {Words.Suggest(name, ClassesByName.Keys)}"
                );
            }
            else if (table.Number(name, 1, MaxKmh) is { } kmh)
            {
                given[road] = kmh;
            }
        }

        double KmhOf(RoadClass road) =>
            given.GetValueOrDefault(road, given.GetValueOrDefault(RoadOf(road), Default[road]));
        return new([.. Classes.Select(KmhOf)]);
    }

    public JsonObject ToJson() =>
        Classes.Aggregate(new JsonObject(), (json, road) => json.Set(Words.Keyword(road), this[road]));

    public bool Equals(RoadSpeeds? other) =>
        other is not null && KmhByClass.AsSpan().SequenceEqual(other.KmhByClass.AsSpan());

    public override int GetHashCode() => KmhByClass.Sum().GetHashCode();

    private static RoadClass RoadOf(RoadClass link) =>
        link is >= RoadClass.MotorwayLink and <= RoadClass.TertiaryLink
            ? (RoadClass)(link - RoadClass.MotorwayLink)
            : link;
}
