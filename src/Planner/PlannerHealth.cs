using Recovery.Domain;
using Recovery.Runtime;

namespace Recovery.Planner;

/// <summary>How the planners of one node fare. The subject of each trouble is a recovery's id.</summary>
internal sealed class PlannerHealth
{
    private int loaded;

    public PartHealth Planning { get; } = new();

    public PartHealth Estimates { get; } = new();

    /// <summary>Recoveries whose journal cannot be read.</summary>
    public PartHealth Loading { get; } = new();

    /// <summary>Told of each write that the journal did not take.</summary>
    public Action<string> WriteFailed { get; init; } = _ => { };

    /// <summary>How many planners are in memory.</summary>
    public int Loaded => Volatile.Read(ref loaded);

    public void CountLoaded(int change) => Interlocked.Add(ref loaded, change);

    /// <summary>For a recovery that is closed, or has gone to another node.</summary>
    public void Forget(RecoveryId id)
    {
        Planning.Clear(id.Value);
        Estimates.Clear(id.Value);
        Loading.Clear(id.Value);
    }
}
