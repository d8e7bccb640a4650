using Recovery.Domain;

namespace Recovery.Scenarios;

/// <summary>Holds the estimates made at the start against the times at which loads really get power.</summary>
internal sealed class Calibration(Estimates estimates)
{
    private readonly List<(ComponentId Load, Band Band)> dark =
    [
        .. estimates.Groups.Where(group => group.Hours is not null).SelectMany(group => group.Loads.Select(load => (load, group.Hours!))),
    ];

    private int restored;
    private int held;

    public double? Share => restored == 0 ? null : (double)held / restored;

    public void See(RecoveryState state)
    {
        var (hasPower, hours) = (state.PowerTest(), Math.Round((state.Now - estimates.Time).TotalHours, 3));

        held += dark.Count(entry => entry.Band.P10 <= hours && hours <= entry.Band.P90 && hasPower(entry.Load));
        restored += dark.RemoveAll(entry => hasPower(entry.Load));
    }
}
