namespace Recovery.Ingest;

/// <summary>
/// Finds the columns of a table of outage records. A heading proposes a meaning, and the first rows must bear it out.
/// </summary>
internal sealed class ColumnGuess
{
    private const int SampleRows = 2000;

    /// <summary>Enough cells of a column to tell what it holds.</summary>
    private const int CellsTried = 100;

    private const int AnyYear = 2000;

    private readonly RecordTable table;
    private readonly List<CsvRecord> sample;
    private readonly RecordCells cells;
    private readonly Dictionary<Meaning, int[]> found;
    private readonly Dictionary<int, Content> contents = [];

    /// <param name="chosen">The user's choices, by their places in the table.</param>
    public ColumnGuess(RecordTable table, Dictionary<Meaning, int[]> chosen)
    {
        this.table = table;
        sample = [.. table.Rows.Take(SampleRows)];
        cells = new RecordCells(new DateParser(null, []), new NumberParser(table.Delimiter, DecimalMark.Point, []));
        found = new(chosen);
        Find(Meaning.Id, () => BestId(rank => rank < RecordHeadings.RankOfAnyId, _ => true));
        Find(Meaning.Area, () => Best(Meaning.Area, column => Holds(column, (_, _) => true)));
        Find(Meaning.Id, () => BestId(rank => rank == RecordHeadings.RankOfAnyId, TellsRowsApart));
        Find(Meaning.Id, () => BestId(rank => rank == RecordHeadings.RankOfRowIds, IsIdOfOutages));
        Find(Meaning.Customers, BestCount);
        Find(Meaning.Lat, () => Best(Meaning.Lat, column => Holds(column, IsDegrees)));
        Find(Meaning.Lon, () => Best(Meaning.Lon, column => Holds(column, IsDegrees)));

        Meaning[] ofOutages = [Meaning.Start, Meaning.End, Meaning.DurationMinutes];
        if (!chosen.ContainsKey(Meaning.Time) || ofOutages.Any(chosen.ContainsKey))
        {
            Find(Meaning.Start, () => BestTime(Meaning.Start));
            if (!chosen.ContainsKey(Meaning.DurationMinutes))
            {
                Find(Meaning.End, () => BestTime(Meaning.End));
            }

            Find(Meaning.DurationMinutes, BestDuration);
        }

        // A date alone says less of the end than a duration does.
        var isRough = found.GetValueOrDefault(Meaning.End) is [var end] && ContentOf(end) == Content.Date;
        if (isRough && Has(Meaning.DurationMinutes) && !chosen.ContainsKey(Meaning.End))
        {
            found.Remove(Meaning.End);
        }

        var hasLengths = found.ContainsKey(Meaning.End) || found.ContainsKey(Meaning.DurationMinutes);
        IsRowPerOutage =
            found.ContainsKey(Meaning.Start) && hasLengths && (ofOutages.Any(chosen.ContainsKey) || !RepeatsOutages());
        HasStart = found.ContainsKey(Meaning.Start);
        if (!IsRowPerOutage)
        {
            var start = found.GetValueOrDefault(Meaning.Start, []);
            var hasUnreadEnd = !hasLengths && Candidates(Meaning.End).Exists(each => each.Rank == 0);
            Array.ForEach(ofOutages, meaning => found.Remove(meaning));

            // The starts of outages whose ends cannot be read are no times of snapshots.
            Find(Meaning.Time, () =>
                BestTime(Meaning.Time) is { } time && !(hasUnreadEnd && start.Contains(time[0])) ? time : null
            );
        }
    }

    private enum Content
    {
        Other,
        Date,
        TimeOfDay,
        DateAndTime,
    }

    public RecordTable Table => table;

    /// <summary>One column for each meaning, or a date's and a time's.</summary>
    public Dictionary<Meaning, string[]> Headings =>
        found.ToDictionary(each => each.Key, each => Array.ConvertAll(each.Value, column => table.Headings[column]));

    /// <summary>If not, it is snapshots or no records at all.</summary>
    public bool IsRowPerOutage { get; }

    public bool HasStart { get; }

    /// <summary>The other columns that count customers who are out.</summary>
    public List<string> OtherCounts =>
        [
            .. from each in Candidates(Meaning.Customers)
            where RecordHeadings.SaysOut(table.Headings[each.Column])
            where IsOwn(each.Column) && Holds(each.Column, IsCount)
            select table.Headings[each.Column],
        ];

    public int Count => found.Count;

    public bool Has(Meaning meaning) => found.ContainsKey(meaning);

    private void Find(Meaning meaning, Func<int[]?> guess)
    {
        if (!found.ContainsKey(meaning) && guess() is { } columns)
        {
            found[meaning] = columns;
        }
    }

    /// <summary>
    /// Snapshots of outages may have their starts and ends too, but they list each outage again and again.
    /// </summary>
    private bool RepeatsOutages()
    {
        var times = Candidates(Meaning.Time).FindAll(each =>
            each.Rank < RecordHeadings.RankOfUpdates && ContentOf(each.Column) == Content.DateAndTime
        );
        if (times is not [var (time, _), ..] || !found.TryGetValue(Meaning.Id, out var id))
        {
            return false;
        }

        return Groups([.. id, .. found[Meaning.Start]]).Any(outage => Varies(outage, time));
    }

    private int[]? BestId(Func<int, bool> hasRank, Func<int, bool> fits) =>
        Candidates(Meaning.Id)
            .Where(each => hasRank(each.Rank) && IsOwn(each.Column) && fits(each.Column))
            .Select(each => new[] { each.Column })
            .FirstOrDefault();

    /// <summary>Do most rows of one time differ in it? A map may draw some outages as several shapes.</summary>
    private bool TellsRowsApart(int column) =>
        Holds(column, (_, _) => true)
        && 2 * Groups([column, .. Candidates(Meaning.Time).Take(1).Select(each => each.Column)]).Count() > sample.Count;

    /// <summary>A layer with one row for each area numbers its rows too.</summary>
    private bool IsIdOfOutages(int column) =>
        TellsRowsApart(column)
        && (!found.TryGetValue(Meaning.Area, out var area) || Groups(area).Any(rows => Varies(rows, column)));

    /// <summary>
    /// Days, hours and minutes are parts of one duration if they are whole, and none reaches the unit before it.
    /// </summary>
    private int[]? BestDuration()
    {
        var columns = Candidates(Meaning.DurationMinutes)
            .Select(each => each.Column)
            .Where(column => Holds(column, IsDuration))
            .ToList();
        var parts = columns
            .Select(column => (Column: column, Unit: RecordHeadings.MinutesInUnit(WordsOf(column))))
            .Where(part => part.Unit is not null)
            .OrderByDescending(part => part.Unit)
            .ToList();
        bool AreParts((int Column, double? Unit) large, (int Column, double? Unit) small) =>
            large.Unit > small.Unit
            && sample.TrueForAll(row =>
                (cells.Number(row, large.Column) ?? 0) % 1 == 0
                && (cells.Number(row, small.Column) ?? 0) * small.Unit < large.Unit
            );

        return parts.Count > 1 && parts.Zip(parts.Skip(1), AreParts).All(are => are)
            ? [.. parts.Select(part => part.Column)]
            : columns.Select(column => new[] { column }).FirstOrDefault();
    }

    /// <summary>A count that never changes in any area, beside one that does, is of the customers served.</summary>
    private int[]? BestCount()
    {
        var counts = Candidates(Meaning.Customers).FindAll(each => IsOwn(each.Column) && Holds(each.Column, IsCount));
        var areas = Groups(found.GetValueOrDefault(Meaning.Area, [])).ToList();
        var best = counts.OrderBy(each => each.Rank > 1 && !areas.Exists(area => Varies(area, each.Column)));
        return best.Select(each => WithOtherNames(each.Column)).FirstOrDefault();
    }

    /// <summary>A count that was renamed within a file has two columns, and no row fills both.</summary>
    private int[] WithOtherNames(int count)
    {
        static bool Fills(CsvRecord row, int column) => !RecordCells.IsBlank(RecordCells.TextOf(row, column));

        var others =
            from other in Candidates(Meaning.Customers).Select(each => each.Column)
            where other != count && IsOwn(other) && RecordHeadings.NamesCustomers(table.Headings[other])
            where !table.Rows.Any(row => Fills(row, count) && Fills(row, other))
            where table.Rows.Any(row => cells.Customers(row, other) is not null)
            select other;
        return [count, .. others.Take(1)];
    }

    private IEnumerable<IEnumerable<CsvRecord>> Groups(int[] columns) =>
        sample.GroupBy(row => string.Join('\n', columns.Select(column => RecordCells.TextOf(row, column))));

    private static bool Varies(IEnumerable<CsvRecord> rows, int column) =>
        rows.DistinctBy(row => RecordCells.TextOf(row, column)).Skip(1).Any();

    private List<(int Column, int Rank)> Candidates(Meaning meaning) =>
        [
            .. from heading in table.Headings.Index()
            where !found.Values.Any(columns => columns.Contains(heading.Index))
            let rank = RecordHeadings.Rank(heading.Item, meaning)
            where rank is not null
            orderby rank, !IsOwn(heading.Index)
            select (heading.Index, rank.Value),
        ];

    private int[]? Best(Meaning meaning, Func<int, bool> fits) =>
        Candidates(meaning).Select(each => each.Column).Where(fits).Select(column => new[] { column }).FirstOrDefault();

    private int[]? BestTime(Meaning meaning)
    {
        var candidates = Candidates(meaning)
            .Where(each => ContentOf(each.Column) != Content.Other && (meaning == Meaning.Time || IsOwn(each.Column)))
            .OrderBy(each => (each.Rank, ContentOf(each.Column) != Content.DateAndTime))
            .ToList();
        if (candidates is not [var (best, rank), ..])
        {
            return null;
        }

        IEnumerable<int> With(Content content, int mostRank) =>
            candidates
                .Where(each => each.Rank <= mostRank && ContentOf(each.Column) == content)
                .Select(each => each.Column);
        IEnumerable<int> Beside(int column, Content content) =>
            column >= 0 && column < table.Headings.Length && ContentOf(column) == content ? [column] : [];

        switch (ContentOf(best))
        {
            case Content.Date:
                var times = With(Content.TimeOfDay, rank).Concat(Beside(best + 1, Content.TimeOfDay));
                return [best, .. times.Take(1).SelectMany(WithMinute)];
            case Content.TimeOfDay:
                // An end with no date of its own is on the day of the start.
                var dates = With(Content.Date, int.MaxValue)
                    .Concat(Beside(best - 1, Content.Date))
                    .Concat(found.GetValueOrDefault(Meaning.Start, []).Take(1));
                return dates.Select(date => WithMinute(best).Prepend(date).ToArray()).FirstOrDefault();
            default:
                return [best];
        }
    }

    /// <summary>The column of a time of day, and that of its minute if it has only the hour.</summary>
    private int[] WithMinute(int column)
    {
        var words = WordsOf(column);
        var hasMinute =
            words.EndsWith("hour", StringComparison.Ordinal)
            && column + 1 < table.Headings.Length
            && WordsOf(column + 1) is var next
            && (next == $"{words[..^4]}minute" || next == $"{words[..^4]}min");
        return hasMinute ? [column, column + 1] : [column];
    }

    private string WordsOf(int column) => RecordHeadings.WordsOf(table.Headings[column]);

    private Content ContentOf(int column)
    {
        if (!contents.TryGetValue(column, out var content))
        {
            content = Classify(column);
            contents[column] = content;
        }

        return content;
    }

    private Content Classify(int column)
    {
        var words = WordsOf(column);
        if (Holds(column, (row, _) => cells.Time(RecordCells.TextOf(row, column), AnyYear) is not null))
        {
            var hasClock = sample.Exists(row =>
                cells.Time(RecordCells.TextOf(row, column), AnyYear)?.Clock.TimeOfDay.Ticks > 0
            );
            return hasClock ? Content.DateAndTime : Content.Date;
        }

        // A bare number is a time of day only where the heading says so.
        var isHour = words.Split(' ')[^1] == "hour";
        var saysSo = isHour || words.Contains("time", StringComparison.Ordinal);
        bool IsTimeOfDay(CsvRecord row, int _) =>
            RecordCells.TextOf(row, column) is var text
            && (saysSo || text.Contains(':', StringComparison.Ordinal))
            && RecordCells.TimeOfDay(text, countsHours: isHour) is not null;
        return Holds(column, IsTimeOfDay) ? Content.TimeOfDay : Content.Other;
    }

    /// <summary>Do a third of the cells that say anything pass? The others may be notes, or slips.</summary>
    private bool Holds(int column, Func<CsvRecord, int, bool> test)
    {
        var filled = sample
            .Where(row => !RecordCells.IsBlank(RecordCells.TextOf(row, column)))
            .Take(CellsTried)
            .ToList();
        return filled.Count > 0 && 3 * filled.Count(row => test(row, column)) >= filled.Count;
    }

    private bool IsOwn(int column) => !table.Inherited.Contains(table.Headings[column]);

    private bool IsCount(CsvRecord row, int column) =>
        (cells.Number(row, column) ?? cells.Customers(row, column)) is not null;

    private bool IsDegrees(CsvRecord row, int column) =>
        cells.Number(row, column) is >= -180 and <= 180 || NumberParser.IsAmbiguous(RecordCells.TextOf(row, column));

    private bool IsDuration(CsvRecord row, int column) => cells.Minutes(row, column, 1) is not null;
}
