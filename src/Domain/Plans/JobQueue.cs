namespace Recovery.Domain;

internal static class JobQueue
{
    /// <summary>
    /// Every open job: urgent work, then what only specialists can do, and blocked work last. Jobs that the policy did
    /// not see follow those that it did.
    /// </summary>
    public static List<Job> Of(RecoveryState state, IReadOnlyCollection<ComponentId> order, JobPrecedence precedence)
    {
        var open = state.Jobs.Values.ToDictionary(job => job.Id);
        var ranked = order.ToHashSet();
        return
        [
            .. order
                .Where(open.ContainsKey)
                .Select(id => open[id])
                .Concat(state.Jobs.Values.Where(job => !ranked.Contains(job.Id)))
                .OrderBy(job => job.IsOnHold ? int.MaxValue : (int)precedence.ClassOf(job)),
        ];
    }
}
