using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>Of all loads that hidden damage or a backup's end may leave dark, those that probably are now.</summary>
internal sealed class ProbableLoads
{
    private readonly Network network;
    private readonly HiddenJobs? hidden;
    private readonly bool[] hasPower;
    private readonly bool[] isLikelyLive;

    public ProbableLoads(RecoveryState state, HiddenJobs? hidden)
    {
        this.hidden = hidden;
        network = state.Case.Network;
        hasPower = state.Energized();
        isLikelyLive = state.LikelyEnergized();
    }

    /// <param name="load">A component, a ticket, or a hidden job that has customers of its own.</param>
    public IEnumerable<ComponentId> For(ComponentId load)
    {
        if (!PlanningTask.Is(load))
        {
            return network.Find(load) is null || IsOut(network.IndexOf(load)) ? [load] : [];
        }

        return hidden!
            .LoadsWithout(hasPower, hidden.All.Find(job => job.Id == load)!)
            .Where(index => network.CustomersAt(index) > 0 && IsOut(index))
            .Select(index => network.Components[index].Id);
    }

    private bool IsOut(int index) => !isLikelyLive[index];
}
