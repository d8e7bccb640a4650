using System.Collections.Immutable;
using Recovery.Domain;

namespace Recovery.Planner;

internal sealed record StoredGenerator(StoredStamp Stamp, ComponentId Component, bool IsConnected, double? Hours);

internal sealed record StoredBackups(
    List<StoredGenerator> Generators,
    Dictionary<ComponentId, DateTimeOffset> Ends,
    DateTimeOffset? AsOf,
    DateTimeOffset? ChangedAt
)
{
    public static StoredBackups? Of(Backups backups)
    {
        var generators =
            from report in backups.Reports
            let stamp = StoredStamp.Of(report.Stamp)
            select new StoredGenerator(stamp, report.Value.Component, report.Value.IsConnected, report.Value.Hours);
        var stored = new StoredBackups([.. generators], new(backups.Ends), backups.AsOf, backups.ChangedAt);
        return backups == Backups.None ? null : stored;
    }

    public Backups ToBackups()
    {
        var reports =
            from each in Generators
            let change = new GeneratorChanged(each.Component, each.IsConnected, each.Hours)
            select new Stamped<GeneratorChanged>(each.Stamp.ToStamp(), change);
        return new([.. reports], Ends.ToImmutableSortedDictionary(), AsOf, ChangedAt);
    }
}
