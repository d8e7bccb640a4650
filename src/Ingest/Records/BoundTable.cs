using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>A table with the place of each meaning in it, and the parsers of its cells.</summary>
internal sealed class BoundTable(RecordTable table, Dictionary<Meaning, string[]> headings, RecordCells cells)
{
    private static readonly Meaning[] OfSubject = [Meaning.Area, Meaning.Start, Meaning.Lat, Meaning.Lon];

    private readonly Dictionary<Meaning, int[]> places = headings.ToDictionary(
        meaning => meaning.Key,
        meaning => Array.ConvertAll(meaning.Value, table.IndexOf)
    );

    public RecordTable Table => table;

    public RecordCells Cells => cells;

    public RestoredMarks Restored { get; } = new(table);

    /// <summary>Is a whole number in the column of a time an hour?</summary>
    public bool CountsHours { get; } =
        headings.Any(each =>
            each is { Key: Meaning.Start or Meaning.End or Meaning.Time, Value: [_, var time] }
            && RecordHeadings.WordsOf(time).Split(' ').Contains("hour")
        );

    /// <summary>Is each row timed by its last change, so that it may have been saved many times?</summary>
    public bool IsTimedByUpdates { get; } =
        headings.TryGetValue(Meaning.Time, out var times) && RecordHeadings.IsLastUpdate(times[0]);

    /// <summary>The columns that say what a row is about, and not how that stands at some time.</summary>
    public int[] Subject =>
        field ??= [
            .. from heading in table.Headings.Index()
            where Array.Exists(OfSubject, meaning => RecordHeadings.Rank(heading.Item, meaning) is not null)
                || OfSubject.Any(meaning => PlacesOf(meaning).Contains(heading.Index))
            where !PlacesOf(Meaning.Customers).Contains(heading.Index) && !RecordHeadings.SaysOut(heading.Item)
            where RecordHeadings.Rank(heading.Item, Meaning.Time) is null
                || RecordHeadings.Rank(heading.Item, Meaning.Start) == 0
            select heading.Index,
        ];

    /// <summary>In minutes, for each column of a duration in parts. Unless they say, the last has minutes.</summary>
    public double[] UnitsOfParts { get; } = UnitsOf(headings.GetValueOrDefault(Meaning.DurationMinutes, []));

    /// <summary>A snapshot's rows all have one time, which is parsed once.</summary>
    public (string Text, WrittenTime? Time) LastTime { get; set; } = ("", null);

    public int[] PlacesOf(Meaning meaning) => places.GetValueOrDefault(meaning, []);

    private static double[] UnitsOf(string[] parts) =>
        [
            .. parts.Select((heading, index) =>
                RecordHeadings.MinutesInUnit(RecordHeadings.WordsOf(heading))
                ?? (parts.Length - index) switch
                {
                    1 => 1,
                    2 => 60,
                    _ => 1440,
                }
            ),
        ];
}
