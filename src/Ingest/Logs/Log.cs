using System.Runtime.InteropServices;
using Recovery.Domain;
using Recovery.History;

namespace Recovery.Ingest;

/// <summary>What the user knows of a log that it does not say.</summary>
public sealed record LogOptions
{
    /// <summary>How things stood at first, for a log that has no <c>recovery.opened</c>.</summary>
    public Case? Case { get; init; }

    /// <summary>The one to read, where there are several.</summary>
    public RecoveryId? Recovery { get; init; }

    public TimeZoneInfo? TimeZone { get; init; }

    public RepeatedHour? RepeatedHour { get; init; }

    public Spelling Spelling { get; init; } = new();

    /// <summary>For a utility's own outage records: the heading of each meaning that would not be guessed.</summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = new Dictionary<string, string>();

    /// <summary>For another system's files or topic.</summary>
    internal Mapping? Mapping { get; init; }

    internal SchemaRegistry? Registry { get; init; }
}

/// <summary>
/// A past recovery, whatever the order of its rows. Our own log is folded as its journal was. Any other is put in the
/// order of time, and each event is judged as the service would judge it.
/// </summary>
public sealed class Log
{
    private const int MaxRowWarnings = 5;

    private readonly Func<LogRow, string> whereIs;
    private readonly List<LogRow> rows;

    private Log(string name, string unit, List<LogRow> all, LogOptions options, Flaws flaws, List<string> warnings)
    {
        whereIs = row => $"{name}, {unit} {row.Line}";
        Flaws = flaws;
        Warnings = warnings;
        var usable = Usable(name, all, options.Recovery, warnings);
        Recovery = usable[0].Recovery!.Value;
        IsJournal =
            usable.TrueForAll(row => row.Entry is not null) && usable.Exists(row => row.Entry!.Event is RecoveryOpened);
        if (
            options.Case is not null
            && usable.Exists(row => (row.Entry?.Event ?? row.OtherReport?.Event) is RecoveryOpened)
        )
        {
            warnings.Add("The log opens its own case, so --case is not used.");
        }

        rows = IsJournal ? InSequence(usable) : InTime(name, usable, options);
    }

    public RecoveryId Recovery { get; }

    /// <summary>Is it our own, with its plans?</summary>
    public bool IsJournal { get; }

    public int Count => rows.Count;

    /// <summary>Whole once <see cref="Steps"/> has been read to its end.</summary>
    public Flaws Flaws { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Null for a log of events.</summary>
    internal OutageRecordsSummary? Records { get; private init; }

    /// <exception cref="InvalidInputException">The file is no log, or leaves something in doubt.</exception>
    public static Log ReadFile(string path, LogOptions options)
    {
        var flaws = new Flaws();
        var warnings = new List<string>();
        return MemoryGuard.Read(path, () =>
        {
            var (rows, records) = LogFile.Read(path, options, flaws, warnings);
            var unit = options.Mapping is null ? "line" : "event";
            return new Log(path, unit, rows, options, flaws, warnings) { Records = records };
        });
    }

    /// <param name="client">librdkafka settings, <c>bootstrap.servers</c> among them.</param>
    /// <exception cref="InvalidInputException">The topic is no log, or leaves something in doubt.</exception>
    public static Log ReadTopic(
        IReadOnlyDictionary<string, string> client,
        string topic,
        LogOptions options,
        CancellationToken cancel
    ) =>
        MemoryGuard.Read(topic, () =>
        {
            var unused = new UnusedLogFields();
            var warnings = new List<string>();
            var rows = LogTopic.Read(client, topic, ReaderOf(topic, options, warnings), unused, cancel);
            warnings.AddRange(unused.Warnings(topic, "offset"));
            return new Log(topic, "offset", rows, options, new Flaws(), [.. warnings.Distinct()]);
        });

    /// <param name="countsFlaws">True for one reading only, or each refusal would count again.</param>
    /// <exception cref="InvalidInputException">An entry of a journal cannot follow those before it.</exception>
    public IEnumerable<Step> Steps(bool countsFlaws) => StepsOf(rows, countsFlaws ? Flaws : new Flaws());

    /// <summary>The entries of a journal as they are written, and none for any other log.</summary>
    public IEnumerable<Entry> Entries() => rows.Select(row => row.Entry).OfType<Entry>();

    /// <summary>For an audit that needs no state but the last. It counts flaws.</summary>
    /// <returns>The simple tickets, or null for a journal, and the steps of all else.</returns>
    internal (SimpleTickets? Simple, IEnumerable<Step> Others) WithoutSimpleTickets()
    {
        if (IsJournal)
        {
            return (null, Steps(countsFlaws: true));
        }

        var opening = ((RecoveryOpened)rows[0].Report!.Event).Case;
        LoggedEvent EventAt(int index)
        {
            ref readonly var row = ref CollectionsMarshal.AsSpan(rows)[index + 1];
            return new LoggedEvent(row.Time!.Value.In(null), row.Plain, row.OtherReport?.Event);
        }

        var simple = new SimpleTickets(opening, rows.Count - 1, EventAt);
        var others = Enumerable.Range(0, rows.Count).Where(index => index == 0 || !simple.Covers(index - 1));
        return (simple, StepsOf(others.Select(index => rows[index]), Flaws));
    }

    private static MessageReader ReaderOf(string topic, LogOptions options, List<string> warnings) =>
        new()
        {
            Registry = options.Registry,
            Warn = (_, warning) => warnings.Add(warning),
            Mappings = options.Mapping switch
            {
                null => [],
                { IsWholeList: true } => throw new InvalidInputException(
                    topic,
                    "Whole lists are replayed from a folder. Save each message as a file that is named for its time."
                ),
                var mapping => [mapping with { Topic = topic, Recovery = options.Recovery ?? RecoveryId.From(topic) }],
            },
        };

    private IEnumerable<Step> StepsOf(IEnumerable<LogRow> chosen, Flaws flaws)
    {
        var follower = new Follower();
        foreach (var row in chosen)
        {
            var verdict = row.Report is { } report ? Decision.Decide(follower.State, report, default) : null;
            if ((row.Entry ?? (verdict as Accepted)?.Entry) is { } entry)
            {
                yield return Fold(follower, entry, row);
            }
            else
            {
                flaws.Add(
                    verdict is Refused ? Flaw.Refused : Flaw.Repeated,
                    verdict is Refused refused ? $"{whereIs(row)}: {refused.Cause}" : null
                );
            }
        }
    }

    private Step Fold(Follower follower, Entry entry, LogRow row)
    {
        try
        {
            return follower.Follow(entry);
        }
        catch (Exception error) when (row.Entry is not null)
        {
            throw new InvalidInputException(
                whereIs(row),
                $"This entry cannot follow those before it ({error.Message.TrimEnd('.')}). Export the log again."
            );
        }
    }

    /// <summary>A few bad rows are counted and left out. What puts the whole log in doubt stops it.</summary>
    /// <returns><paramref name="all"/>, without those.</returns>
    private List<LogRow> Usable(string name, List<LogRow> all, RecoveryId? chosen, List<string> warnings)
    {
        static string? CauseOf(LogRow row) =>
            row.Cause
            ?? (
                row.OtherReport is { Time: null, Event: not RecoveryOpened }
                    ? "The event has no time. Give it one."
                    : null
            );

        var bad = all.FindAll(row => CauseOf(row) is not null);
        var doubts = bad.FindAll(row => CauseOf(row)!.Contains(" Set --", StringComparison.Ordinal));
        var broken = bad.FindAll(row => !CauseOf(row)!.StartsWith("Unknown event type", StringComparison.Ordinal));
        var stoppers = bad switch
        {
            _ when doubts.Count > 0 => doubts,
            _ when bad.Count == all.Count => bad,
            _ when 2 * broken.Count > all.Count => broken,
            _ => [],
        };
        if (stoppers.Count > 0)
        {
            throw new InvalidInputException([
                .. stoppers.Take(10).Select(row => new Fault(whereIs(row), CauseOf(row)!)),
            ]);
        }

        // The warnings of a table's row name its line themselves.
        string WarningOf(LogRow row) =>
            row.Report!.Warning!.StartsWith(whereIs(row), StringComparison.Ordinal)
                ? row.Report.Warning
                : $"{whereIs(row)}: {row.Report.Warning}";

        var warned = all.Where(row => row.OtherReport?.Warning is not null).Select(WarningOf).ToList();
        warnings.AddRange(warned.Take(MaxRowWarnings));
        if (warned.Count > MaxRowWarnings)
        {
            warnings.Add($"{Words.Count(warned.Count - MaxRowWarnings, "more row")} of {name} had a warning.");
        }

        bad.ForEach(row => Flaws.Add(Flaw.Unreadable, $"{whereIs(row)}: {CauseOf(row)}"));
        var ids = new HashSet<RecoveryId>();
        foreach (ref readonly var row in CollectionsMarshal.AsSpan(all))
        {
            if (row.Recovery is { } id)
            {
                ids.Add(id);
            }
        }

        all.RemoveAll(row => CauseOf(row) is not null || (chosen is not null && row.Recovery != chosen));
        if (ids.Count == 0)
        {
            throw new InvalidInputException(name, "The log is empty.");
        }

        if (all.Count == 0 || (ids.Count > 1 && chosen is null))
        {
            throw new InvalidInputException(
                name,
                $"Set --recovery to one of those in the log: {Words.Few([.. ids.Order().Select(id => id.Value)])}."
            );
        }

        return all;
    }

    private List<LogRow> InSequence(List<LogRow> entries)
    {
        CountDisorder([.. entries.Select(row => row.Entry!.Sequence)]);
        var kept = new List<LogRow>();
        foreach (var row in entries.OrderBy(row => row.Entry!.Sequence))
        {
            var last = kept.Count == 0 ? 0 : kept[^1].Entry!.Sequence;
            if (row.Entry!.Sequence == last)
            {
                CountRepeat(CloudEventJson.Write(row.Entry), CloudEventJson.Write(kept[^1].Entry!), row, kept[^1]);
                continue;
            }

            if (row.Entry.Sequence > last + 1)
            {
                Flaws.Add(Flaw.MissingEntries, $"sequence {last + 1} to {row.Entry.Sequence - 1}");
            }

            kept.Add(row);
        }

        return kept;
    }

    private List<LogRow> InTime(string name, List<LogRow> usable, LogOptions options)
    {
        usable.RemoveAll(row => row.Entry?.Event is PlanIssued or EstimatesIssued);
        foreach (ref var row in CollectionsMarshal.AsSpan(usable))
        {
            if (row.Entry is { } entry)
            {
                var report = new Report(entry.Recovery, entry.Key, WrittenTime.Of(entry.Time), entry.EventAsMeant);
                row = new LogRow(row.Line, null, report);
            }
        }

        var opened = usable.Find(row => row.OtherReport?.Event is RecoveryOpened).OtherReport;
        usable.RemoveAll(row => row.OtherReport?.Event is RecoveryOpened);
        var opening = (opened?.Event as RecoveryOpened)?.Case
            ?? options.Case
            ?? new Case(new Settings(), new Network([]), [], []);
        var zone = options.TimeZone ?? opening.Settings.TimeZone;
        if (
            usable.Count == 0
            || (opening.Network.Components.IsEmpty && !usable.Exists(row => row.Report!.Event is OutageReported))
        )
        {
            var cause =
                usable.Count == 0
                    ? "The log has no event from the field."
                    : "The log has no tickets, so nobody would be out. "
                        + "Set --case to the network that its components belong to.";
            throw new InvalidInputException([
                .. Flaws.ExamplesOf(Flaw.Unreadable).Select(example => new Fault("", example)),
                new Fault(name, cause),
            ]);
        }

        var times = LogTimes.Of(usable, zone, options.RepeatedHour, whereIs);
        CountDisorder([.. times.Select(time => time.UtcTicks)]);
        var earliest = times.Min();
        var openedAt = opened?.Time?.TryIn(null);
        var start = opening.Settings.Start ?? (openedAt < earliest ? openedAt.Value : earliest);
        var settings = opening.Settings with { Clock = Clock.Event, Start = start, TimeZone = zone };
        var openingReport = Report.Opening(Recovery, opening with { Settings = settings }) with
        {
            Time = WrittenTime.Of(start),
        };
        LogOrder.Sort(CollectionsMarshal.AsSpan(usable), times);
        RemoveRepeats(usable);
        usable.Insert(0, new LogRow(0, null, openingReport));
        return usable;
    }

    private void RemoveRepeats(List<LogRow> ordered)
    {
        var first = new Dictionary<EventKey, int>();
        var kept = 0;
        foreach (ref readonly var row in CollectionsMarshal.AsSpan(ordered))
        {
            if (row.Key.Id.Length == 0 || first.TryAdd(row.Key, kept))
            {
                ordered[kept++] = row;
                continue;
            }

            // A resend with no time of its own has the time of its message.
            var earlier = ordered[first[row.Key]];
            CountRepeat(
                CloudEventJson.Write(row.Report! with { Time = null }),
                CloudEventJson.Write(earlier.Report! with { Time = null }),
                row,
                earlier
            );
        }

        ordered.RemoveRange(kept, ordered.Count - kept);
    }

    private void CountDisorder(long[] order)
    {
        for (var index = 1; index < order.Length; index++)
        {
            if (order[index] < order[index - 1])
            {
                Flaws.Add(Flaw.OutOfOrder);
            }
        }
    }

    private void CountRepeat(byte[] content, byte[] earlierContent, LogRow row, LogRow earlier)
    {
        var isSame = content.AsSpan().SequenceEqual(earlierContent);
        Flaws.Add(
            isSame ? Flaw.Repeated : Flaw.Refused,
            isSame ? null : $"{whereIs(row)}: Its id is that of {whereIs(earlier)}, with other content."
        );
    }
}
