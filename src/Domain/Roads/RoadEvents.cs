using static Recovery.Domain.EventFields;

namespace Recovery.Domain;

/// <summary><c>road.closed</c> or <c>road.opened</c>.</summary>
/// <param name="OnlyThis">An opening that ends the closure of this very stretch, and leaves those that overlap.</param>
internal sealed record RoadChanged(RoadStretch Stretch, bool IsClosed, string? Reason = null, bool OnlyThis = false)
    : RecoveryEvent;

/// <summary>The types of event about roads.</summary>
internal static class RoadEvents
{
    public static IEnumerable<EventType> Types =>
    [
        Change("road.closed", "The road closure", isClosed: true),
        Change("road.opened", "The road opening", isClosed: false),
    ];

    private static EventType<RoadChanged> Change(string name, string noun, bool isClosed) =>
        new(name, noun)
        {
            Matches = e => e.IsClosed == isClosed,
            Read = row => new(RoadStretch.Read(row), isClosed, row.Text("reason"), !isClosed && OnlyThisIn(row)),
            Write = e => e.Stretch.ToJson().With("reason", e.Reason).WithFlag("only_this", e.OnlyThis),
            Subject = _ => default,
            Replan = _ => Replan.OnChange,
            ChangesSupply = false,
            IsKeptInWhatIf = true,
            FromCrew = null,
            Texts = new(Cut: e => e with { Reason = TextLimits.Shortened(e.Reason) }),
        };
}
