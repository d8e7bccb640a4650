using System.Text.Json.Nodes;
using static Recovery.Domain.EventFields;

namespace Recovery.Domain;

/// <summary>Whom a time is set for: the customers behind a component or a ticket, those of an area, or all.</summary>
internal readonly record struct PromiseScope(ComponentId? Component = null, string? Area = null)
{
    public bool Equals(PromiseScope other) => Component == other.Component && Areas.Comparer.Equals(Area, other.Area);

    public override int GetHashCode() => HashCode.Combine(Component, Areas.Comparer.GetHashCode(Area ?? ""));

    public override string ToString() => Component?.Value ?? (Area is null ? "everyone" : $"the area {Area}");
}

/// <param name="BackBy">Null withdraws the time.</param>
internal sealed record EstimateSet(PromiseScope Scope, WrittenTime? BackBy) : RecoveryEvent;

/// <summary>While it holds, customers are told that damage is being assessed, in place of the model's times.</summary>
internal sealed record EstimatesWithheld(bool IsWithheld) : RecoveryEvent;

/// <summary>The types of event by which the utility says what customers are told.</summary>
internal static class PromiseEvents
{
    public static IEnumerable<EventType> Types =>
    [
        new EventType<EstimateSet>("estimate.set", "The time for customers")
        {
            Read = Read,
            Write = e => Naming(e.Scope.Component).With("area", e.Scope.Area).Set("back_by", e.BackBy?.ToString()),
            Subject = e => new(Site: e.Scope.Component),
            Replan = _ => Replan.Always,
            ChangesSupply = false,
            IsKeptInWhatIf = false,
            FromCrew = null,
            Texts = null,
        },
        new EventType<EstimatesWithheld>("estimates.withheld", "The withholding of estimates")
        {
            Read = row => new(row.Flag("withheld") ?? row.Missing("withheld", false)),
            Write = e => new JsonObject().Set("withheld", e.IsWithheld),
            Subject = _ => default,
            Replan = _ => Replan.OnSurprise,
            ChangesSupply = false,
            IsKeptInWhatIf = false,
            FromCrew = null,
            Texts = null,
        },
    ];

    /// <summary>Null if the time can be set. One can always be withdrawn.</summary>
    public static string? WhyImpossible(RecoveryState state, EstimateSet set, DateTimeOffset time)
    {
        var isKnown = set.BackBy is null && state.Promises.Latest.ContainsKey(set.Scope);
        return (isKnown ? null : WhyUnknown(state, set.Scope))
            ?? (set.BackBy is { } backBy ? Waits.WhyUnusable("back_by", backBy, time, state.Settings.TimeZone) : null);
    }

    private static string? WhyUnknown(RecoveryState state, PromiseScope scope) =>
        scope switch
        {
            { Component: { } id } when state.Case.Network.Find(id) is null && !state.WasReported(id) =>
                $"Unknown component {Words.Quote(id.Value)}: it is neither in the network nor a ticket.",
            { Area: { } area } when Areas.AllIn(state) is var known && !known.Contains(area, Areas.Comparer) =>
                $"Unknown area {Words.Quote(area)}. "
                    + (known.Count == 0 ? "No component or ticket has an 'area'." : Words.Suggest(area, known)),
            _ => null,
        };

    private static EstimateSet Read(Row row)
    {
        var scope = new PromiseScope(OptionalComponentOf(row), Areas.Read(row));
        if (scope is { Component: not null, Area: not null })
        {
            row.Fault("Give 'component' or 'area', and not both. With neither, the time is for everyone.");
        }

        var given = GivenTime.Read(row, "back_by");
        if (given is null && row.Text("back_by") is null)
        {
            row.Fault("'back_by' is missing. Give a time, or null to withdraw one.");
        }

        return new EstimateSet(scope, given?.Time);
    }
}
