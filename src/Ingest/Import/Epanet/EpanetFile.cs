using System.Globalization;
using System.Text.RegularExpressions;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>A line of data in an EPANET file, without its comment. It has at least one word.</summary>
internal sealed record EpanetLine(string Where, string[] Tokens)
{
    public string this[int index] => Tokens.ElementAtOrDefault(index) ?? "";

    /// <summary>EPANET knows a keyword by its start, in either case.</summary>
    public bool Says(int index, string keyword) => this[index].StartsWith(keyword, StringComparison.OrdinalIgnoreCase);

    /// <exception cref="InvalidInputException">It is missing, or no number.</exception>
    public double Number(int index, string what) =>
        double.TryParse(this[index], NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number)
            ? number
            : throw new InvalidInputException(
                Where,
                $"The {what} {Words.Quote(this[index])} is not a number. Write one such as 12.5."
            );
}

/// <summary>The sections of an EPANET input file, which may come in any order and more than once.</summary>
internal sealed partial class EpanetFile
{
    private readonly Dictionary<string, List<EpanetLine>> sections = new(StringComparer.OrdinalIgnoreCase);

    public EpanetFile(InputFile file)
    {
        List<EpanetLine>? section = null;
        var number = 0;
        foreach (var line in file.Text.AsSpan().EnumerateLines())
        {
            number++;
            var data = line.IndexOf(';') is >= 0 and var comment ? line[..comment] : line;
            string[] tokens = [.. Token().Matches(data.ToString()).Select(match => match.Value.Trim('"'))];
            if (tokens is [['[', ..] heading, ..])
            {
                var name = heading.Trim('[', ']');
                if (name.Equals("END", StringComparison.OrdinalIgnoreCase))
                {
                    break;
                }

                sections.TryAdd(name, []);
                section = sections[name];
            }
            else if (tokens.Length > 0)
            {
                section?.Add(new EpanetLine($"{file.Path}, line {number}", tokens));
            }
        }
    }

    public IEnumerable<string> SectionsWithData =>
        sections.Where(section => section.Value.Count > 0).Select(section => section.Key.ToUpperInvariant());

    public List<EpanetLine> this[string section] => sections.GetValueOrDefault(section) ?? [];

    public static bool Is(InputFile file) => file.Extension == ".inp" || Heading().IsMatch(file.Head);

    /// <summary>Other programs' files end in .inp too.</summary>
    public static bool IsSurely(InputFile file) => file.Extension == ".inp" && Heading().IsMatch(file.Head);

    /// <summary>The last line of a section that begins with these keywords.</summary>
    public EpanetLine? Setting(string section, params string[] keywords) =>
        this[section].FindLast(line => keywords.Index().All(keyword => line.Says(keyword.Index, keyword.Item)));

    [GeneratedRegex("\"[^\"]*\"|\\S+")]
    private static partial Regex Token();

    [GeneratedRegex(@"^[ \t]*\[(JUNCTIONS|RESERVOIRS|PIPES)\]", RegexOptions.IgnoreCase | RegexOptions.Multiline)]
    private static partial Regex Heading();
}
