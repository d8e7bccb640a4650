using System.Collections.Immutable;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>What a batch of reports comes to: a verdict and an epoch for each, and the state once the accepted ones are stored.</summary>
internal sealed record Judgement(RecoveryState? State, ImmutableList<(Report Report, Verdict Verdict, long Epoch)> Rulings)
{
    public IReadOnlyList<Entry> Entries =>
        [.. Rulings.Select(ruling => ruling.Verdict).OfType<Accepted>().Select(accepted => accepted.Entry)];

    public Answer Answer => new([.. Rulings.Select(ruling => ruling.Verdict)], State?.Epoch ?? 0);

    public static Judgement Of(RecoveryState? state, IEnumerable<Report> reports, WallClock wall) =>
        reports.Aggregate(new Judgement(state, []), (judgement, report) => judgement.With(report, wall));

    private Judgement With(Report report, WallClock wall)
    {
        try
        {
            var verdict = Decision.Decide(State, report, wall);

            // The state follows the entry as it will be read back, so one that could not be read is never stored.
            var next = verdict is Accepted { Entry: var entry }
                ? Evolution.Evolve(State, CloudEventJson.ReadEntry(CloudEventJson.Write(entry)))
                : State;
            return new Judgement(next, Rulings.Add((report, verdict, next?.Epoch ?? 0)));
        }
        catch (Exception error)
        {
            // It would fail the same way on every retry, and hold up all that follows.
            var refused = new Refused(Refusal.Invalid, $"The event could not be applied: {error.Message}");
            return this with { Rulings = Rulings.Add((report, refused, State?.Epoch ?? 0)) };
        }
    }
}
