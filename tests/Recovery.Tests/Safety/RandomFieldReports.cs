using static System.FormattableString;

namespace Recovery.Tests;

/// <summary>
/// A few hours of a careless storm on a given network, with every type of event, in the order of time.
/// </summary>
internal sealed class RandomFieldReports(List<PlainPart> parts, Random random)
{
    /// <summary>A source of water, which needs power.</summary>
    public const string Pump = "~Pump";

    public static readonly string[] Crews = ["C1", "C2", "C3"];

    private readonly List<string> damage = [];
    private readonly List<string> tickets = [];
    private readonly HashSet<string> ended = [];
    private readonly HashSet<string> reopened = [];
    private readonly HashSet<string> mergers = [];
    private readonly List<string> touched = [];
    private double hour;

    public List<Sent> Draw(int count)
    {
        var events = new List<Sent>();
        while (events.Count < count)
        {
            hour += 0.001 + (random.NextDouble() * (random.Next(4) == 0 ? 0.6 : 0.1));
            events.AddRange(Next(events.Count).OfType<Sent>());
        }

        return events;
    }

    /// <summary>Over the same hours. They make the recovery expect hidden damage, and so send patrols.</summary>
    public List<Sent> DrawCalls()
    {
        Sent Call(string type) => Sent.Of(hour * random.NextDouble(), type, Any(parts).Id);
        var batch = $"'reports': [{{'component': '{Any(parts).Id}', 'power': false}}]";
        return
        [
            Call("power.lost"),
            Call("power.lost"),
            Call("power.confirmed"),
            Sent.Of(hour * random.NextDouble(), "power.batch", null, more: batch),
        ];
    }

    private Sent?[] Next(int count) =>
        (count < 3 ? random.Next(10) : random.Next(44)) switch
        {
            < 3 => [Damage()],
            < 5 => [Event("device.tripped", Device(part => part.Protection))],
            5 => [Event("switch.operated", Device(), random.Next(3) == 0 ? Crew() : null, "'open': true")],
            < 12 => [Ticket()],
            < 17 => [Event("repair.started", Job(), random.Next(8) == 0 ? null : Crew())],
            < 20 => [Ending("repair.completed", random.Next(4) == 0 ? null : Crew())],
            20 => [Ending("job.cancelled", null)],
            21 => [Reopening()],
            22 => Merger(),
            < 25 => [Amendment()],
            25 => [Event("repair.blocked", Job(), random.Next(2) == 0 ? null : Crew(), "'reason': 'pole'")],
            26 => [Event("repair.unblocked", Job())],
            27 => [Event("repair.estimated", Job(), more: "'remaining_hours': 2")],
            28 => [Event("assignment.accepted", Job(), Crew())],
            29 => [Event("assignment.declined", Job(), Crew())],
            30 => [Event("assignment.pinned", Job(), Crew())],
            31 => [Event("assignment.unpinned", null, Crew())],
            32 => [Event("crew.clear", random.Next(2) == 0 ? null : Job(), Crew())],
            33 => [Event("patrol.completed", Touched())],
            34 => [Event("switch.operated", Touched(), more: "'open': false")],
            < 37 => [Event("switch.blocked", Touched(), random.Next(4) == 0 ? null : Crew())],
            < 39 => [Event("switch.unblocked", Touched(), random.Next(4) == 0 ? null : Crew())],
            39 => [Event(random.Next(2) == 0 ? "crew.available" : "crew.unavailable", null, Crew())],
            40 => [Event("clock.advanced", null)],
            41 => [Event("alert.dismissed", null, random.Next(2) == 0 ? null : Crew(), "'kind': 'crew_not_clear'")],
            _ => Rare(),
        };

    private Sent?[] Rare() =>
        random.Next(10) switch
        {
            > 7 => [Event(Any(["generator.connected", "generator.removed"]), Pump)],
            7 => [Event("estimate.set", null, more: $"'back_by': {StormRoom.Hour(hour + 2)}")],
            6 => [Event("estimates.withheld", null, more: "'withheld': true")],
            > 3 => [Event("crew.located", null, Crew(), Invariant($"'x_km': {Any(parts).XKm}, 'y_km': 0"))],
            0 => [Event("road.closed", null, more: "'way': 7")],
            1 => [Event("road.opened", null, more: "'way': 7")],
            2 => [Event("recovery.amended", null, more: "'settings': {'preemption': true}")],
            _ => [Event("recovery.closed", null), Sent.Of(hour + 1e-4, "recovery.reopened", null)],
        };

    private Sent Event(string type, string? component, string? crew = null, string more = "") =>
        Sent.Of(hour, type, component, crew, more);

    private T Any<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];

    private string Crew() => Any(Crews);

    /// <summary>Now and then one that is reported later, or never.</summary>
    private string Job() =>
        random.Next(10) == 0 ? $"W{tickets.Count}" : Any<string>([.. damage, .. tickets, parts[^1].Id]);

    private string Device(Predicate<PlainPart>? preferred = null)
    {
        var devices = parts.FindAll(part => part.Switch is not null || part.Protection);
        touched.Add(Any(devices.FindAll(preferred ?? (_ => true)) is [_, ..] some ? some : devices).Id);
        return touched[^1];
    }

    private string Touched() => touched.Count == 0 || random.Next(3) == 0 ? Device(part => part.Open) : Any(touched);

    private Sent? Damage()
    {
        var id = Any(parts.FindAll(part => !part.Source)).Id;
        if (damage.Contains(id))
        {
            return null;
        }

        damage.Add(id);
        return Event("damage.reported", id, more: $"'state': 'minor', 'repair_hours': {random.Next(2, 12)}");
    }

    private Sent Ticket()
    {
        var danger = Any(["", "", "", ", 'wire_down': true", ", 'urgent': true", ", 'hazard': 'gas'"]);
        var hasParent = tickets.Except(mergers).Any() && random.Next(6) == 0;
        var site = hasParent ? $"'parent': '{Any([.. tickets.Except(mergers)])}'" : Site(mayBePlace: true);
        tickets.Add($"W{tickets.Count}");
        return Event("outage.reported", tickets[^1], more: $"'customers': {random.Next(3)}, {site}{danger}");
    }

    private string Site(bool mayBePlace)
    {
        var part = Any(parts.FindAll(each => each.ConnectsTo.Length > 0));
        var next = parts.Find(each => each.Id == part.ConnectsTo[0])!;
        var share = random.NextDouble();
        var x = double.Lerp(part.XKm, next.XKm, share);
        var y = double.Lerp(part.YKm, next.YKm, share) + (0.15 * random.NextDouble());
        return mayBePlace && random.Next(3) == 0 ? Invariant($"'x_km': {x}, 'y_km': {y}") : $"'at': '{part.Id}'";
    }

    private Sent? Amendment() =>
        tickets.Except(mergers).ToList() is [_, ..] own
            ? Event(
                "job.amended",
                Any(own),
                more: Any([Site(mayBePlace: false), "'wire_down': true", "'wire_down': false"])
            )
            : null;

    /// <summary>A job ends once, or twice with a reopening between, so that its latest word is easy to tell.</summary>
    private Sent? Ending(string type, string? crew) =>
        damage.Concat(tickets).Except(ended).ToList() is [_, ..] open && Any(open) is var id && ended.Add(id)
            ? Event(type, id, crew)
            : null;

    private Sent? Reopening() =>
        ended.Except(reopened).Except(mergers).Order().ToList() is [_, ..] done
        && Any(done) is var id
        && reopened.Add(id)
        && ended.Remove(id)
            ? Event("job.reopened", id)
            : null;

    /// <summary>Of two new tickets, so that no earlier link names either.</summary>
    private Sent?[] Merger()
    {
        var original = Event("outage.reported", $"M{mergers.Count}", more: $"'customers': 1, {Site(mayBePlace: true)}");
        var duplicate = Sent.Of(
            hour + 1e-4,
            "outage.reported",
            $"D{mergers.Count}",
            more: $"'customers': 1, 'wire_down': true, {Site(mayBePlace: false)}"
        );
        mergers.UnionWith([original.Component!, duplicate.Component!]);
        tickets.Add(original.Component!);
        return
        [
            original,
            duplicate,
            Sent.Of(hour + 2e-4, "job.merged", duplicate.Component, more: $"'into': '{original.Component}'"),
        ];
    }
}
