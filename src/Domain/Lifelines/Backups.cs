using System.Collections.Immutable;

namespace Recovery.Domain;

/// <summary>The generators that crews have connected, and the components that draw on their own backup.</summary>
/// <param name="Reports">All on generators, in the order of their times.</param>
/// <param name="Ends">For each component that has lost its needs, when its own backup runs out, or ran out.</param>
/// <param name="AsOf">Null until the time is known.</param>
/// <param name="ChangedAt">The last time at which supply changed, or something ran out.</param>
internal sealed record Backups(
    ImmutableList<Stamped<GeneratorChanged>> Reports,
    ImmutableSortedDictionary<ComponentId, DateTimeOffset> Ends,
    DateTimeOffset? AsOf,
    DateTimeOffset? ChangedAt
)
{
    public static Backups None { get; } =
        new([], ImmutableSortedDictionary<ComponentId, DateTimeOffset>.Empty, null, null);

    /// <summary>When the next generator or backup runs out.</summary>
    internal DateTimeOffset? NextEnd =>
        Reports.IsEmpty && Ends.IsEmpty
            ? null
            : Reports
                .Select(report => FuelEnd(report.Value.Component))
                .Concat(Ends.Values.Cast<DateTimeOffset?>())
                .Where(end => end > AsOf && end < DateTimeOffset.MaxValue)
                .Min();

    public bool HasGenerator(ComponentId id) => FuelEnd(id) > (AsOf ?? DateTimeOffset.MinValue);

    public bool HasEndlessGenerator(ComponentId id) => FuelEnd(id) == DateTimeOffset.MaxValue;

    /// <summary>Tells of a component whether it works for now, whatever its needs have.</summary>
    public Func<ComponentId, bool> IsRunning(Network network) =>
        id => HasGenerator(id) || (network.Find(id)!.Lifeline.BackupHours > 0 && !IsSpent(id));

    /// <summary>When a component that runs on a generator or a backup stops; null if it does not, or never.</summary>
    public DateTimeOffset? StopOf(Component part)
    {
        if (HasGenerator(part.Id))
        {
            return HasEndlessGenerator(part.Id) ? null : FuelEnd(part.Id)!.Value.AddHours(part.Lifeline.BackupHours);
        }

        return Ends.TryGetValue(part.Id, out var end) && end > AsOf ? end : null;
    }

    public Backups After(Entry entry) =>
        entry.Event is GeneratorChanged change
            ? this with { Reports = [.. Reports.Add(new(Stamp.Of(entry), change)).OrderBy(report => report.Stamp)] }
            : this;

    /// <summary>The end of time if no fuel was given, and null for no generator.</summary>
    private DateTimeOffset? FuelEnd(ComponentId id) =>
        Reports.FindLast(report => report.Value.Component == id) switch
        {
            null or { Value.IsConnected: false } => null,
            { Value.Hours: { } hours, Stamp.Time: var time } => time.AddHours(hours),
            _ => DateTimeOffset.MaxValue,
        };

    private bool IsSpent(ComponentId id) => Ends.TryGetValue(id, out var end) && end <= AsOf;
}
