using System.Collections.Immutable;

namespace Recovery.Domain;

/// <summary>
/// A report on an unknown job is kept, since it may have overtaken its ticket. This bounds how many such ids one crew's
/// token can store. The count is part of the state, so it holds on every node and through restarts.
/// </summary>
internal static class UnmatchedQuota
{
    /// <summary>A crew is at a few jobs a day, so this many are more than slips and late tickets explain.</summary>
    public const int MaxIds = 20;

    /// <summary>Why the report is one too many; null if it is not.</summary>
    public static string? Excess(RecoveryState state, Report report)
    {
        if (report is not { IsFromCrew: true, By: { } holder, Event.JobNamed: { } id } || !state.IsUnknown(id))
        {
            return null;
        }

        var ids = state.UnmatchedIdsOf(holder);
        return ids.Length < MaxIds || ids.Contains(id)
            ? null
            : $"Unknown job {Words.Quote(id.Value)}, and this token's holder has reported on {MaxIds} unknown jobs "
                + "already. Correct the id, or ask a dispatcher to report the job first.";
    }

    public static RecoveryState WithUnmatchedIdCounted(this RecoveryState state, Entry entry)
    {
        if (entry is not { By: { } holder, Format.LimitsSenders: true, Event.JobNamed: { } id } || !state.IsUnknown(id))
        {
            return state;
        }

        var ids = state.UnmatchedIdsOf(holder);
        return ids.Length >= MaxIds || ids.Contains(id)
            ? state
            : state with
            {
                UnmatchedByHolder = state.UnmatchedByHolder.SetItem(holder, ids.Add(id)),
            };
    }

    private static ImmutableArray<ComponentId> UnmatchedIdsOf(this RecoveryState state, string holder) =>
        state.UnmatchedByHolder.GetValueOrDefault(holder, []).RemoveAll(id => !state.IsUnknown(id));

    private static bool IsUnknown(this RecoveryState state, ComponentId id) =>
        !state.WasReported(id) && state.Case.Network.Find(id) is null;
}
