using System.Xml.Linq;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Values within an element of a <see cref="SoapMessage"/>. An empty one is a missing one.</summary>
internal static class XmlValues
{
    /// <summary>The first that has a value.</summary>
    /// <param name="paths">As in <c>outageLocation/meterID/@meterNo</c>.</param>
    public static string? Text(this XElement element, params string[] paths) => element.Texts(paths).FirstOrDefault();

    /// <inheritdoc cref="Text" path="/param"/>
    public static IEnumerable<string> Texts(this XElement element, params string[] paths) =>
        paths.Select(path => ValueAt(element, path)?.Trim()).OfType<string>().Where(text => text.Length > 0);

    /// <summary>In capitals, since senders do not all keep to the case of the contract.</summary>
    public static string? Keyword(this XElement element, params string[] paths) =>
        element.Text(paths)?.ToUpperInvariant();

    /// <summary>Null also for a day of the year 1, which a .NET sender writes for a time that was not set.</summary>
    /// <param name="zone">Of a time with no offset.</param>
    /// <exception cref="InvalidInputException">It is no time, or its zone is in doubt.</exception>
    public static DateTimeOffset? Time(this XElement element, string path, TimeZoneInfo? zone)
    {
        if (element.Text(path) is not { } text || text.StartsWith("0001-", StringComparison.Ordinal))
        {
            return null;
        }

        return WrittenTime.Parse(text)?.In(zone)
            ?? throw new InvalidInputException(
                $"{path.TrimStart('@')} {Words.Quote(text)} is not a time. Write it as in 2027-03-04T06:30:00Z."
            );
    }

    private static string? ValueAt(XElement element, string path)
    {
        var current = element;
        foreach (var step in path.Split('/'))
        {
            if (step is ['@', .. var attribute])
            {
                return current?.Attribute(attribute)?.Value;
            }

            current = current?.Element(step);
        }

        return current?.Value;
    }
}
