using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>One row of outage records, by its meanings. What is not known is null.</summary>
internal readonly record struct RecordRow(BoundTable Bound, CsvRecord Record)
{
    public string Where => Bound.Table.WhereIs(Record);

    /// <summary>Its cells may have shifted, or it may have swallowed the rows below.</summary>
    public bool IsBroken =>
        (Record.HasOpenQuote && Array.Exists(Record.Cells, cell => cell.Contains('\n', StringComparison.Ordinal)))
        || (
            Record.AreNumbers is null
            && Record.Cells.Length > Bound.Table.Headings.Length
            && !Record.Cells.Skip(Bound.Table.Headings.Length).All(string.IsNullOrWhiteSpace)
        );

    /// <summary>A subheading, a footnote, or a row of totals.</summary>
    public bool IsRemark =>
        (Bound.Table.JsonPath is null && Record.Cells.Count(cell => !string.IsNullOrWhiteSpace(cell)) == 1)
        || Table.SaysTotal(Text(Meaning.Area))
        || Table.SaysTotal(Record.Cells.FirstOrDefault() ?? "");

    public double? Customers => Bound.Cells.Customers(Record, Bound.PlacesOf(Meaning.Customers)[0]);

    /// <summary>Equal for rows that are the same in every cell.</summary>
    public string Content => string.Join('\0', Record.Cells);

    /// <summary>Empty where there is none.</summary>
    public string Text(Meaning meaning, string separator = " ")
    {
        var record = Record;
        return Bound.PlacesOf(meaning) switch
        {
            [] => "",
            [var column] => RecordCells.TextOf(record, column),
            var columns => string.Join(
                separator,
                columns.Select(column => RecordCells.TextOf(record, column)).Where(text => text.Length > 0)
            ),
        };
    }

    /// <summary>An id or an area, fit to name a job; null where there is none.</summary>
    public string? Name(Meaning meaning) =>
        Text(meaning, ", ") is var text && !RecordCells.IsBlank(text)
            ? Words.Cut(Words.Plain(text), TextLimits.Id / 2)
            : null;

    /// <param name="year">For a date that has none.</param>
    /// <exception cref="InvalidInputException">The day and the month could be either way round.</exception>
    public WrittenTime? Time(Meaning meaning, int? year = null)
    {
        var text = Text(meaning);
        if (meaning == Meaning.Time && text == Bound.LastTime.Text)
        {
            return Bound.LastTime.Time;
        }

        var places = Bound.PlacesOf(meaning);
        if (Bound.Cells.IsAmbiguousDate(text))
        {
            throw new InvalidInputException(
                Where,
                $"{Words.Quote(text)} could have the day or the month first. Set --date-order to dmy or mdy."
            );
        }

        var time = places is [var date, var clock]
            ? Bound.Cells.Time(RecordCells.TextOf(Record, date), RecordCells.TextOf(Record, clock), Bound.CountsHours)
            : Bound.Cells.Time(text, year);
        Bound.LastTime = (text, time);
        return time;
    }

    public double? Minutes(double minutesInUnit) =>
        Bound.PlacesOf(Meaning.DurationMinutes) is [var column]
            ? Bound.Cells.Minutes(Record, column, minutesInUnit)
            : null;

    /// <summary>A place that is wrong costs only itself.</summary>
    public Ticket ToTicket(string id, double customers, RecordNotes notes) =>
        new(new ComponentId(id), customers)
        {
            Place = PlaceOr(notes),
            Details = Name(Meaning.Area) is { } area ? new JobDetails { Address = area } : JobDetails.None,
        };

    private Place? PlaceOr(RecordNotes notes)
    {
        if (Bound.PlacesOf(Meaning.Lat) is not [var north] || Bound.PlacesOf(Meaning.Lon) is not [var east])
        {
            return null;
        }

        var degrees = (Lat: Bound.Cells.Number(Record, north), Lon: Bound.Cells.Number(Record, east));
        if (degrees is { Lat: >= -90 and <= 90, Lon: >= -180 and <= 180 } and not (0, 0))
        {
            return Place.OnGlobe(degrees.Lat.Value, degrees.Lon.Value);
        }

        if (!RecordCells.IsBlank(Text(Meaning.Lat)) || !RecordCells.IsBlank(Text(Meaning.Lon)))
        {
            notes.Count("Rows that are kept without their place, which is no latitude and longitude", Where);
        }

        return null;
    }
}

/// <summary>An event that outage records come to.</summary>
internal readonly record struct RecordEvent(DateTimeOffset Time, int Line, RecoveryEvent Event);
