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

    /// <summary>Equal for rows that are about the same area, place and start.</summary>
    public string Subject => string.Join('\0', Bound.Subject.Select(Cell));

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

        var time = places switch
        {
            [var date, var clock] => Bound.Cells.Time(Cell(date), Cell(clock), Bound.CountsHours),
            [var date, var hour, var minute] =>
                Bound.Cells.Time(Cell(date), $"{Cell(hour)}:{Cell(minute).PadLeft(2, '0')}", countsHours: false),
            _ => Bound.Cells.Time(text, year),
        };
        Bound.LastTime = (text, time);
        return time;
    }

    public double? Customers(RecordNotes notes)
    {
        var columns = Bound.PlacesOf(Meaning.Customers);
        if (columns is [var only] && Bound.Cells.Number(Record, only, isCount: true) is { } plain)
        {
            return plain is >= 0 and <= Row.Largest ? plain : null;
        }

        var row = this;
        var sum = SumOf(columns, (column, _) => row.Bound.Cells.Customers(row.Record, column));
        bool IsInWords(int column) =>
            !RecordCells.IsBlank(row.Cell(column)) && row.Bound.Cells.Number(row.Record, column, isCount: true) is null;
        if (sum is not null && Array.Exists(columns, IsInWords))
        {
            notes.Count("Counts such as 'fewer than 5', taken at the middle of their range or at their bound", Where);
        }

        return sum <= Row.Largest ? sum : null;
    }

    /// <param name="minutesInUnit">Of a duration in one column.</param>
    public double? Minutes(double minutesInUnit)
    {
        var row = this;
        var columns = Bound.PlacesOf(Meaning.DurationMinutes);
        var units = columns.Length == 1 ? [minutesInUnit] : Bound.UnitsOfParts;
        return SumOf(columns, (column, part) => row.Bound.Cells.Minutes(row.Record, column, units[part]));
    }

    /// <summary>A place that is wrong costs only itself.</summary>
    public Ticket ToTicket(string id, double customers, RecordNotes notes) =>
        new(new ComponentId(id), customers)
        {
            Place = PlaceOr(notes),
            Details = Name(Meaning.Area) is { } area ? new JobDetails { Address = area } : JobDetails.None,
        };

    private string Cell(int column) => RecordCells.TextOf(Record, column);

    /// <summary>A blank part counts for nothing, but one that cannot be read leaves the sum unknown.</summary>
    /// <param name="valueOf">Hears a column, and which of the parts it is.</param>
    private double? SumOf(int[] columns, Func<int, int, double?> valueOf)
    {
        double? sum = null;
        for (var part = 0; part < columns.Length; part++)
        {
            if (valueOf(columns[part], part) is { } value)
            {
                sum = (sum ?? 0) + value;
            }
            else if (!RecordCells.IsBlank(Cell(columns[part])))
            {
                return null;
            }
        }

        return sum;
    }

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
