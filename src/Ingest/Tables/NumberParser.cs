using System.Globalization;
using System.Text.RegularExpressions;

namespace Recovery.Ingest;

/// <summary>
/// How one table writes numbers. <c>1,234</c> and <c>1.234</c> can each mean two things; the table's other numbers say
/// which.
/// </summary>
internal sealed partial class NumberParser
{
    private readonly string delimiter;
    private readonly Lazy<char?> decimalMark;

    public NumberParser(string delimiter, DecimalMark? stated, IEnumerable<string> numbers)
    {
        this.delimiter = delimiter;

        // Most tables have no number in doubt, and are never searched.
        decimalMark = new(() =>
        {
            if (stated is not null)
            {
                return stated == DecimalMark.Comma ? ',' : '.';
            }

            if (numbers.Select(Tidy).Select(ClearMarkOf).OfType<char>().Distinct().Take(2).ToList() is [var only])
            {
                return only;
            }

            return null;
        });
    }

    public static bool IsAmbiguous(string text) => Ambiguous().IsMatch(Tidy(text));

    public static bool IsNoValue(string cell) =>
        cell is [not (>= '0' and <= '9'), ..]
        && cell.Trim().ToUpperInvariant() is "NA" or "NAN" or "<NA>" or "N/A" or "#N/A" or "#NA" or "NULL" or "\\N";

    /// <param name="isCount">Customers and costs come in thousands far more often than in thousandths.</param>
    /// <returns>Null for what is no number, or could be either of two.</returns>
    public double? Parse(string text, bool isCount)
    {
        if (
            text is not [.., '.', _, _, _]
            && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var clear)
        )
        {
            return clear;
        }

        text = Tidy(text);
        var mark = Ambiguous().IsMatch(text)
            ? decimalMark.Value ?? LikelyMark(text[^4], isCount)
            : ClearMarkOf(text) ?? '.';
        var grouping = mark == ',' ? '.' : ',';
        if (mark is null || (text.Contains(grouping, StringComparison.Ordinal) && !Grouped().IsMatch(text)))
        {
            return null;
        }

        var plain = text.Replace(grouping.ToString(), "", StringComparison.Ordinal).Replace(',', '.');
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;
    }

    private char? LikelyMark(char written, bool isCount) =>
        (written, isCount) switch
        {
            ('.', true) when delimiter == ";" => ',',
            ('.', _) or (',', true) => '.',
            _ => delimiter == ";" ? ',' : null,
        };

    /// <summary>The decimal mark that this number proves, if it proves one.</summary>
    private static char? ClearMarkOf(string text)
    {
        var last = text.LastIndexOfAny(['.', ',']);
        if (last < 0 || Ambiguous().IsMatch(text) || !char.IsAsciiDigit(text[^1]))
        {
            return null;
        }

        if (text.IndexOf(text[last], StringComparison.Ordinal) == last)
        {
            return text[last];
        }

        return text[last] == '.' ? ',' : '.';
    }

    private static string Tidy(string text) =>
        SpacedThousands().Replace(WithNarrowDigits(text.Trim()), "").Replace('\u2212', '-');

    /// <summary>East Asian keyboards type full-width digits and marks.</summary>
    private static string WithNarrowDigits(string text) =>
        text.AsSpan().ContainsAnyInRange('\uFF0B', '\uFF19')
            ? string.Concat(
                text.Select(letter => letter is >= '\uFF0B' and <= '\uFF19' ? (char)(letter - 0xFEE0) : letter)
            )
            : text;

    [GeneratedRegex(@"^[+-]?[1-9]\d{0,2}[.,]\d{3}$")]
    private static partial Regex Ambiguous();

    [GeneratedRegex(@"^[+-]?\d{1,3}((,\d{3})+(\.\d*)?|(\.\d{3})+(,\d*)?)$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"(?<=\d)[ \u00A0\u202F'\u2019](?=\d{3}(\D|$))")]
    private static partial Regex SpacedThousands();
}
