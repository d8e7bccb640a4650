using static Recovery.Domain.EventFields;

namespace Recovery.Domain;

/// <param name="Hours">Of fuel; null if it is kept running.</param>
internal sealed record GeneratorChanged(ComponentId Component, bool IsConnected, double? Hours = null) : RecoveryEvent;

/// <summary>The types of event by which a component's needs are met in the field.</summary>
internal static class GeneratorEvents
{
    public static IEnumerable<EventType> Types =>
    [
        Of("generator.connected", isConnected: true, row => new(ComponentOf(row), true, row.Hours("hours"))),
        Of("generator.removed", isConnected: false, row => new(ComponentOf(row), false)),
    ];

    /// <summary>Null if the component can have a generator.</summary>
    public static string? WhyImpossible(RecoveryState state, GeneratorChanged change) =>
        state.Case.Network.Find(change.Component) switch
        {
            null => CaseRows.NotInNetwork(change.Component),
            { Lifeline.Needs: null } =>
                $"{change.Component} has no 'needs' for a generator to meet. Name the component that runs on it.",
            _ => null,
        };

    private static EventType<GeneratorChanged> Of(string name, bool isConnected, Func<Row, GeneratorChanged> read) =>
        new(name, "The report on a generator")
        {
            Matches = e => e.IsConnected == isConnected,
            Read = read,
            Write = e => Naming(e.Component).With("hours", e.Hours),
            Subject = e => new(Site: e.Component),
            Replan = _ => Replan.Always,
            ChangesSupply = true,
            IsKeptInWhatIf = true,
            FromCrew = (e, _) => e,
            Texts = null,
        };
}
