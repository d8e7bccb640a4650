namespace Recovery.Domain;

/// <summary>
/// A ticket that a crew reports for damage that it has come upon. Its id names the crew, as in <c>found-C7-3fa2c1</c>,
/// so no crew can change another's ticket, or the office's. It may also report a component that has no job yet.
/// </summary>
internal static class FoundDamage
{
    /// <summary>More than a crew finds in days. It bounds what a lost phone can add to the queue.</summary>
    public const int MaxOpen = 50;

    private const string IdPrefix = "found-";

    public static bool IsFound(ComponentId id) => id.Value.StartsWith(IdPrefix, StringComparison.Ordinal);

    /// <summary>Links and priorities are for the office to give.</summary>
    public static bool IsOwn(CrewId crew, OutageReported report) =>
        IsIdOf(crew, report.Ticket.Component)
        && IsPlain(report.Fields);

    /// <summary>Whether the component has a job already is for <see cref="Excess"/> to say.</summary>
    public static bool IsFinding(DamageReported report) =>
        report.Damage.State != DamageState.None && IsPlain(report.Fields);

    /// <summary>Why a crew may not report this; null if it may.</summary>
    public static string? Excess(RecoveryState state, Report report)
    {
        if (report is { IsFromCrew: true, Event: DamageReported { Damage.Component: var part } })
        {
            return state.Jobs.ContainsKey(state.OriginalOf(part))
                ? $"{part} has been reported already. Ask the dispatcher to amend it."
                : null;
        }

        if (report is not { IsFromCrew: true, Event: OutageReported { Ticket.Component: var id } })
        {
            return null;
        }

        // Sent again after a merger, it would change the job that stayed.
        if (state.WasReported(id))
        {
            return $"{id} has been reported already. Ask the dispatcher to amend it.";
        }

        var prefix = id.Value[..(id.Value.LastIndexOf('-') + 1)];
        return state.Jobs.Keys.Count(job => job.Value.StartsWith(prefix, StringComparison.Ordinal)) < MaxOpen
            ? null
            : $"This crew has {MaxOpen} open tickets of its own already. Report further damage to the dispatcher.";
    }

    private static bool IsPlain(JobFields fields) =>
        fields.Priority is null
        && fields.Details is { CrewsNeeded: null, Parent: null, After: null, Area: null, NotBefore: null };

    public static bool IsIdOf(CrewId crew, ComponentId id)
    {
        var prefix = $"{IdPrefix}{crew}-";
        return id.Value.StartsWith(prefix, StringComparison.Ordinal)
            && id.Value[prefix.Length..].All(char.IsAsciiLetterOrDigit);
    }
}
