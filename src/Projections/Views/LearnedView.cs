using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>What has been learned of the work of one kind and state.</summary>
/// <param name="State">Null for tickets.</param>
/// <param name="Factor">The mean work, as a multiple of the table's or of a job's own <c>repair_hours</c>.</param>
/// <param name="Low">With <paramref name="High"/>, the 10th and 90th percentile of that multiple.</param>
/// <param name="Sigma">Null unless work is lognormal.</param>
public sealed record LearnedWorkView(
    string Kind,
    DamageState? State,
    double Factor,
    double Low,
    double High,
    double? Sigma,
    int Repairs,
    int UnderWay
);

/// <summary>What a recovery has learned from the field.</summary>
/// <param name="DriveFactor">Real over modelled drives, from <paramref name="Drives"/> reported starts.</param>
/// <param name="Summary">The same in sentences, for what has been seen to end.</param>
public sealed record LearnedView(
    IReadOnlyList<LearnedWorkView> Work,
    double DriveFactor,
    int Drives,
    IReadOnlyList<string> Summary
)
{
    /// <summary>Null where the recovery does not learn.</summary>
    internal static LearnedView? Of(RecoveryState state)
    {
        if (!state.Settings.IsLearning)
        {
            return null;
        }

        var work = state.Learn().Select(group => ViewOf(group.Key, group.Value, state.Settings)).ToList();
        var drives = state.Timings.Drives.Values.Sum();
        var ofWork = work.Where(group => group.Repairs > 0).OrderByDescending(group => group.Repairs).Select(Describe);
        var ofDrives =
            $"Drives take {Words.Number(state.DriveFactor)} times the model, from {Words.Count(drives, "start")}.";
        return new LearnedView(work, state.DriveFactor, drives, [.. drives > 0 ? ofWork.Append(ofDrives) : ofWork]);
    }

    private static LearnedWorkView ViewOf(WorkGroup group, LearnedGroup learned, Settings settings)
    {
        var reach = Math.Exp(StandardNormal.P90 * Math.Sqrt(learned.Scale.Variance));
        return new LearnedWorkView(
            group.Kind,
            group.State,
            learned.Factor,
            Math.Round(learned.Factor / reach, 2),
            Math.Round(learned.Factor * reach, 2),
            settings.RepairTimes == RepairTimes.Lognormal ? learned.Sigma : null,
            learned.Repairs,
            learned.UnderWay
        );
    }

    private static string Describe(LearnedWorkView work)
    {
        var subject = work.State is { } state ? $"Work on {work.Kind} ({Words.Keyword(state)}) takes" : "Tickets take";
        var underWay = work.UnderWay > 0 ? $" and {Words.Number(work.UnderWay)} under way" : "";
        var factor = Words.Number(Math.Round(work.Factor, work.Factor < 0.3 ? 2 : 1));
        return $"{subject} {factor} times the table, from {Words.Count(work.Repairs, "repair")}{underWay}.";
    }
}
