namespace Recovery.Domain;

/// <summary>
/// A fast <see cref="RecoveryState.CountCustomersOut"/> for a run of states that each differ from the last in one job
/// or one switch. The first may be any state.
/// </summary>
internal sealed class OutageCounter
{
    private readonly TicketForest tickets;
    private readonly LoadOverlap loads;
    private bool[]? energized;
    private double darkCustomers;

    public OutageCounter(Network network)
    {
        loads = new LoadOverlap(network);
        tickets = new TicketForest(network, loads.Add);
    }

    /// <param name="job">The job in which the state differs from the last one; null if it differs in a switch.</param>
    public double Count(RecoveryState state, ComponentId? job)
    {
        foreach (var id in energized is null ? state.JobsState.Nested : [])
        {
            tickets.Update(state, id);
        }

        if (job is { } changed)
        {
            tickets.Update(state, changed);
        }

        if (energized is null || job is null || state.Case.Network.Find(job.Value) is not null)
        {
            energized = state.InService();
            darkCustomers = state.CustomersWithout(energized);
        }

        return darkCustomers + (double)(state.JobsState.TicketCustomersOut - tickets.Overlap) - loads.Given(energized);
    }
}
