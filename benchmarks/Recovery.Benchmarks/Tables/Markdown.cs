using Recovery.Scenarios;

namespace Recovery.Benchmarks;

/// <summary>Prints a table as the manual has it.</summary>
internal static class Markdown
{
    public static void Head(params string[] headings)
    {
        Row(headings);
        Console.WriteLine($"|{string.Concat(headings.Select(_ => "---|"))}");
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    /// <summary>By how much the first figures lie below the others, pair by pair.</summary>
    public static string Below(List<double> own, List<double> other) =>
        Percent(Interval.Of([.. other.Zip(own, (more, fewer) => more - fewer)])!, other.Average());

    /// <summary>An interval as a share of a whole.</summary>
    public static string Percent(Interval part, double whole) =>
        $"{100 * part.Mean / whole:0.0} ± {100 * (part.High - part.Mean) / whole:0.0}%";
}
