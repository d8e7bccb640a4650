using System.Globalization;
using System.Text.Json;

namespace Recovery.Domain;

/// <summary>
/// How values are written in reasons and messages: the same on every machine, since reasons are stored.
/// </summary>
public static class Words
{
    private const int LongestQuote = 60;
    private const int MaxNamed = 8;

    public static string Number(double value) =>
        value.ToString(Math.Abs(value) < 10 ? "0.##" : "#,0", CultureInfo.InvariantCulture);

    public static string Count(double count, string noun) => $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";

    public static string Time(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.FFFFFFF'Z'", CultureInfo.InvariantCulture);

    /// <summary>The spelling of an enum member in files and JSON.</summary>
    public static string Keyword<T>(T value)
        where T : struct, Enum => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    /// <summary>A user's text for a message: on one line, and short.</summary>
    public static string Quote(string text)
    {
        var shown = string.Concat(
            text.EnumerateRunes().Take(LongestQuote).Select(r => System.Text.Rune.IsControl(r) ? " " : r.ToString())
        );
        return $"'{shown}{(shown.Length < text.Length ? "..." : "")}'";
    }

    /// <summary>A user's text with nothing in it that could begin a line or steer a terminal.</summary>
    public static string Plain(string text) =>
        HasControl(text) ? string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter)) : text;

    /// <summary>The first few of many names, and how many more there are.</summary>
    public static string Few(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(MaxNamed).Select(Plain))
        + (names.Count > MaxNamed ? $" and {Number(names.Count - MaxNamed)} more" : "");

    /// <summary>
    /// The cure for a word that is not one of <paramref name="known"/>: the nearest if one is near, else all.
    /// </summary>
    public static string Suggest(string word, IReadOnlyCollection<string> known) =>
        Nearest(word, known) is { } nearest ? $"Did you mean '{nearest}'?" : $"Use one of: {string.Join(", ", known)}.";

    /// <summary>The known word that <paramref name="word"/> is probably a slip for.</summary>
    public static string? Nearest(string word, IEnumerable<string> known) =>
        known
            .Where(candidate => Math.Abs(candidate.Length - word.Length) <= 2)
            .Select(candidate => (Word: candidate, Edits: Edits(word.ToUpperInvariant(), candidate.ToUpperInvariant())))
            .Where(candidate => candidate.Edits <= Math.Min(2, word.Length / 3))
            .OrderBy(candidate => candidate.Edits)
            .Select(candidate => candidate.Word)
            .FirstOrDefault();

    /// <summary>
    /// At most <paramref name="length"/> characters, of which the last is an ellipsis if any were left out.
    /// </summary>
    internal static string Cut(string text, int length)
    {
        if (text.Length <= length)
        {
            return text;
        }

        var kept = char.IsHighSurrogate(text[length - 2]) ? length - 2 : length - 1;
        return $"{text.AsSpan(0, kept)}…";
    }

    internal static bool HasControl(ReadOnlySpan<char> text) =>
        text.ContainsAnyInRange('\0', '\u001F') || text.ContainsAnyInRange('\u007F', '\u009F');

    /// <summary>The letters to add, drop or change, or neighbours to swap, to turn one word into the other.</summary>
    private static int Edits(string from, string to)
    {
        var edits = new int[from.Length + 1, to.Length + 1];
        for (var i = 0; i <= from.Length; i++)
        {
            for (var j = 0; j <= to.Length; j++)
            {
                edits[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1,
                            edits[i - 1, j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[from.Length, to.Length];
    }
}
