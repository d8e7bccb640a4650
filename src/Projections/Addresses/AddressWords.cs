using System.Collections.Frozen;
using System.Globalization;
using System.Text;

namespace Recovery.Projections;

/// <summary>
/// Writes the words of an address in one way, so that two spellings of it are equal: <c>200 North O'Brien Street</c>
/// becomes <c>200 n obrien st</c>. The abbreviations are those of English.
/// </summary>
internal static class AddressWords
{
    private const char UnitMark = '#';
    private const string Apostrophes = "'`´‘’ʻʼ′";

    /// <summary>The first of each group stands for the others.</summary>
    private static readonly FrozenDictionary<string, string> StreetTypes = Synonyms(
        "st street str saint,rd road,ave avenue av,blvd boulevard,dr drive drv,ln lane,ct court crt,pl place,"
            + "hwy highway,pkwy parkway pky,way wy,cir circle,ter terrace terr,trl trail,sq square,cres crescent,"
            + "cl close,aly alley,plz plaza,expy expressway,fwy freeway,tpke turnpike,rte route rt,xing crossing,"
            + "gdns gardens,pde parade,cv cove"
    );

    private static readonly FrozenDictionary<string, string> CompassPoints = Synonyms(
        "n north,s south,e east,w west,ne northeast,nw northwest,se southeast,sw southwest"
    );

    private static readonly FrozenDictionary<string, string> Others = Synonyms(
        "ste sainte,mt mount,ft fort,pt point,hts heights,ctr center centre,jr junior,co county,gr grove,bldg building"
    );

    private static readonly string[] UnitWords = ["#", "apt", "apartment", "unit", "suite", "ste", "flat"];

    private static readonly string[] Ordinals = (
        "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth fourteenth "
        + "fifteenth sixteenth seventeenth eighteenth nineteenth"
    ).Split(' ');

    private static readonly string[] Tens = "twent thirt fort fift sixt sevent eight ninet".Split(' ');

    private static readonly FrozenDictionary<string, string> OrdinalNumbers = SpeltOrdinals().ToFrozenDictionary();

    public static bool IsStreetType(string word) => StreetTypes.ContainsKey(word);

    public static bool IsCompassPoint(string word) => CompassPoints.ContainsKey(word);

    public static bool IsUnit(string word) => word[0] == UnitMark;

    /// <summary>As in <c>12</c> or <c>12b</c>, and not <c>12th</c>.</summary>
    public static bool IsNumber(string word) =>
        IsDigits(word) || (IsDigits(word.AsSpan()[..^1]) && char.IsAsciiLetter(word[^1]));

    /// <summary>In lower case, with no accents or apostrophes, and a space in place of other punctuation.</summary>
    public static string Fold(string text)
    {
        var folded = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            if (rune.IsAscii && Rune.IsLetterOrDigit(rune))
            {
                folded.Append(char.ToLowerInvariant((char)rune.Value));
            }
            else if (rune.Value == UnitMark)
            {
                folded.Append(" # ");
            }
            else if (!IsDropped(rune))
            {
                folded.Append(IsOfWord(rune) ? WithoutAccent(Rune.ToLowerInvariant(rune).ToString()) : " ");
            }
        }

        return folded.ToString();
    }

    /// <param name="folded">From <see cref="Fold"/>.</param>
    public static string[] Of(string folded)
    {
        var given = folded.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var words = new List<string>(given.Length);
        for (var index = 0; index < given.Length; index++)
        {
            var rest = given.AsSpan(index + 1);
            if (rest.Length > 0 && Joined(given[index], rest) is { } joined)
            {
                words.Add(joined);
                index++;
            }
            else if (!IsFiller(given[index], rest))
            {
                words.Add(IsStreetNumber(given[index], words, rest) ? $"{given[index]}th" : Short(given[index]));
            }
        }

        // In "#12 Elm Drive" the mark stands before the house number.
        if (given is ["#", ..] && words is [var first, _, ..] && IsUnit(first) && !IsNumber(words[1]))
        {
            words[0] = first[1..];
        }

        return [.. words];
    }

    private static bool IsDropped(Rune rune) =>
        (rune.IsBmp && Apostrophes.Contains((char)rune.Value, StringComparison.Ordinal))
        || Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.Format;

    private static bool IsOfWord(Rune rune) =>
        Rune.IsLetterOrDigit(rune) || Rune.GetUnicodeCategory(rune) == UnicodeCategory.SpacingCombiningMark;

    private static string WithoutAccent(string letter) =>
        letter switch
        {
            // Unicode does not take these apart.
            "ß" => "ss",
            "æ" => "ae",
            "œ" => "oe",
            "ø" => "o",
            "ł" => "l",
            "đ" or "ð" => "d",
            "þ" => "th",
            "ı" => "i",
            "ς" => "σ",
            _ => string.Concat(
                letter
                    .Normalize(NormalizationForm.FormKD)
                    .EnumerateRunes()
                    .Where(part => !IsDropped(part))
                    .Select(Rune.ToLowerInvariant)
            ),
        };

    /// <summary>The one word that this and the next make; null if they are two.</summary>
    private static string? Joined(string word, ReadOnlySpan<string> rest)
    {
        var next = rest[0];
        var isLetter = next is [var letter] && char.IsAsciiLetter(letter);
        if (UnitWords.Contains(word) && (isLetter || next.Any(char.IsAsciiDigit)))
        {
            return $"{UnitMark}{next}";
        }

        // In "12 B Street" and "12 O Brien Way" the letter belongs to the street.
        var namesStreet = IsCompassPoint(next) || next == "o" || (rest.Length > 1 && IsStreetType(rest[1]));
        if ((IsDigits(word) && isLetter && !namesStreet) || (word is "o" or "mc" && !IsStreetType(next)))
        {
            return word + next;
        }

        if (Short(word) is "n" or "s" && Short(next) is "e" or "w")
        {
            return Short(word) + Short(next);
        }

        return word.EndsWith('y') ? OrdinalNumbers.GetValueOrDefault(word + next) : null;
    }

    /// <summary>As the first word of <c>No. 12</c> and of <c>Apt. #4</c>.</summary>
    private static bool IsFiller(string word, ReadOnlySpan<string> rest) =>
        word == "#"
        || (word is "no" or "number" && rest is [var number, ..] && IsNumber(number))
        || (UnitWords.Contains(word) && rest is ["#", ..]);

    /// <summary>As the 5 of <c>200 W 5 Ave</c>, but not the 14 of <c>12-14 St Mary's Road</c>.</summary>
    private static bool IsStreetNumber(string word, List<string> before, ReadOnlySpan<string> rest) =>
        IsDigits(word)
        && before.Exists(IsNumber)
        && rest is [var type, .. var after]
        && IsStreetType(type)
        && (after.IsEmpty || Short(type) is not ("st" or "dr"));

    private static string Short(string word)
    {
        if (word.Length > 2 && IsDigits(word.AsSpan()[..^2]) && word[^2..] is "st" or "nd" or "rd" or "th")
        {
            return $"{word[..^2]}th";
        }

        return StreetTypes.GetValueOrDefault(word)
            ?? CompassPoints.GetValueOrDefault(word)
            ?? Others.GetValueOrDefault(word)
            ?? OrdinalNumbers.GetValueOrDefault(word, word);
    }

    private static bool IsDigits(ReadOnlySpan<char> word) => !word.IsEmpty && !word.ContainsAnyExceptInRange('0', '9');

    /// <summary>From <c>first</c> to <c>ninetyninth</c>. Every ordinal is written with th.</summary>
    private static IEnumerable<KeyValuePair<string, string>> SpeltOrdinals()
    {
        foreach (var (index, ordinal) in Ordinals.Index())
        {
            yield return new(ordinal, $"{index + 1}th");
        }

        foreach (var (index, stem) in Tens.Index())
        {
            yield return new($"{stem}ieth", $"{index + 2}0th");
            foreach (var (last, ordinal) in Ordinals.Take(9).Index())
            {
                yield return new($"{stem}y{ordinal}", $"{index + 2}{last + 1}th");
            }
        }
    }

    private static FrozenDictionary<string, string> Synonyms(string groups) =>
        groups
            .Split(',')
            .Select(group => group.Split(' '))
            .SelectMany(group => group.Select(word => KeyValuePair.Create(word, group[0])))
            .ToFrozenDictionary();
}
