using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>Each crew's orders, whenever a plan changes them. None is ever passed over.</summary>
internal sealed class AssignmentFeed(RecoveryId id, PlanReader reader, OutgoingTopic topic)
    : TopicFeed(id, reader, topic)
{
    private volatile Entry? last;
    private int repeatsWanted;

    /// <summary>The next run ends by sending every crew's current orders.</summary>
    public void AskForRepeat() => Interlocked.Increment(ref repeatsWanted);

    public void Unload() => last = null;

    protected override async Task PublishAsync(Entry[] plans)
    {
        var previous = plans.Prepend(await LastAsync());
        await SendAsync(plans.Zip(previous).SelectMany(pair => OrdersOf(pair.First, PlanOf(pair.Second))));
        last = plans[^1];
    }

    protected override async Task FinishAsync()
    {
        var wanted = Volatile.Read(ref repeatsWanted);
        if (wanted > 0 && await LastAsync() is { } current)
        {
            await SendAsync(OrdersOf(current, null));
            Interlocked.Add(ref repeatsWanted, -wanted);
        }
    }

    private static Plan? PlanOf(Entry? entry) => (entry?.Event as PlanIssued)?.Plan;

    private async Task<Entry?> LastAsync() => last ?? (Published == 0 ? null : await Reader.ReadAsync(Published));

    private IEnumerable<(string, byte[])> OrdersOf(Entry entry, Plan? previous) =>
        PlanOf(entry)!
            .ChangesSince(previous)
            .Select(change => ($"{Id.InKey}/{change.Crew}", CloudEventJson.Write(entry, change)));
}
