using Recovery.Domain;
using Recovery.History;

namespace Recovery.Ingest;

/// <summary>
/// How a set of files of outage records is laid out. The largest of them says, and all are read that way.
/// </summary>
internal sealed class RecordFormat
{
    public const string OneSnapshot =
        "This is one snapshot, which does not say how long anybody was out. Two snapshots or more are needed: "
        + "name a folder of them. If it has a row for each outage, set --column start=HEADING and end=HEADING.";

    /// <summary>A folder may hold a large file of another kind, or one that was saved in part.</summary>
    private const int MaxFilesTried = 5;

    private readonly ColumnChoice choice;
    private readonly ColumnGuess guess;
    private readonly bool hasManyFiles;

    /// <param name="assume">Hears what is assumed of the largest file.</param>
    /// <exception cref="InvalidInputException">They are no outage records.</exception>
    public RecordFormat(List<SourceFile> sources, LogOptions options, Action<string> assume)
    {
        choice = new ColumnChoice(options.Columns);
        hasManyFiles = sources.Count > 1;
        (Largest, guess) = LargestWithRecords(sources, options.Spelling, assume);
        Headings = guess.Headings;
        IsTimedByFile = hasManyFiles && IsEachFileASnapshot();
        if (IsTimedByFile)
        {
            Meaning[] unused = [Meaning.Start, Meaning.End, Meaning.DurationMinutes, Meaning.Time];
            Array.ForEach(unused, meaning => Headings.Remove(meaning));
        }

        JoinAreaWithState();
        MinutesInUnit = UnitOfDurations(assume);
        Zone = ZoneOfTimes(options);
    }

    public RecordFile Largest { get; }

    /// <summary>The table of <see cref="Largest"/> that holds the records.</summary>
    public RecordTable Table => guess.Table;

    /// <summary>One heading for each meaning, or two that are joined.</summary>
    public Dictionary<Meaning, string[]> Headings { get; }

    /// <summary>Is each file one snapshot?</summary>
    public bool IsTimedByFile { get; }

    /// <summary>Of a duration that is a bare number.</summary>
    public double MinutesInUnit { get; }

    /// <summary>Of times that have no offset.</summary>
    public TimeZoneInfo Zone { get; }

    public bool IsRowPerOutage => guess.IsRowPerOutage && !IsTimedByFile;

    public RecordLayout Layout =>
        (IsRowPerOutage, Headings.ContainsKey(Meaning.Id)) switch
        {
            (true, _) => RecordLayout.RowPerOutage,
            (false, true) => RecordLayout.SnapshotsByOutage,
            (false, false) => RecordLayout.SnapshotsByArea,
        };

    /// <summary>As <c>--column</c> would give them.</summary>
    public Dictionary<string, string> Columns =>
        Headings
            .OrderBy(meaning => meaning.Key)
            .ToDictionary(meaning => Words.Keyword(meaning.Key), meaning => string.Join('+', meaning.Value));

    /// <summary>Null if the records can be taken for jobs.</summary>
    public string? WhyNoWhatIf =>
        Layout switch
        {
            RecordLayout.SnapshotsByArea =>
                "These are counts by area. They do not show the jobs behind them, so no crew can be sent to one. "
                    + "If a column names each outage, set --column id=HEADING.",
            _ when IsOe417 => "Each row of OE-417 is a whole disturbance with many repairs, and no job for a crew.",
            _ => null,
        };

    private bool IsEagleI => Table.IndexOf("run_start_time") >= 0 && Table.IndexOf("fips_code") >= 0;

    private bool IsOe417 => Table.IndexOf("NERC Region") >= 0 && Table.IndexOf("Area Affected") >= 0;

    /// <summary>Null where the file does not say.</summary>
    public WrittenTime? TimeOf(RecordFile file) =>
        FileTime.Of(file, choice.Has(Meaning.Time) ? guess.Headings[Meaning.Time][0] : null);

    /// <summary>The tables of a file that hold such records. Those of a snapshot may be headed anew.</summary>
    public List<HeadedTable> TablesIn(RecordFile file)
    {
        Meaning[] needed = [Meaning.Customers, Meaning.Start, Meaning.Time];
        var alike = file.TablesLike(Table, [.. needed.SelectMany(meaning => Headings.GetValueOrDefault(meaning, []))]);
        if (IsRowPerOutage)
        {
            return alike.ConvertAll(table => new HeadedTable(table, Headings));
        }

        var renamed = new RenamedColumns(Headings);
        IEnumerable<HeadedTable> Headed(IEnumerable<RecordTable> tables, bool isInPlace) =>
            from table in tables
            let headings = isInPlace && table.SaysNone ? Headings : renamed.In(table, isInPlace)
            where headings is not null
            select new HeadedTable(table, headings);

        var found = Headed(alike, isInPlace: true).ToList();
        var mayHaveMoved = found.Count == 0 && file.Json?.SaysNone(Table.JsonPath) != true;
        return mayHaveMoved ? [.. Headed(file.Candidates, isInPlace: false).Take(1)] : found;
    }

    /// <summary>In words, where a table differs from the largest file's.</summary>
    public IEnumerable<string> RenamedIn(HeadedTable table)
    {
        foreach (var (meaning, headings) in table.Headings.Where(each => each.Value != Headings[each.Key]))
        {
            yield return $"{Words.Keyword(meaning)}={Words.Quote(string.Join('+', headings))}";
        }

        if (table.Table.JsonPath is { } list && Table.JsonPath is not null && list != Table.JsonPath)
        {
            yield return $"their records under {Words.Quote(list)}";
        }
    }

    public IEnumerable<string> InWords()
    {
        var layout = IsRowPerOutage
            ? $"a row for each outage{(IsOe417 ? ", as in OE-417" : "")}"
            : $"snapshots{(IsEagleI ? ", as in EAGLE-I" : "")}, each of which holds until the next";
        var named = string.Join(", ", Columns.Select(column => $"{column.Key}={Words.Quote(column.Value)}"));
        yield return $"Read as {layout}, with {named}. --column MEANING=HEADING changes that.";
        if (Table.JsonPath is { Length: > 0 } list)
        {
            yield return $"The records are those under {Words.Quote(list)}.";
        }

        var unread = Largest.Json is null
            ? []
            : Largest.Candidates.Where(IsListOfItsOwn).Select(other => other.JsonPath!).ToList();
        if (unread.Count > 0)
        {
            yield return $"These lists have counts too, and are not read: {Words.Few(unread)}.";
        }

        if (!choice.Has(Meaning.Customers) && guess.OtherCounts is [var other, ..] others)
        {
            yield return $"These columns have counts too, and are not read: {Words.Few(others)}. "
                + $"To add one, set --column customers={Words.Quote($"{Headings[Meaning.Customers][0]}+{other}")}.";
        }

        if (Headings.GetValueOrDefault(Meaning.Time) is [var time, ..] && RecordHeadings.IsLastUpdate(time))
        {
            yield return $"{Words.Quote(time)} is taken for the time of a whole snapshot. If each row has its own, "
                + "an outage ends whenever another is updated, and the totals are too low.";
        }

        if (IsTimedByFile)
        {
            yield return "Each file is a snapshot, timed by its name or by a time that stands beside its records.";
        }
    }

    /// <summary>Null if the records have the times that their layout needs.</summary>
    public string? WhyUntimed()
    {
        if (IsRowPerOutage || IsTimedByFile || Headings.ContainsKey(Meaning.Time))
        {
            return null;
        }

        var cure = (hasManyFiles, guess.HasStart) switch
        {
            (true, _) => "No time was found for the snapshots. Put it in each file's name, "
                + "as in 2027-03-01T08-15.json, or set --column time=HEADING.",
            (_, true) => "No column has the end of an outage. Set --column end=HEADING or duration_minutes=HEADING. "
                + "If this is one snapshot of a map, name a folder of them.",
            _ when TimeOf(Largest) is not null => OneSnapshot,
            _ => "No column has a time. Set --column time=HEADING for snapshots, "
                + "or start=HEADING and end=HEADING for a row for each outage.",
        };
        return $"{cure} {Table.HeadingsInWords}";
    }

    private (RecordFile, ColumnGuess) LargestWithRecords(
        List<SourceFile> sources,
        Spelling spelling,
        Action<string> assume
    )
    {
        var errors = new List<InvalidInputException>();
        foreach (var source in sources.OrderByDescending(source => source.Length).Take(MaxFilesTried))
        {
            try
            {
                var file = new RecordFile(source, spelling, assume);
                return (file, choice.BestIn(file));
            }
            catch (InvalidInputException error)
            {
                errors.Add(error);
            }
        }

        throw errors[0];
    }

    /// <summary>Not the records, nor the regions around them.</summary>
    private bool IsListOfItsOwn(RecordTable other) =>
        !Table.JsonPath!.StartsWith(other.JsonPath!, StringComparison.Ordinal)
        && other.Rows.Any()
        && other.Headings.Except(other.Inherited).Any(heading => RecordHeadings.Rank(heading, Meaning.Customers) >= 0);

    private bool IsEachFileASnapshot()
    {
        if (choice.Has(Meaning.End) || choice.Has(Meaning.DurationMinutes) || TimeOf(Largest) is null)
        {
            return false;
        }

        // Files named by the day may as well be a history of outages, split up.
        if (guess.IsRowPerOutage)
        {
            return Largest.Json is not null && (FileTime.HasTimeInName(Largest) || !FileTime.HasDateInName(Largest));
        }

        // A map gives each outage times of its own, such as its last update, which are not the snapshot's.
        var own = Headings.GetValueOrDefault(Meaning.Time)?[0];
        return Largest.Json is not null
            || own is null
            || (
                FileTime.HasTimeInName(Largest)
                && RecordHeadings.Rank(own, Meaning.Time) >= RecordHeadings.RankOfUpdates
            );
    }

    /// <summary>Counties of two states may have one name.</summary>
    private void JoinAreaWithState()
    {
        var state = Table.Headings.ElementAtOrDefault(Table.IndexOf("state"));
        var isGuessed = !IsRowPerOutage && !choice.Has(Meaning.Area);
        if (isGuessed && state is not null && Headings.GetValueOrDefault(Meaning.Area) is [var area] && area != state)
        {
            Headings[Meaning.Area] = [area, state];
        }
    }

    private double UnitOfDurations(Action<string> assume)
    {
        if (
            Headings.GetValueOrDefault(Meaning.DurationMinutes) is not [var heading]
        )
        {
            return 1;
        }

        var unit = RecordHeadings.MinutesInUnit(RecordHeadings.WordsOf(heading));
        if (choice.Has(Meaning.DurationMinutes))
        {
            if (unit is not (null or 1))
            {
                assume(
                    $"The numbers in {Words.Quote(heading)} are taken in the unit that it names, and not as minutes."
                );
            }
        }
        else if (unit is null && Headings.ContainsKey(Meaning.End))
        {
            // Better to leave out a row with no end than to guess its length.
            Headings.Remove(Meaning.DurationMinutes);
        }
        else if (unit is null)
        {
            assume(
                $"A bare number in {Words.Quote(heading)} is taken as minutes. For hours, put 'hours' in the heading."
            );
        }

        return unit ?? 1;
    }

    private TimeZoneInfo ZoneOfTimes(LogOptions options)
    {
        var saysUtc = new[] { Meaning.Start, Meaning.Time }
            .SelectMany(meaning => Headings.GetValueOrDefault(meaning, []))
            .Any(heading => RecordHeadings.WordsOf(heading).Split(' ').Intersect(["utc", "gmt"]).Any());
        var ofCase = IsEagleI ? null : options.Case?.Settings.TimeZone;
        return (saysUtc ? null : options.TimeZone ?? ofCase) ?? TimeZoneInfo.Utc;
    }
}
