using System.Globalization;
using System.Text.Json;

namespace Recovery.Domain;

/// <summary>How values are written in reasons and messages: the same on every machine, since reasons are stored.</summary>
public static class Words
{
    private const int LongestQuote = 60;

    public static string Number(double value) => value.ToString(Math.Abs(value) < 10 ? "0.##" : "#,0", CultureInfo.InvariantCulture);

    public static string Count(double count, string noun) => $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Time(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture);

    /// <summary>The spelling of an enum member in files and JSON.</summary>
    public static string Keyword<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    /// <summary>A user's text for a message: on one line, and short.</summary>
    public static string Quote(string text)
    {
        var shown = string.Concat(text.EnumerateRunes().Take(LongestQuote).Select(r => System.Text.Rune.IsControl(r) ? " " : r.ToString()));
        return $"'{shown}{(shown.Length < text.Length ? "..." : "")}'";
    }

    /// <summary>The cure for a word that is not one of <paramref name="known"/>: the nearest if one is near, else all.</summary>
    public static string Suggest(string word, IReadOnlyCollection<string> known) =>
        Nearest(word, known) is { } nearest ? $"Did you mean '{nearest}'?" : $"Use one of: {string.Join(", ", known)}.";

    /// <summary>The known word that <paramref name="word"/> is probably a slip for.</summary>
    public static string? Nearest(string word, IEnumerable<string> known) => known
        .Where(candidate => Math.Abs(candidate.Length - word.Length) <= 2)
        .Select(candidate => (Word: candidate, Edits: Edits(word.ToUpperInvariant(), candidate.ToUpperInvariant())))
        .Where(candidate => candidate.Edits <= Math.Min(2, word.Length / 3))
        .OrderBy(candidate => candidate.Edits)
        .Select(candidate => candidate.Word)
        .FirstOrDefault();

    private static int Edits(string from, string to)
    {
        var row = Enumerable.Range(0, to.Length + 1).ToArray();
        foreach (var letter in from)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= to.Length; j++)
            {
                var replace = diagonal + (letter == to[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replace, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[^1];
    }
}
