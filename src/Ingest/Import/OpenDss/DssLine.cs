using System.Globalization;

namespace Recovery.Ingest;

/// <param name="Name">Null for a value that is known by its position.</param>
internal readonly record struct DssWord(string? Name, string Value);

/// <summary>The syntax of one line of an OpenDSS script.</summary>
internal static class DssLine
{
    private const string Openers = "\"'([{";
    private const string Closers = "\"')]}";

    /// <summary>The line's words up to its comment, without their quotes or brackets.</summary>
    public static List<DssWord> Split(string line)
    {
        var words = new List<DssWord>();
        var at = 0;
        while (Next(line, ref at) is { } word)
        {
            if (Skip(line, ref at, '='))
            {
                words.Add(new DssWord(word, Next(line, ref at) ?? ""));
                Skip(line, ref at, '=');
            }
            else
            {
                words.Add(new DssWord(null, word));
            }

            Skip(line, ref at, ',');
            MemoryGuard.Check();
        }

        return words;
    }

    /// <summary>A number, or reverse-Polish arithmetic such as <c>8 1000 /</c>. Null for anything else.</summary>
    public static double? Number(string text)
    {
        var stack = new List<double>();
        foreach (var word in text.ToLowerInvariant().Split([' ', '\t', ','], StringSplitOptions.RemoveEmptyEntries))
        {
            var (takes, result) = (word, stack) switch
            {
                ("+", [.., var y, var x]) => (2, y + x),
                ("-", [.., var y, var x]) => (2, y - x),
                ("*", [.., var y, var x]) => (2, y * x),
                ("/", [.., var y, var x]) => (2, y / x),
                ("^", [.., var y, var x]) => (2, Math.Pow(y, x)),
                ("sqr", [.., var x]) => (1, x * x),
                ("sqrt", [.., var x]) => (1, Math.Sqrt(x)),
                ("inv", [.., var x]) => (1, 1 / x),
                ("ln", [.., var x]) => (1, Math.Log(x)),
                ("log10", [.., var x]) => (1, Math.Log10(x)),
                ("exp", [.., var x]) => (1, Math.Exp(x)),
                ("sin", [.., var x]) => (1, double.SinPi(x / 180)),
                ("cos", [.., var x]) => (1, double.CosPi(x / 180)),
                ("tan", [.., var x]) => (1, double.TanPi(x / 180)),
                ("pi", _) => (0, Math.PI),
                _ => (
                    0,
                    double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                        ? number
                        : double.NaN
                ),
            };
            if (!double.IsFinite(result))
            {
                return null;
            }

            stack.RemoveRange(stack.Count - takes, takes);
            stack.Add(result);
        }

        return stack is [.., var top] ? top : null;
    }

    /// <summary>The items of an array. One that is no number is null.</summary>
    public static List<double?> Numbers(string text) => Split(text).ConvertAll(word => Number(word.Value));

    public static bool IsDelta(string? connection) => connection is ['d' or 'D', ..] or ['l' or 'L', 'l' or 'L'];

    public static bool IsYes(string text) => text is ['y' or 'Y' or 't' or 'T', ..];

    /// <summary>The name that a word spells out, or else the first that it begins.</summary>
    public static int IndexIn(string[] names, string word)
    {
        if (Array.FindIndex(names, name => name.Equals(word, StringComparison.OrdinalIgnoreCase)) is >= 0 and var exact)
        {
            return exact;
        }

        if (word.Length == 0)
        {
            return -1;
        }

        return Array.FindIndex(names, name => name.StartsWith(word, StringComparison.OrdinalIgnoreCase));
    }

    private static string? Next(string line, ref int at)
    {
        while (at < line.Length && char.IsWhiteSpace(line[at]))
        {
            at++;
        }

        if (EndsAt(line, at))
        {
            return null;
        }

        var start = at;
        if (Openers.IndexOf(line[at], StringComparison.Ordinal) is >= 0 and var quote)
        {
            var end = line.IndexOf(Closers[quote], at + 1) is >= 0 and var closer ? closer : line.Length;
            at = end + 1;
            return line[(start + 1)..end].Trim();
        }

        while (!EndsAt(line, at) && !char.IsWhiteSpace(line[at]) && line[at] is not (',' or '='))
        {
            at++;
        }

        return line[start..at];
    }

    private static bool Skip(string line, ref int at, char mark)
    {
        var rest = line.AsSpan(Math.Min(at, line.Length)).TrimStart();
        at = rest.StartsWith(mark) ? line.Length - rest.Length + 1 : at;
        return rest.StartsWith(mark);
    }

    private static bool EndsAt(string line, int at) =>
        at >= line.Length || line.AsSpan(at) is ['!', ..] or ['/', '/', ..];
}
