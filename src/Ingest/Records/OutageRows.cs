using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>A row for each outage, as the report and the completion of a ticket.</summary>
/// <param name="minutesInUnit">Of a duration that is a bare number.</param>
internal sealed class OutageRows(RecordClock clock, RecordNotes notes, double minutesInUnit)
{
    private readonly Dictionary<string, int> usesOfId = [];
    private readonly HashSet<string> seen = [];
    private readonly HashSet<(string Id, DateTimeOffset Start)> begun = [];

    public List<RecordEvent> Events { get; } = [];

    public void Add(RecordRow row)
    {
        if (row.Time(Meaning.Start) is not { } written)
        {
            notes.LeaveOut(row.Where, "the start is unknown", row.Text(Meaning.Start));
            return;
        }

        var start = clock.In(written, () => row.Where);
        if (EndOf(row, start) is not { } end)
        {
            notes.LeaveOut(
                row.Where,
                "the end is unknown",
                $"{row.Text(Meaning.End)}{row.Text(Meaning.DurationMinutes)}"
            );
        }
        else if (end < start)
        {
            notes.LeaveOut(row.Where, "the end is before the start");
        }
        else if (row.Customers(notes) is not { } customers)
        {
            notes.LeaveOut(row.Where, "the count is unknown", row.Text(Meaning.Customers));
        }
        else
        {
            NoteRepeats(row, start);
            var ticket = row.ToTicket(NewId(row), customers, notes);
            Events.Add(new RecordEvent(start, row.Record.Line, new OutageReported(ticket)));
            Events.Add(new RecordEvent(end, row.Record.Line, new RepairCompleted(ticket.Component)));
        }
    }

    private DateTimeOffset? EndOf(RecordRow row, DateTimeOffset start)
    {
        if (row.Time(Meaning.End, start.Year) is not { } written)
        {
            return row.Minutes(minutesInUnit) is { } minutes ? start.AddSeconds(Math.Round(60 * minutes, 3)) : null;
        }

        var end = clock.In(written, () => row.Where);
        if (end >= start)
        {
            return end;
        }

        if (clock.IsRepeated(written))
        {
            return clock.In(written, () => row.Where, isSecond: true);
        }

        // With one date for both, an end that is earlier in the day is past midnight.
        var sharesDate = row.Bound.PlacesOf(Meaning.End)[0] == row.Bound.PlacesOf(Meaning.Start)[0];
        var isMidnight = written.Clock.TimeOfDay == TimeSpan.Zero && start - end < TimeSpan.FromDays(1);
        if (isMidnight && !sharesDate)
        {
            notes.Count("Ends at 00:00 on the day of the start, taken as the midnight that ends that day", row.Where);
        }

        var nextDay = written with { Clock = written.Clock.AddDays(1) };
        return sharesDate || isMidnight ? clock.In(nextDay, () => row.Where) : end;
    }

    private void NoteRepeats(RecordRow row, DateTimeOffset start)
    {
        var isNewStart = row.Name(Meaning.Id) is not { } id || begun.Add((id, start));
        if (!seen.Add(row.Content))
        {
            notes.Count("Rows that are the same as an earlier one, each counted as an outage", row.Where);
        }
        else if (!isNewStart)
        {
            notes.Count(
                "Rows with the id and the start of an earlier one, each counted as an outage "
                    + "(if they are snapshots, set --column time=HEADING)",
                row.Where
            );
        }
    }

    /// <summary>
    /// Rows with one id are outages of their own: steps of a restoration, or an id that was used again.
    /// </summary>
    private string NewId(RecordRow row)
    {
        var name = row.Name(Meaning.Id) ?? $"row {row.Record.Line}";
        var id = name;
        while (!usesOfId.TryAdd(id, 1))
        {
            id = $"{name} ({++usesOfId[name]})";
        }

        return id;
    }
}
