using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>What <c>--column</c> says, and the table of a file that it and the usual headings fit best.</summary>
internal sealed class ColumnChoice
{
    private const string Option = "--column";

    private static readonly Dictionary<string, Meaning> Meanings = Enum.GetValues<Meaning>()
        .ToDictionary(Words.Keyword);

    private readonly Dictionary<Meaning, string> chosen = [];

    /// <exception cref="InvalidInputException">A meaning is not known.</exception>
    public ColumnChoice(IReadOnlyDictionary<string, string> headings)
    {
        foreach (var (name, heading) in headings)
        {
            if (!Meanings.TryGetValue(name, out var meaning))
            {
                throw new InvalidInputException(
                    Option,
                    $"{Words.Quote(name)} is not a meaning. {Words.Suggest(name, Meanings.Keys)}"
                );
            }

            chosen[meaning] = heading;
        }

        if (Has(Meaning.Time) && (Has(Meaning.End) || Has(Meaning.DurationMinutes)))
        {
            throw new InvalidInputException(
                Option,
                "time is for snapshots, and end and duration_minutes for a row for each outage. Give one or the other."
            );
        }
    }

    public bool Has(Meaning meaning) => chosen.ContainsKey(meaning);

    /// <exception cref="InvalidInputException">No table has the chosen headings and a count of customers.</exception>
    public ColumnGuess BestIn(RecordFile file)
    {
        var tables = file.Candidates.ToList();
        var guesses =
            from table in tables
            let places = PlacesIn(table)
            where places is not null
            where
                Has(Meaning.Customers) || table.Headings.Any(each => RecordHeadings.Rank(each, Meaning.Customers) >= 0)
            select new ColumnGuess(table, places);
        return guesses
                .Where(guess => guess.Has(Meaning.Customers))
                .OrderByDescending(guess => guess.IsRowPerOutage || guess.Has(Meaning.Time) || file.Json is not null)
                .ThenByDescending(guess => file.Json is null ? guess.Count : 0)
                .FirstOrDefault() ?? throw NothingFits(file.Source.Name, tables);
    }

    /// <summary>Null if a chosen heading is not there.</summary>
    private Dictionary<Meaning, int[]>? PlacesIn(RecordTable table)
    {
        var places = chosen.ToDictionary(choice => choice.Key, choice => PlacesOf(choice.Key, choice.Value, table));
        return places.Values.Any(columns => columns.Contains(-1)) ? null : places;
    }

    /// <summary>A heading may have a plus sign of its own.</summary>
    private static int[] PlacesOf(Meaning meaning, string heading, RecordTable table) =>
        table.IndexOf(heading) < 0 && meaning is not (Meaning.Lat or Meaning.Lon)
            ? [.. heading.Split('+', 3, StringSplitOptions.TrimEntries).Select(table.IndexOf)]
            : [table.IndexOf(heading)];

    private InvalidInputException NothingFits(string name, List<RecordTable> tables)
    {
        if (tables.MaxBy(table => table.Headings.Count(heading => heading.Any(char.IsLetter))) is not { } likeliest)
        {
            return new InvalidInputException(name, "The file holds no records.");
        }

        var missing = chosen.Where(choice => PlacesOf(choice.Key, choice.Value, likeliest).Contains(-1)).ToList();
        var counts = Array.Find(likeliest.Headings, heading => RecordHeadings.Rank(heading, Meaning.Customers) >= 0);
        var cause = (missing, counts) switch
        {
            ([var first, ..], _) => $"No column is headed {Words.Quote(first.Value)}.",
            _ when likeliest.JsonPath is not null && !likeliest.Rows.Any() =>
                "No list holds records with named members. Save them as objects, or as CSV with headings.",
            _ when !likeliest.Rows.Any() => "There are no rows below the headings.",
            (_, not null) => $"The column {Words.Quote(counts)} holds no counts. Set {Option} customers=HEADING.",
            _ => "This is no log of events, as it has no column 'type', and no column has a count of customers. "
                + $"If one does, set {Option} customers=HEADING.",
        };
        return new InvalidInputException(name, $"{cause} {likeliest.HeadingsInWords}");
    }
}
