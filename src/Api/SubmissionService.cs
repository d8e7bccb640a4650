using Recovery.Domain;
using Recovery.Planner;

namespace Recovery.Api;

/// <summary>
/// The way to the planners for every kind of intake. It counts what they take; <see cref="RefusalRecorder"/> has the
/// rest.
/// </summary>
internal sealed class SubmissionService(ServiceMetrics meters)
{
    /// <summary>Set once the journal answers.</summary>
    public Planners? Planners { private get; set; }

    /// <summary>Completes once the accepted reports are in the journal.</summary>
    /// <exception cref="JournalUnavailableException">The journal failed, or took too long.</exception>
    public async Task<Answer> SubmitAsync(RecoveryId id, IReadOnlyList<Report> reports, CancellationToken cancel)
    {
        var answer = await Planners!.SubmitAsync(id, reports, cancel);
        meters.CountStored(answer.Verdicts.OfType<Accepted>().Count(), answer.Verdicts.OfType<Duplicate>().Count());
        return answer;
    }
}
