using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>The events that saved files of another system become, with no service to compare lists with.</summary>
internal static class MappedLog
{
    /// <param name="zone">Of times with no offset, if the mapping has none.</param>
    /// <exception cref="InvalidInputException">No file can be read.</exception>
    public static ReadEvents Read(string path, Mapping mapping, RecoveryId recovery, TimeZoneInfo? zone)
    {
        var all = new ReadEvents([], []);
        var sources = SourceFile.At(path, all.Warnings.Add);
        MappedMessage Open(SourceFile source) => new(mapping, source, new Origin(recovery.Value, source.InnerPath));

        var readable = Readable(sources, source => TimeOf(Open(source), sources.Count > 1 && mapping.IsWholeList), all);
        var jobs = JobsState.None;
        foreach (var (source, time) in readable.OrderBy(each => each.Time?.In(mapping.Zone ?? zone)))
        {
            var listedAt = time is { } written ? written.TryIn(mapping.Zone ?? zone) : null;
            var sentAt = listedAt is { } at ? WrittenTime.Of(at) : (WrittenTime?)null;
            var events = Open(source).Events(new KnownTickets(jobs, listedAt ?? default, zone, sentAt));
            all.Arrivals.AddRange(events.Arrivals);
            var name = sources.Count > 1 ? $"{source.InnerPath}: " : "";
            all.Warnings.AddRange(events.Warnings.Select(warning => name + warning));
            Limit.Records.Check(all.Arrivals.Count, path);
            jobs = mapping.IsWholeList && sources.Count > 1 ? After(jobs, events, zone) : jobs;
        }

        return all;
    }

    /// <summary>A file among many that is broken costs only itself.</summary>
    private static List<(SourceFile Source, WrittenTime? Time)> Readable(
        List<SourceFile> sources,
        Func<SourceFile, WrittenTime?> timeOf,
        ReadEvents all
    )
    {
        var readable = new List<(SourceFile, WrittenTime?)>();
        var errors = new List<InvalidInputException>();
        foreach (var source in sources)
        {
            try
            {
                readable.Add((source, timeOf(source)));
            }
            catch (InvalidInputException error)
            {
                errors.Add(error);
                all.Warnings.Add($"{error.Message.TrimEnd()} The file is not read.");
            }
        }

        return readable.Count > 0 ? readable : throw errors[0];
    }

    private static WrittenTime? TimeOf(MappedMessage list, bool isNeeded) =>
        !isNeeded
            ? null
            : list.ListTime
                ?? FileTime.Of(list.File, heading: null)
                ?? throw new InvalidInputException(
                    list.File.Source.Name,
                    "The list has no time. Set list_time, or name the file as in 2027-03-01T08-15.json."
                );

    private static JobsState After(JobsState jobs, ReadEvents events, TimeZoneInfo? zone)
    {
        var noNetwork = new Case(new Settings(), new Network([]), [], []);
        var entries =
            from arrival in events.Arrivals
            let report = arrival.Report
            where report?.Time is not null
            select new Entry(report.Recovery, 0, report.Key, report.Time!.Value.In(zone), null, report.Event);
        return entries.Aggregate(jobs, (next, entry) => next.Evolve(entry, noNetwork));
    }
}
