using System.Globalization;
using System.Numerics;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>
/// An object of a CIM model. Its properties go by their names without the class, as in <c>length</c>.
/// </summary>
internal sealed class CimObject(string id)
{
    /// <summary>A model has millions of objects, and a list for each would add a tenth to their memory.</summary>
    private (string Name, object Value)[] properties = [];

    public string Id => id;

    /// <summary>Null for one that is referred to, and is in no file.</summary>
    public string? Type { get; private set; }

    public string Name => Text("name") ?? id;

    public int PropertyCount { get; private set; }

    public CimObject? this[string property] => ValueOf(property) as CimObject;

    /// <summary>A file of present states may name an object by a more general class than its definition does.</summary>
    public void Classify(string type) => Type = Type is null || (IsGeneral(Type) && !IsGeneral(type)) ? type : Type;

    public void Add(string property, object textOrObject)
    {
        if (PropertyCount == properties.Length)
        {
            Array.Resize(ref properties, PropertyCount + 1 + (PropertyCount / 4));
        }

        properties[PropertyCount++] = (property, textOrObject);
    }

    public string? Text(string property) => ValueOf(property) as string;

    public bool? Flag(string property) => Text(property)?.ToUpperInvariant() is { } text ? text is "TRUE" or "1" : null;

    /// <summary>Exporters write NaN for a figure that they do not know, and INF for no limit.</summary>
    /// <exception cref="InvalidInputException">It is there, and is no number.</exception>
    public double? Number(string property)
    {
        if (Text(property) is not { } text || text is "NaN" or "INF" or "-INF" or "Infinity" or "-Infinity")
        {
            return null;
        }

        return
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number)
            ? number
            : throw new InvalidInputException(
                $"{Type} {Words.Quote(Name)}",
                $"{property} {Words.Quote(text)} is not a number. Correct it."
            );
    }

    /// <summary>Its <c>r</c> and <c>x</c>. Null if it has neither.</summary>
    public Complex? Ohms() => (Number("r") ?? Number("x")) is null ? null : new(Number("r") ?? 0, Number("x") ?? 0);

    public IEnumerable<CimObject> All(string property) =>
        properties.Where(each => each.Name == property).Select(each => each.Value).OfType<CimObject>().Distinct();

    private static bool IsGeneral(string type) =>
        type is "Description" or "IdentifiedObject" or "Equipment" or "Switch";

    private object? ValueOf(string property)
    {
        foreach (var (name, value) in properties)
        {
            if (name == property)
            {
                return value;
            }
        }

        return null;
    }
}
