using System.Runtime.CompilerServices;

namespace Recovery.Projections;

/// <summary>An address, a note or an area's name, made ready to be searched.</summary>
internal sealed class AddressText
{
    /// <summary>A state shares its texts with the next, so each is taken apart once.</summary>
    private static readonly ConditionalWeakTable<string, AddressText> Known = [];

    private static readonly AddressText Empty = new("");

    private readonly string folded;

    /// <summary>Its <see cref="AddressWords"/>, each between spaces.</summary>
    private readonly string spaced;

    private AddressText(string text)
    {
        folded = AddressWords.Fold(text);
        var words = AddressWords.Of(folded);
        spaced = Spaced(words);
        HouseNumber = Array.Find(words, AddressWords.IsNumber);
        Unit = Array.Find(words, AddressWords.IsUnit);
    }

    public string? HouseNumber { get; }

    public string? Unit { get; }

    public string[] Words => spaced.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    public static AddressText Of(string? text) => text is null ? Empty : Known.GetValue(text, key => new(key));

    public static string Spaced(params IEnumerable<string> words) => $" {string.Join(' ', words)} ";

    /// <param name="run">Whole words that follow one another, from <see cref="Spaced"/>.</param>
    public bool Has(string run) => spaced.Contains(run, StringComparison.Ordinal);

    public bool HasPart(string letters) => folded.Contains(letters, StringComparison.Ordinal);
}
