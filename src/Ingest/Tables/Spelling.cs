using System.Text;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Which of the day and the month comes first in a date such as 03/04/2027.</summary>
public enum DateOrder
{
    Dmy,
    Mdy,
}

/// <summary>The character between the whole part of a number and its fraction.</summary>
public enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>
/// The user's word on what a file may leave in doubt. What is null is told from the file, or refused.
/// </summary>
public sealed record Spelling
{
    /// <summary>For text that is not Unicode.</summary>
    public Encoding? CodePage { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    public DateOrder? DateOrder { get; init; }

    internal OptionWording Wording { get; init; }

    /// <param name="name">As in <c>windows-1251</c>, <c>cp1251</c> or <c>1251</c>.</param>
    /// <exception cref="InvalidInputException">There is no such code page.</exception>
    public static Encoding CodePageNamed(string name) => CodePageNamed(name, default);

    internal static Encoding CodePageNamed(string name, OptionWording wording) =>
        (
            ushort.TryParse(name.ToUpperInvariant().Replace("CP", "", StringComparison.Ordinal), out var number)
                ? CodePagesEncodingProvider.Instance.GetEncoding(number)
                : CodePagesEncodingProvider.Instance.GetEncoding(name)
                    ?? Array.Find([Encoding.Latin1, Encoding.UTF8], known =>
                        known.WebName.Equals(name, StringComparison.OrdinalIgnoreCase)
                    )
        )
        ?? throw new InvalidInputException(
            $"{wording.Name("encoding")}: {Words.Quote(name)} is not a code page. Write it as in windows-1251."
        );
}
