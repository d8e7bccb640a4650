using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>
/// Counts of customers out at each time, as tickets that open, change and end. A count holds until the next time of
/// the whole series, and an area or outage with no row at that time has nobody out.
/// </summary>
internal sealed class SnapshotSeries(RecordClock clock, RecordNotes notes)
{
    private const string Everywhere = "all";

    private readonly SortedDictionary<DateTimeOffset, Dictionary<string, Count>> snapshots = [];

    /// <summary>The customers of each row that has been added to a count, other than its first, by a hash.</summary>
    private readonly Dictionary<(Dictionary<string, Count> Snapshot, string Key, int Row), double> laterRows = [];

    /// <summary>The rows that have no count.</summary>
    private readonly List<Blank> blanks = [];

    public int Times => snapshots.Count;

    /// <summary>A snapshot that may have no rows.</summary>
    public void AddTime(WrittenTime time, string where) => At(clock.In(time, () => where));

    /// <summary>A row with no count of its own, such as a total, still shows that a snapshot was taken.</summary>
    public void AddTimeOf(RecordRow row)
    {
        if (row.Time(Meaning.Time) is { } time)
        {
            AddTime(time, row.Where);
        }
    }

    /// <param name="timeOfFile">Null where each row has its own.</param>
    /// <param name="copy">Differs between files that may be one snapshot saved again. The later one holds.</param>
    public void Add(RecordRow row, WrittenTime? timeOfFile, int copy)
    {
        if ((timeOfFile ?? row.Time(Meaning.Time)) is not { } written)
        {
            notes.LeaveOut(row.Where, "the time is unknown", row.Text(Meaning.Time));
            return;
        }

        var id = row.Name(Meaning.Id);
        var key = id ?? row.Name(Meaning.Area) ?? Everywhere;
        var time = clock.In(written, () => row.Where);
        if (timeOfFile is null && At(time).ContainsKey(key) && clock.IsRepeated(written))
        {
            time = clock.In(written, () => row.Where, isSecond: true);
        }

        var counts = At(time);

        var stated = row.Customers(notes);
        if (stated != 0 && IsRestored(row, time))
        {
            notes.Count("Rows that are marked as restored, and count for nobody", row.Where);
            return;
        }

        if (stated is not { } customers)
        {
            blanks.Add(new Blank(time, key, id is null, row.Where, row.Text(Meaning.Customers)));
            return;
        }

        var content = HashCode.Combine(copy, ContentOf(row, id, customers));
        if (!counts.TryGetValue(key, out var known) || known.Copy != copy)
        {
            counts[key] = new Count(row.ToTicket(key, customers, notes), row.Record.Line, content, customers, copy);
            NoteRepeatIf(known.Ticket is not null, row);
            return;
        }

        var replaced = known.OfFirstRow;
        var isFirst = known.FirstRow == content;
        NoteRepeatIf(isFirst || laterRows.TryGetValue((counts, key, content), out replaced), row);
        if (!isFirst)
        {
            laterRows[(counts, key, content)] = customers;
        }

        counts[key] = known with
        {
            Ticket = known.Ticket with { Customers = known.Ticket.Customers + (customers - replaced) },
            OfFirstRow = isFirst ? customers : known.OfFirstRow,
        };
    }

    public IEnumerable<RecordEvent> Events()
    {
        FillBlanks();
        var last = new Dictionary<string, Count>();
        double OutIn(Dictionary<string, Count> counts, string key) =>
            counts.GetValueOrDefault(key).Ticket?.Customers ?? 0;

        yield return new RecordEvent(snapshots.Keys.First(), 0, new ClockAdvanced());
        foreach (var (time, counts) in snapshots)
        {
            foreach (var (key, count) in counts)
            {
                if (count.Ticket.Customers > 0 && count.Ticket.Customers != OutIn(last, key))
                {
                    yield return new RecordEvent(time, count.Line, new OutageReported(count.Ticket));
                }
            }

            foreach (var (key, count) in last)
            {
                if (count.Ticket.Customers > 0 && OutIn(counts, key) == 0)
                {
                    yield return new RecordEvent(time, count.Line, new RepairCompleted(count.Ticket.Component));
                }
            }

            last = counts;
        }

        yield return new RecordEvent(snapshots.Keys.Last(), 0, new ClockAdvanced());
    }

    /// <summary>
    /// Equal for rows of which only the last counts. A map may draw one outage as several shapes, each with the whole
    /// count.
    /// </summary>
    private static string ContentOf(RecordRow row, string? id, double customers) =>
        (id, row.Bound.IsTimedByUpdates) switch
        {
            (null, false) => row.Content,
            (null, true) => row.Subject,
            (_, false) => $"{row.Text(Meaning.Area)} {customers}",
            (_, true) => row.Text(Meaning.Area),
        };

    private void NoteRepeatIf(bool isRepeat, RecordRow row)
    {
        if (isRepeat)
        {
            notes.Count("Rows that repeat another of the same time, counted once", row.Where);
        }
    }

    private bool IsRestored(RecordRow row, DateTimeOffset time) =>
        row.Bound.Restored.Show(
            row.Record,
            text => row.Bound.Cells.Time(text) is { } end && clock.In(end, () => row.Where) <= time
        );

    /// <summary>
    /// What is still listed is still out, so a blank keeps the count before it. But a table of areas that has a blank
    /// from the start, and never a zero, leaves a count blank to say that nobody is out.
    /// </summary>
    private void FillBlanks()
    {
        if (blanks.Count == 0)
        {
            return;
        }

        var earlier = snapshots.Keys.Skip(1).Zip(snapshots.Values).ToDictionary();
        var blankIsNone =
            blanks.Exists(blank => blank.IsArea && !earlier.ContainsKey(blank.Time))
            && !snapshots.Values.Any(counts => counts.Values.Any(count => count.Ticket.Customers == 0));
        foreach (var (time, key, isArea, where, text) in blanks.OrderBy(blank => blank.Time))
        {
            if (
                !(isArea && blankIsNone)
                && earlier.TryGetValue(time, out var before)
                && before.TryGetValue(key, out var count)
                && snapshots[time].TryAdd(key, count)
            )
            {
                notes.Count("Rows with no count, which keep that of the snapshot before", where);
            }
            else
            {
                notes.LeaveOut(where, "the count is unknown", text);
            }
        }
    }

    private Dictionary<string, Count> At(DateTimeOffset time)
    {
        if (!snapshots.TryGetValue(time, out var counts))
        {
            counts = [];
            snapshots[time] = counts;
        }

        return counts;
    }

    /// <param name="FirstRow">A hash of it.</param>
    private readonly record struct Count(Ticket Ticket, int Line, int FirstRow, double OfFirstRow, int Copy);

    private sealed record Blank(DateTimeOffset Time, string Key, bool IsArea, string Where, string Text);
}
