using Recovery.Domain;
using Recovery.History;

namespace Recovery.Ingest;

/// <summary>The records that utilities keep, as events.</summary>
internal sealed class OutageRecords
{
    private const string SavedErrors = "Snapshots that hold a server's error and no records, not read";

    private readonly string path;
    private readonly List<SourceFile> sources;
    private readonly Spelling spelling;
    private readonly RecordNotes notes;
    private readonly RecordFormat format;
    private readonly RecordClock clock;
    private readonly DateParser dates;

    /// <exception cref="InvalidInputException">They are no outage records, or leave something in doubt.</exception>
    public OutageRecords(string path, List<SourceFile> sources, LogOptions options, Flaws flaws)
    {
        this.path = path;
        this.sources = sources;
        spelling = options.Spelling;
        notes = new RecordNotes(flaws);
        format = new RecordFormat(sources, options, notes.Assumed.Add);
        if (format.WhyUntimed() is { } cause)
        {
            throw new InvalidInputException(path, cause);
        }

        clock = new RecordClock(format.Zone, options.RepeatedHour, notes);
        dates = new DateParser(spelling.DateOrder, CellsOf(Meaning.Start, Meaning.End, Meaning.Time));
        Events = format.IsRowPerOutage ? ReadOutages() : ReadSnapshots();
        if (!format.IsRowPerOutage)
        {
            flaws.Expect(Flaw.ChangedCustomerCounts);
        }
    }

    /// <summary>In the order of their times.</summary>
    public List<RecordEvent> Events { get; }

    public OutageRecordsSummary Describe()
    {
        var zone = $"Times with no offset are taken as {format.Zone.Id}. --time-zone changes that.";
        List<string> assumed = [.. format.InWords(), .. clock.HasAssumedZone ? new[] { zone } : [], .. notes.All];
        return new(format.Layout, format.Columns, notes.Rows, notes.LeftOut, assumed, format.WhyNoWhatIf);
    }

    private List<RecordEvent> ReadOutages()
    {
        var outages = new OutageRows(clock, notes, format.MinutesInUnit);
        foreach (var (_, tables) in Files(notes))
        {
            tables.ForEach(table => ReadRows(Bind(table), outages.Add, _ => { }));
        }

        return InOrder(outages.Events);
    }

    private List<RecordEvent> ReadSnapshots()
    {
        var series = new SnapshotSeries(clock, notes);
        foreach (var (number, (file, tables)) in Files(notes).Index())
        {
            var copy = format.IsTimedByFile && FileTime.IsMapsOwn(file) ? number : 0;
            var time = format.IsTimedByFile ? format.TimeOf(file) : null;
            if (time is { } taken)
            {
                series.AddTime(taken, file.Source.Name);
            }

            foreach (var table in tables.Select(Bind))
            {
                ReadRows(table, row => series.Add(row, time, copy), series.AddTimeOf);
                foreach (var record in table.Table.EmptyLists)
                {
                    AddEmptyList(series, new RecordRow(table, record));
                }
            }
        }

        return series.Times > 1
            ? InOrder(series.Events())
            : throw new InvalidInputException(path, string.Join(' ', notes.All.Prepend(RecordFormat.OneSnapshot)));
    }

    private void AddEmptyList(SnapshotSeries series, RecordRow around)
    {
        if (around.Bound.Table.Headings.Zip(around.Record.Cells, SavedError.IsShownBy).Contains(true))
        {
            notes.Count(SavedErrors, around.Bound.Table.Name);
        }
        else
        {
            series.AddTimeOf(around);
        }
    }

    private List<RecordEvent> InOrder(IEnumerable<RecordEvent> events)
    {
        var ordered = events.OrderBy(each => each.Time).ToList();
        if (ordered.Exists(each => each.Event is OutageReported))
        {
            return ordered;
        }

        var causes = notes.LeftOut.Select(cause => $"In {Words.Count(cause.Value, "row")} {cause.Key}. ");
        throw new InvalidInputException(
            path,
            $"No outage can be read. {string.Concat(causes)}{format.InWords().First()}"
        );
    }

    private void ReadRows(BoundTable table, Action<RecordRow> add, Action<RecordRow> passOver)
    {
        foreach (var row in table.Table.Rows.Select(record => new RecordRow(table, record)))
        {
            if (row.IsRemark)
            {
                notes.Count("Lines that were taken for remarks or totals, and not read", row.Where);
                passOver(row);
                continue;
            }

            // A row for each outage becomes a ticket, while most rows of snapshots repeat one.
            (format.IsRowPerOutage ? Limit.Rows : Limit.Snapshots).Check(++notes.Rows, path);
            if (row.IsBroken)
            {
                notes.LeaveOut(row.Where, "a quote or a separator is out of place");
                continue;
            }

            add(row);
        }
    }

    private BoundTable Bind(HeadedTable table)
    {
        Meaning[] numeric = [Meaning.Customers, Meaning.DurationMinutes, Meaning.Lat, Meaning.Lon];
        var numbers = new NumberParser(table.Table.Delimiter, spelling.DecimalMark, CellsOf([table], numeric));
        return new BoundTable(table.Table, table.Headings, new RecordCells(dates, numbers));
    }

    private IEnumerable<string> CellsOf(params Meaning[] meanings) =>
        CellsOf(Files(new RecordNotes(new Flaws())).SelectMany(file => file.Tables), meanings);

    private static IEnumerable<string> CellsOf(IEnumerable<HeadedTable> tables, Meaning[] meanings) =>
        from table in tables
        let columns = meanings
            .Where(table.Headings.ContainsKey)
            .Select(meaning => table.Table.IndexOf(table.Headings[meaning][0]))
            .ToList()
        from row in table.Table.Rows
        from column in columns
        where row.AreNumbers?.ElementAtOrDefault(column) != true
        select RecordCells.TextOf(row, column);

    /// <param name="told">Hears of each file and sheet that is not read.</param>
    private IEnumerable<(RecordFile File, List<HeadedTable> Tables)> Files(RecordNotes told)
    {
        foreach (var source in sources)
        {
            if (Open(source, told) is not { } file)
            {
                continue;
            }

            var tables = format.TablesIn(file);
            if (file.Json?.SaysError() == true && !tables.Exists(each => each.Table.Rows.Any()))
            {
                told.Count(SavedErrors, source.Name);
            }
            else if (tables.Count == 0 && file.Json?.SaysNone(format.Table.JsonPath) != true)
            {
                told.Count("Files with no such records, not read", source.Name);
            }
            else if (format.IsTimedByFile && format.TimeOf(file) is null)
            {
                told.Count("Files with no time, not read", source.Name);
            }
            else
            {
                var unread = file.SheetNames.Except(tables.Select(each => each.Table.Name)).ToList();
                unread.ForEach(sheet => told.Count("Sheets with other headings, not read", sheet));
                foreach (var renamed in tables.SelectMany(format.RenamedIn))
                {
                    told.Count($"Files that are read with {renamed}", source.Name);
                }

                yield return (file, tables);
            }
        }
    }

    /// <summary>Null for a file that is broken. The snapshot before it then holds for longer.</summary>
    private RecordFile? Open(SourceFile source, RecordNotes told)
    {
        try
        {
            return source == format.Largest.Source ? format.Largest : new RecordFile(source, spelling, _ => { });
        }
        catch (InvalidInputException error)
        {
            told.Count("Files that cannot be read", error.Message.TrimEnd('.'));
            return null;
        }
    }
}
