using MathNet.Numerics.Distributions;
using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>What other crews would change, against the present ones.</summary>
/// <param name="CustomerHoursSaved">Null where they change who can be restored at all.</param>
/// <param name="Margin">Half the width of its 95% interval.</param>
/// <param name="CustomersReached">Those whom the present crews cannot restore, and these can.</param>
/// <param name="HoursToEnd">Until the last repair; null where crews that leave may not get there.</param>
internal sealed record CrewGain(double? CustomerHoursSaved, double? Margin, double CustomersReached, Band? HoursToEnd);

/// <summary>Simulates a running recovery with more crews, or fewer, on the same futures.</summary>
internal sealed class CrewTrials
{
    /// <summary>About a tenth of a second for each trial. See <see cref="KernelModel.StepsPerRollout"/>.</summary>
    private const long MaxSteps = 1_000_000_000;

    private const int MaxBlocks = 16;

    /// <summary>Crews can go once that adds no more than these shares to the customer-hours, and to the end.</summary>
    private const double ShareOfCustomerHours = 0.01;
    private const double ShareOfTimeToEnd = 0.05;

    /// <summary>They find a time of release to within a 64th of the recovery.</summary>
    private const int Halvings = 6;

    private readonly WorkableJobs work;
    private readonly PolicyOptions options;
    private readonly int blocks;
    private readonly Restorations present;

    public CrewTrials(Policy policy, RecoveryState state)
    {
        using var problem = policy.ProblemAsPlanned(state);
        work = problem.Work;
        options = problem.Options;
        var stepsInBlock = SampleBlock.Size * (work.CrewCount == 0 ? 1 : problem.Data.StepsPerWholeRollout);
        blocks = (int)Math.Clamp(MaxSteps / stepsInBlock, 1, MaxBlocks);
        present = Restorations.Sampled(work, options, blocks);
    }

    /// <summary>Until the last repair with the present crews; null if they may not get there.</summary>
    public Band? HoursToEnd => work.CrewCount == 0 && work.Count > 0 ? null : EndOf(present);

    private RecoveryState State => work.State;

    private Stamp Now => new(State.Now.AddTicks(1), new EventKey(EventKey.Planner, ""));

    public CrewGain GainOf(IEnumerable<CrewProfile> more)
    {
        var crews = more.Aggregate(State.CrewsState, (all, crew) => all.After(crew, Now, EntryFormat.Three));
        var helped = Restorations.Sampled(work.With(crews), options, blocks);
        var reached = Math.Round(present.Unreached - helped.Unreached, 3);
        var saved = present
            .CustomerHours.Zip(helped.CustomerHours, (without, with) => without - with)
            .Aggregate(default(RunningMean), (mean, hours) => mean.With(hours));
        var margin = StudentT.InvCDF(0, 1, present.CustomerHours.Length - 1, 0.975) * saved.StandardError;
        return reached != 0 || HoursToEnd is null
            ? new CrewGain(null, null, reached, EndOf(helped))
            : new CrewGain(Math.Round(saved.Mean, 1), Math.Round(margin, 1), 0, EndOf(helped));
    }

    /// <summary>The hours after which these crews are hardly missed, if all others stay; null if unknown.</summary>
    public double? HoursUntilRelease(List<Crew> crews)
    {
        if (HoursToEnd is null)
        {
            return null;
        }

        var (needed, spare) = (0.0, (double)present.LastRepairs.Max());
        if (MayLeaveAfter(crews, 0))
        {
            return 0;
        }

        for (var step = 0; step < Halvings; step++)
        {
            var middle = (needed + spare) / 2;
            (needed, spare) = MayLeaveAfter(crews, middle) ? (needed, middle) : (middle, spare);
        }

        return spare;
    }

    private static Band? EndOf(Restorations futures) =>
        PercentileBand.Of(futures.LastRepairs) is { P90: < DutyWindow.HoursGone } band ? band : null;

    private bool MayLeaveAfter(List<Crew> crews, double hours)
    {
        // A crew that leaves at this very moment would drop out of the problem, with the work that only it can do.
        var time = State.Now.AddHours(hours).AddSeconds(1);
        var stay = new CrewDetails { AvailableUntil = new GivenTime(WrittenTime.Of(time)) };
        var leaving = crews
            .Where(crew => !(crew.Stay?.Until < time) && State.Crews[crew.Id].IsAvailable)
            .Select(crew => State.Crews[crew.Id])
            .Aggregate(State.CrewsState with { HasStays = true }, (all, crew) =>
                all.With(crew with { Details = crew.Details.After(stay, Now) })
            );
        var without = Restorations.Sampled(work.With(leaving), options, blocks);
        return without.CustomerHours.Sum() <= (1 + ShareOfCustomerHours) * present.CustomerHours.Sum()
            && without.LastRepairs.Sum() <= (1 + ShareOfTimeToEnd) * present.LastRepairs.Sum();
    }
}
