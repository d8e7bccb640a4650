using System.Text.RegularExpressions;

namespace Recovery.Ingest;

/// <summary>Counts that outage maps give in words, most often to hide a small one.</summary>
internal static partial class CountText
{
    private const string Number = "[0-9][0-9,.]*";

    /// <summary>The middle of what it allows, so "fewer than 5" is 3. With no upper bound, the least.</summary>
    /// <returns>Null for any other text.</returns>
    public static double? Parse(string text, NumberParser numbers)
    {
        if (text.Length > Domain.TextLimits.Id || Bounds().Match(text) is not { Success: true } match)
        {
            return null;
        }

        double? Bound(string name) => numbers.Parse(match.Groups[name].Value, isCount: true);

        var least = Bound("least") ?? (Bound("above") + 1);
        var most = Bound("most") ?? (Bound("below") - 1);
        return (least, most) switch
        {
            (_, null) => least,
            (null, <= 0) => 0,
            _ => least > most ? null : Math.Ceiling(((least ?? 1) + most.Value) / 2),
        };
    }

    [GeneratedRegex(
        $"^((<|&lt;|(fewer|less) than|under|below) *(?<below>{Number})"
            + $"|(<=|≤|up to|at most) *(?<most>{Number})|(?<most>{Number}) or (fewer|less)"
            + $"|(>|&gt;|(more|greater) than|over) *(?<above>{Number})"
            + $"|(>=|≥|at least|about|approx\\.?|~) *(?<least>{Number})|(?<least>{Number})( ?\\+| or more|(?= cust))"
            + $"|(?<least>{Number}) ?(-|–|to) ?(?<most>{Number}))( customers?)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture
    )]
    private static partial Regex Bounds();
}
