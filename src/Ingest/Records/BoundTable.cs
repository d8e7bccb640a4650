using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>A table with the place of each meaning in it, and the parsers of its cells.</summary>
internal sealed class BoundTable(RecordTable table, Dictionary<Meaning, string[]> headings, RecordCells cells)
{
    private readonly Dictionary<Meaning, int[]> places = headings.ToDictionary(
        meaning => meaning.Key,
        meaning => Array.ConvertAll(meaning.Value, table.IndexOf)
    );

    public RecordTable Table => table;

    public RecordCells Cells => cells;

    /// <summary>Is a whole number in the column of a time an hour?</summary>
    public bool CountsHours { get; } =
        headings.Values.Any(each => each is [_, var time] && RecordHeadings.WordsOf(time).Split(' ').Contains("hour"));

    /// <summary>A snapshot's rows all have one time, which is parsed once.</summary>
    public (string Text, WrittenTime? Time) LastTime { get; set; } = ("", null);

    public int[] PlacesOf(Meaning meaning) => places.GetValueOrDefault(meaning, []);
}
