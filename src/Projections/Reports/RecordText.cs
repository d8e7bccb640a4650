using System.Globalization;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>A job's record in a cell, written as a table of events has it.</summary>
internal static class RecordText
{
    public const string Unknown = "unknown";

    /// <summary>With the quantities of each item added up.</summary>
    public static string Of(IEnumerable<Material> materials) =>
        string.Join(
            '|',
            materials
                .GroupBy(each => each.Item, each => each.Quantity, StringComparer.OrdinalIgnoreCase)
                .Select(item => string.Create(CultureInfo.InvariantCulture, $"{item.Key}:{item.Sum():0.######}"))
        );

    public static string Of(IEnumerable<JobAttribute> attributes) =>
        string.Join('|', attributes.Select(each => $"{each.Name}={each.Value}"));
}
