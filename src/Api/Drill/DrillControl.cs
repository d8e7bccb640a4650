namespace Recovery.Api;

/// <param name="Speed">Simulated seconds in a real one.</param>
/// <param name="AutoSwitching">Does a simulated operator carry out the steps? If not, the dispatcher must.</param>
internal sealed record DrillPace(bool Paused, double Speed, bool AutoSwitching)
{
    public const double MinSpeed = 0.001;

    /// <summary>At this speed no time is waited for.</summary>
    public const double MaxSpeed = 1e9;
}

/// <summary>What the board has asked of the demo's simulated crews. Safe on any thread.</summary>
internal sealed class DrillControl(DrillPace pace)
{
    private volatile DrillPace pace = pace;

    public DrillPace Pace => pace;

    /// <summary>Has anybody changed the pace? Then somebody is there who can free work that is stuck.</summary>
    public bool IsAttended { get; private set; }

    public void Change(DrillPace next)
    {
        IsAttended = true;
        pace = next;
    }
}
