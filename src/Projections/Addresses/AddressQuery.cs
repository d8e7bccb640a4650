namespace Recovery.Projections;

/// <summary>How well an address answers a query, the best last.</summary>
internal enum AddressMatch
{
    None,

    /// <summary>Another house or unit in that street.</summary>
    SameStreet,

    /// <summary>Every word is there, but it need not be the place that is meant.</summary>
    Loose,
    Exact,
}

/// <summary>
/// What somebody has typed to find a place. This is the one home of the rules by which it matches: numbers match whole,
/// and the spellings of <see cref="AddressWords"/> count as one.
/// </summary>
internal sealed class AddressQuery
{
    /// <summary>Fewer Latin letters are part of too many words.</summary>
    private const int LeastPart = 3;

    private readonly string[] words;
    private readonly Term[] terms;

    /// <summary>Null unless a word follows it: a number at the end may be a postcode.</summary>
    private readonly string? houseNumber;

    /// <summary>The house number and the word after it, which also tell the number in a longer text.</summary>
    private readonly string? houseAndNext;

    /// <summary>Its name and type, without compass points. Null if the query has no number to differ in.</summary>
    private readonly string? street;
    private readonly string? unit;

    public AddressQuery(string text)
    {
        var folded = AddressWords.Fold(text);
        var typed = folded.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var all = AddressWords.Of(folded);
        unit = Array.Find(all, AddressWords.IsUnit);
        words = WithoutUnit(all);
        var house = Array.FindIndex(words, AddressWords.IsNumber);
        if (house >= 0 && house < words.Length - 1)
        {
            houseNumber = words[house];
            houseAndNext = AddressText.Spaced(words[house], words[house + 1]);
        }

        street = house < 0 && unit is null ? null : StreetIn(houseNumber is null ? words : words[(house + 1)..]);
        string[] sought = words.Length == 0 && unit is not null ? [unit] : words;
        terms = [.. sought.Where(word => word != houseNumber).Distinct().Select(word => Term.Of(word, typed))];
    }

    /// <param name="id">Its letters count like the note's. Its digits are no house number.</param>
    public AddressMatch Match(string? address, string? note = null, string id = "")
    {
        var place = AddressText.Of(address);
        var remark = AddressText.Of(note);
        var isOtherUnit = unit is not null && place.Unit is not null && place.Unit != unit;
        var isAtHouse =
            houseAndNext is null
            || place.HouseNumber == houseNumber
            || place.Has(houseAndNext)
            || remark.Has(houseAndNext);
        if (isAtHouse && !isOtherUnit && terms.Length > 0)
        {
            if (place.HouseNumber is not null && words.Contains(place.HouseNumber) && IsSameHouse(place))
            {
                return place.Unit == unit ? AddressMatch.Exact : AddressMatch.Loose;
            }

            if (Array.TrueForAll(terms, term => term.IsIn(place) || term.IsIn(remark) || term.IsInId(id)))
            {
                return AddressMatch.Loose;
            }
        }

        return street is not null && place.Has(street) ? AddressMatch.SameStreet : AddressMatch.None;
    }

    /// <summary>Has the name every word of the query?</summary>
    public bool IsPartOf(string name) => Match(name) >= AddressMatch.Loose;

    /// <summary>Is the whole name among its words, as a town's is in a full address?</summary>
    public bool Mentions(string name) =>
        AddressText.Of(name).Words is [_, ..] named && words.AsSpan().IndexOf(named) >= 0;

    /// <summary>
    /// Either may leave out what follows the street's name: its type, or the town. <c>12 Elm</c> is <c>12 Elm Drive,
    /// Gilroy</c>, but neither <c>12 Elm Park Road</c> nor <c>12 Elm Drive North</c>.
    /// </summary>
    private bool IsSameHouse(AddressText place)
    {
        var other = WithoutUnit(place.Words);
        var shared = words.AsSpan().CommonPrefixLength(other);
        if (shared < 2 || shared < Math.Min(words.Length, other.Length))
        {
            return false;
        }

        var longer = words.Length > other.Length ? words : other;
        var beyond = longer[shared..];
        var hasType = shared > 2 && AddressWords.IsStreetType(longer[shared - 1]);
        var isNameWhole = beyond.Length == 0 || hasType || AddressWords.IsStreetType(beyond[0]);
        var afterType = beyond.Skip(hasType ? 0 : 1).FirstOrDefault();
        return isNameWhole && (afterType is null || !AddressWords.IsCompassPoint(afterType));
    }

    private static string[] WithoutUnit(string[] all) => Array.FindAll(all, word => !AddressWords.IsUnit(word));

    private static string? StreetIn(string[] afterNumber)
    {
        List<string> rest =
        [
            .. afterNumber.SkipWhile(AddressWords.IsNumber).TakeWhile(word => !AddressWords.IsNumber(word)),
        ];

        // "North Street" has no other name.
        if (rest is [var first, _, ..] && AddressWords.IsCompassPoint(first) && !rest.Skip(1).All(IsTypeOrPoint))
        {
            rest.RemoveAt(0);
        }

        if (rest.Count == 0 || (rest is [var only] && IsTypeOrPoint(only)))
        {
            return null;
        }

        var type = rest.FindIndex(1, AddressWords.IsStreetType);
        return AddressText.Spaced(type < 0 ? rest : rest.Take(type + 1));
    }

    private static bool IsTypeOrPoint(string word) =>
        AddressWords.IsStreetType(word) || AddressWords.IsCompassPoint(word);

    /// <param name="Whole">From <see cref="AddressText.Spaced"/>.</param>
    /// <param name="Part">As it was typed, if it may be part of a longer word.</param>
    private sealed record Term(string Whole, string? Part)
    {
        public static Term Of(string word, string[] typed)
        {
            var letters = Array.Find(typed, each => AddressWords.Of(each) is [var only] && only == word) ?? word;
            var isLongEnough = letters.Length >= LeastPart || !System.Text.Ascii.IsValid(letters);
            return new Term(AddressText.Spaced(word), isLongEnough && !char.IsDigit(word[0]) ? letters : null);
        }

        public bool IsIn(AddressText text) => text.Has(Whole) || (Part is not null && text.HasPart(Part));

        public bool IsInId(string id) => Part is not null && id.Contains(Part, StringComparison.OrdinalIgnoreCase);
    }
}
