using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>
/// The records that utilities keep, as events. The largest file says how they are laid out, and all are read that way.
/// </summary>
internal sealed class OutageRecords
{
    private readonly string path;
    private readonly List<SourceFile> sources;
    private readonly LogOptions options;
    private readonly RecordNotes notes;
    private readonly ColumnChoice choice;
    private readonly RecordFile largest;
    private readonly ColumnGuess guess;
    private readonly Dictionary<Meaning, string[]> headings;
    private readonly RecordClock clock;
    private readonly DateParser dates;

    /// <summary>Is each file one snapshot?</summary>
    private readonly bool isTimedByFile;

    /// <exception cref="InvalidInputException">They are no outage records, or leave something in doubt.</exception>
    public OutageRecords(string path, List<SourceFile> sources, LogOptions options, Flaws flaws)
    {
        this.path = path;
        this.sources = sources;
        this.options = options;
        notes = new RecordNotes(flaws);
        choice = new ColumnChoice(options.Columns);
        (largest, guess) = LargestWithRecords();
        headings = guess.Headings;
        isTimedByFile = IsTimedByFile();
        if (isTimedByFile)
        {
            Meaning[] unused = [Meaning.Start, Meaning.End, Meaning.DurationMinutes, Meaning.Time];
            Array.ForEach(unused, meaning => headings.Remove(meaning));
        }

        // Counties of two states may have one name.
        var state = guess.Table.IndexOf("state");
        if (!choice.Has(Meaning.Area) && !IsRowPerOutage && state >= 0 && headings.GetValueOrDefault(Meaning.Area) is [var area] && area != guess.Table.Headings[state])
        {
            headings[Meaning.Area] = [area, guess.Table.Headings[state]];
        }

        clock = new RecordClock(ZoneOfTimes(), options.RepeatedHour, notes);
        dates = new DateParser(options.Spelling.DateOrder, CellsOf(Meaning.Start, Meaning.End, Meaning.Time));
        Events = IsRowPerOutage ? ReadOutages() : ReadSnapshots();
        if (!IsRowPerOutage)
        {
            flaws.Expect(Flaw.ChangedCustomerCounts);
        }
    }

    /// <summary>In the order of their times.</summary>
    public List<RecordEvent> Events { get; }

    private bool IsRowPerOutage => guess.IsRowPerOutage && !isTimedByFile;

    private bool IsEagleI => guess.Table.IndexOf("run_start_time") >= 0 && guess.Table.IndexOf("fips_code") >= 0;

    private bool IsOe417 => guess.Table.IndexOf("NERC Region") >= 0 && guess.Table.IndexOf("Area Affected") >= 0;

    private RecordLayout Layout =>
        (IsRowPerOutage, headings.ContainsKey(Meaning.Id)) switch
        {
            (true, _) => RecordLayout.RowPerOutage,
            (false, true) => RecordLayout.SnapshotsByOutage,
            (false, false) => RecordLayout.SnapshotsByArea,
        };

    public RecordsRead Describe()
    {
        var columns = headings
            .OrderBy(meaning => meaning.Key)
            .ToDictionary(meaning => Words.Keyword(meaning.Key), meaning => string.Join('+', meaning.Value));
        var layout = IsRowPerOutage
            ? $"a row for each outage{(IsOe417 ? ", as in OE-417" : "")}"
            : $"snapshots{(IsEagleI ? ", as in EAGLE-I" : "")}, each of which holds until the next";
        var named = string.Join(", ", columns.Select(column => $"{column.Key}={Words.Quote(column.Value)}"));
        string?[] first =
        [
            $"Read as {layout}, with {named}. --column MEANING=HEADING changes that.",
            guess.Table.JsonPath is { Length: > 0 } list ? $"The records are those under {Words.Quote(list)}." : null,
            isTimedByFile ? "Each file is a snapshot, timed by its name or by a time that stands beside its records." : null,
            clock.HasAssumedZone ? $"Times with no offset are taken as {clock.Zone.Id}. --time-zone changes that." : null,
        ];
        return new RecordsRead(Layout, columns, notes.Rows, notes.LeftOut, [.. first.OfType<string>(), .. notes.All], WhyNoWhatIf());
    }

    private string? WhyNoWhatIf()
    {
        if (Layout == RecordLayout.SnapshotsByArea)
        {
            return "These are counts by area. They do not show the jobs behind them, so no crew can be sent to one. "
                + "If a column names each outage, set --column id=HEADING.";
        }

        return IsOe417 ? "Each row of OE-417 is a whole disturbance with many repairs, and no job for a crew." : null;
    }

    /// <summary>A folder may hold a large file of another kind, or one that was saved in part.</summary>
    private (RecordFile, ColumnGuess) LargestWithRecords()
    {
        const int MaxTried = 5;
        var errors = new List<InvalidInputException>();
        foreach (var source in sources.OrderByDescending(source => source.Length).Take(MaxTried))
        {
            try
            {
                var file = new RecordFile(source, options.Spelling, notes.Assumed.Add);
                return (file, choice.BestIn(file));
            }
            catch (InvalidInputException error)
            {
                errors.Add(error);
            }
        }

        throw errors[0];
    }

    private bool IsTimedByFile()
    {
        var chosen = ChosenTime();
        var isOfOutages = choice.Has(Meaning.End) || choice.Has(Meaning.DurationMinutes);
        if (sources.Count == 1 || isOfOutages || FileTime.Of(largest, chosen) is null)
        {
            return false;
        }

        // A map gives each outage times of its own, such as its last update, which are not the snapshot's.
        return largest.Json is not null || !(guess.IsRowPerOutage || guess.Has(Meaning.Time));
    }

    private string? ChosenTime() => choice.Has(Meaning.Time) ? guess.Headings[Meaning.Time][0] : null;

    private TimeZoneInfo ZoneOfTimes()
    {
        var saysUtc = new[] { Meaning.Start, Meaning.Time }
            .SelectMany(meaning => headings.GetValueOrDefault(meaning, []))
            .Any(heading => RecordHeadings.WordsOf(heading).Split(' ').Intersect(["utc", "gmt"]).Any());
        var ofCase = IsEagleI ? null : options.Case?.Settings.TimeZone;
        return (saysUtc ? null : options.TimeZone ?? ofCase) ?? TimeZoneInfo.Utc;
    }

    private List<RecordEvent> ReadOutages()
    {
        var outages = new OutageRows(clock, notes, MinutesInUnit());
        foreach (var (_, tables) in Files(notes))
        {
            tables.ForEach(table => ReadRows(Bind(table), outages.Add));
        }

        return InOrder(outages.Events);
    }

    private double MinutesInUnit()
    {
        if (choice.Has(Meaning.DurationMinutes) || headings.GetValueOrDefault(Meaning.DurationMinutes) is not [var heading])
        {
            return 1;
        }

        var unit = RecordHeadings.MinutesInUnit(RecordHeadings.WordsOf(heading));
        if (unit is null && headings.ContainsKey(Meaning.End))
        {
            // Better to leave out a row with no end than to guess its length.
            headings.Remove(Meaning.DurationMinutes);
        }
        else if (unit is null)
        {
            notes.Assumed.Add($"A bare number in {Words.Quote(heading)} is taken as minutes. For hours, put 'hours' in the heading.");
        }

        return unit ?? 1;
    }

    private List<RecordEvent> ReadSnapshots()
    {
        if (!isTimedByFile && !headings.ContainsKey(Meaning.Time))
        {
            throw new InvalidInputException(path, WhyUntimed());
        }

        var series = new SnapshotSeries(clock, notes);
        foreach (var (file, tables) in Files(notes))
        {
            var time = isTimedByFile ? FileTime.Of(file, ChosenTime()) : null;
            if (time is { } taken)
            {
                series.AddTime(taken, file.Source.Name);
            }

            foreach (var table in tables.Select(Bind))
            {
                ReadRows(table, row => series.Add(row, time));
                var empty = table.Table.EmptyLists.Select(record => new RecordRow(table, record).Time(Meaning.Time));
                empty.OfType<WrittenTime>().ToList().ForEach(each => series.AddTime(each, table.Table.Name));
            }
        }

        return series.Times > 1
            ? InOrder(series.Events())
            : throw new InvalidInputException(
                path,
                "This is one snapshot, which does not say how long anybody was out. Name a folder of them. "
                    + "If it has a row for each outage, set --column start=HEADING and --column end=HEADING."
            );
    }

    private string WhyUntimed()
    {
        var cure = (sources.Count > 1, guess.HasStart) switch
        {
            (true, _) => "No time was found for the snapshots. Put it in each file's name, as in 2027-03-01T08-15.json, or set --column time=HEADING.",
            (_, true) => "No column has the end of an outage. Set --column end=HEADING or duration_minutes=HEADING. If this is one snapshot of a map, name a folder of them.",
            _ => "No column has a time. Set --column time=HEADING for snapshots, or start=HEADING and end=HEADING for a row for each outage.",
        };
        return $"{cure} The headings are: {string.Join(", ", guess.Table.Headings.Take(60).Select(Words.Quote))}.";
    }

    private List<RecordEvent> InOrder(IEnumerable<RecordEvent> events)
    {
        var ordered = events.OrderBy(each => each.Time).ToList();
        if (ordered.Exists(each => each.Event is OutageReported))
        {
            return ordered;
        }

        var causes = notes.LeftOut.Select(cause => $"In {Words.Count(cause.Value, "row")} {cause.Key}. ");
        throw new InvalidInputException(path, $"No outage can be read. {string.Concat(causes)}{Describe().Assumed[0]}");
    }

    private void ReadRows(BoundTable table, Action<RecordRow> add)
    {
        foreach (var row in table.Table.Rows.Select(record => new RecordRow(table, record)))
        {
            if (row.IsRemark)
            {
                notes.Count("Lines that were taken for remarks or totals, and not read", row.Where);
                continue;
            }

            notes.Rows++;
            if (row.IsBroken)
            {
                notes.LeaveOut(row.Where, "a quote or a separator is out of place");
                continue;
            }

            add(row);
        }
    }

    private BoundTable Bind(RecordTable table)
    {
        Meaning[] numeric = [Meaning.Customers, Meaning.DurationMinutes, Meaning.Lat, Meaning.Lon];
        var numbers = new NumberParser(table.Delimiter, options.Spelling.DecimalMark, CellsOf([table], numeric));
        return new BoundTable(table, headings, new RecordCells(dates, numbers));
    }

    private IEnumerable<string> CellsOf(params Meaning[] meanings) =>
        CellsOf(Files(new RecordNotes(new Flaws())).SelectMany(file => file.Tables), meanings);

    private IEnumerable<string> CellsOf(IEnumerable<RecordTable> tables, Meaning[] meanings) =>
        from table in tables
        let columns = meanings.Where(headings.ContainsKey).Select(meaning => table.IndexOf(headings[meaning][0])).ToList()
        from row in table.Rows
        from column in columns
        where row.AreNumbers?.ElementAtOrDefault(column) != true
        select RecordCells.TextOf(row, column);

    /// <param name="told">Hears of each file and sheet that is not read.</param>
    private IEnumerable<(RecordFile File, List<RecordTable> Tables)> Files(RecordNotes told)
    {
        Meaning[] needed = [Meaning.Customers, Meaning.Start, Meaning.Time];
        var names = needed.SelectMany(meaning => headings.GetValueOrDefault(meaning, [])).ToList();
        foreach (var source in sources)
        {
            if (Open(source, told) is not { } file)
            {
                continue;
            }

            var tables = file.TablesLike(guess.Table, names);
            if (tables.Count == 0 && file.Json?.HasEmptyList != true)
            {
                told.Count("Files with no such records, not read", source.Name);
            }
            else if (isTimedByFile && FileTime.Of(file, ChosenTime()) is null)
            {
                told.Count("Files with no time, not read", source.Name);
            }
            else
            {
                var unread = file.SheetNames.Except(tables.Select(table => table.Name)).ToList();
                unread.ForEach(sheet => told.Count("Sheets with other headings, not read", sheet));
                yield return (file, tables);
            }
        }
    }

    /// <summary>Null for a file that is broken. The snapshot before it then holds for longer.</summary>
    private RecordFile? Open(SourceFile source, RecordNotes told)
    {
        try
        {
            return source == largest.Source ? largest : new RecordFile(source, options.Spelling, _ => { });
        }
        catch (InvalidInputException error)
        {
            told.Count("Files that cannot be read", error.Message.TrimEnd('.'));
            return null;
        }
    }
}
