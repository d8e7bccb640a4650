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
}
