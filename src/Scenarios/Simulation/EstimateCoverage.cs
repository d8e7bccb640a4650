using Recovery.Domain;

namespace Recovery.Scenarios;

/// <summary>Holds the estimates made at the start against the times at which loads really get power.</summary>
internal sealed class EstimateCoverage(Estimates estimates)
{
    private readonly List<(ComponentId Load, Band Band)> pendingEstimates =
    [
        .. estimates
            .Groups.Where(group => group.Hours is not null)
            .SelectMany(group => group.Loads.Select(load => (load, group.Hours!))),
    ];

    private int restored;
    private int withinBand;

    public double? Share => restored == 0 ? null : (double)withinBand / restored;

    public void Observe(RecoveryState state)
    {
        var hasPower = state.PowerTest();
        var hours = Math.Round((state.Now - estimates.Time).TotalHours, 3);

        withinBand += pendingEstimates.Count(entry =>
            entry.Band.P10 <= hours && hours <= entry.Band.P90 && hasPower(entry.Load)
        );
        restored += pendingEstimates.RemoveAll(entry => hasPower(entry.Load));
    }
}
