using System.Runtime.CompilerServices;
using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// The kernel at one vector width. Lanes are added up one by one, in the order of the futures, so sums are the same at every width.
/// </summary>
internal sealed class WideKernel<T> : Kernel
    where T : unmanaged, IWide<T>
{
    private readonly Model model;
    private readonly int crewPlaces;
    private readonly float[] delays;
    private readonly int waitsAt;
    private readonly int stretchesAt;
    private readonly int epochsAt;
    private readonly int crewsAt;
    private CrewWalk? walk;

    public WideKernel(Model model, Block block)
        : base(model, block)
    {
        (this.model, crewPlaces) = (model, Schedule<T>.CrewBits(model.Crews) + 1);
        delays = new float[model.Jobs];
        waitsAt = Passes * model.Jobs * Unsafe.SizeOf<JobLanes<T>>();
        stretchesAt = waitsAt + (Passes * model.Jobs * Unsafe.SizeOf<T>());
        epochsAt = stretchesAt + ((model.Stretches.Length + 1) * Unsafe.SizeOf<StretchLanes<T>>());
        crewsAt = epochsAt + (model.Jobs * Unsafe.SizeOf<EpochLanes<T>>());
        block.Reset(crewsAt + ((crewPlaces + 2) * Unsafe.SizeOf<T>()));
    }

    private static int Passes => Block.Futures / T.Count;

    private Span<T> FreeTimes => Block.Slice<T>(crewsAt, model.Crews + 2);

    /// <summary>Each stretch, and after them the source, which has power at time zero.</summary>
    private Span<StretchLanes<T>> Stretches => Block.Slice<StretchLanes<T>>(stretchesAt, model.Stretches.Length + 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Draw(int index)
    {
        var jobs = Block.Slice<JobLanes<T>>(0, Passes * model.Jobs);
        var (hours, futures) = (model.Hours, model.Futures);
        for (var job = 0; job < hours.Length; job++)
        {
            var factors = futures.Of(job, index);
            for (var pass = 0; pass < Passes; pass++)
            {
                jobs[(pass * hours.Length) + job].Work = T.Load(factors[(pass * T.Count)..]) * T.Of(hours[job]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Outcome Run(ReadOnlySpan<int> order)
    {
        var outcome = default(Outcome);
        for (var pass = 0; pass < Passes; pass++)
        {
            var jobs = JobsIn(pass);
            Schedule<T>.Run(jobs, FreeTimes, order);
            Restoration<T>.Spread(model, jobs, Stretches);
            outcome = With(outcome, Score<T>.Of(model, Stretches, 0, []).Cost);
        }

        return outcome;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Outcome RunForSavings(ReadOnlySpan<int> order)
    {
        var outcome = default(Outcome);
        for (var pass = 0; pass < Passes; pass++)
        {
            var jobs = JobsIn(pass);
            Schedule<T>.Run(jobs, FreeTimes, order);
            if (model.Links is null)
            {
                Savings<T>.Spread(model, jobs, Stretches);
            }
            else
            {
                Mesh<T>.Spread(model, jobs, Stretches);
            }

            var score = Score<T>.Of(model, Stretches, 0, []);
            if (model.Objective != Objective.Outage)
            {
                Savings<T>.PriceMoment(Stretches, score.Moment, score.ByMoment);
            }

            if (model.Links is null)
            {
                Savings<T>.Blame(model, jobs, Stretches, score.ByCustomerHour, WaitsIn(pass));
            }
            else
            {
                Mesh<T>.Blame(model, jobs, Stretches, score.ByCustomerHour, WaitsIn(pass));
            }

            Savings<T>.FollowCrews(jobs, order, Block.Slice<T>(crewsAt, crewPlaces), delays);
            outcome = With(outcome, score.Cost);
        }

        return outcome;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double RunAfter(float firstHours, ReadOnlySpan<int> firstDone, ReadOnlySpan<int> order, Horizon horizon)
    {
        var epochs = Block.Slice<EpochLanes<T>>(epochsAt, horizon.IsWhole ? 0 : model.Jobs);
        Span<float> drawn = stackalloc float[Block.Futures];
        var cost = 0.0;
        for (var pass = 0; pass < Passes; pass++)
        {
            var jobs = JobsIn(pass);
            var done = firstDone.Slice(pass * T.Count, T.Count);
            for (var lane = 0; lane < done.Length; lane++)
            {
                ref var work = ref Lanes.Of<T, float>(ref jobs[done[lane]].Work)[lane];
                (drawn[lane], work) = (work, 0);
            }

            Schedule<T>.Run(jobs, FreeTimes, order);
            for (var lane = 0; lane < done.Length; lane++)
            {
                Lanes.Of<T, float>(ref jobs[done[lane]].Work)[lane] = drawn[lane];
                Lanes.Of<T, float>(ref jobs[done[lane]].Finish)[lane] = 0;
            }

            Discounting<T>.Weigh(epochs, jobs, FreeTimes, order, horizon);
            Restoration<T>.Spread(model, jobs, Stretches);
            cost = With(cost, Score<T>.Of(model, Stretches, firstHours, epochs).Cost);
        }

        return cost;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Outcome Restore(ReadOnlySpan<float> finishes, Span<float> powers)
    {
        var outcome = default(Outcome);
        for (var pass = 0; pass < Passes; pass++)
        {
            var jobs = JobsIn(pass);
            var stretches = Stretches;
            for (var job = 0; job < jobs.Length; job++)
            {
                jobs[job].Finish = T.Load(finishes[((job * Block.Futures) + (pass * T.Count))..]);
            }

            Restoration<T>.Spread(model, jobs, stretches);
            outcome = With(outcome, Score<T>.Of(model, stretches, 0, []).Cost);
            for (var stretch = 0; stretch < powers.Length / Block.Futures; stretch++)
            {
                Lanes.Of<T, float>(ref stretches[stretch].Power).CopyTo(powers[((stretch * Block.Futures) + (pass * T.Count))..]);
            }
        }

        return outcome;
    }

    public override CrewWalk WalkOf(Terrain terrain) => walk ??= new CrewWalk<T>(terrain);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void TakeSavings(Span<double> means, int blocks)
    {
        for (var job = 0; job < means.Length; job++)
        {
            means[job] = (double)delays[job] / blocks / Block.Futures;
        }

        Array.Clear(delays);
        for (var pass = 0; pass < Passes; pass++)
        {
            var waits = WaitsIn(pass);
            for (var job = 0; job < means.Length; job++)
            {
                means[job] = With(means[job], waits[job] * T.Of(model.Rates[job] / blocks));
            }

            waits.Clear();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<JobLanes<T>> JobsIn(int pass) => Block.Slice<JobLanes<T>>(pass * model.Jobs * Unsafe.SizeOf<JobLanes<T>>(), model.Jobs);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<T> WaitsIn(int pass) => Block.Slice<T>(waitsAt + (pass * model.Jobs * Unsafe.SizeOf<T>()), model.Jobs);

    private Outcome With(Outcome mean, T cost) =>
        new(With(mean.Cost, cost), With(mean.CustomerHours, Restoration<T>.CustomerHours(model, Stretches, weighted: false)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double With(double mean, T values)
    {
        foreach (var value in Lanes.Of<T, float>(ref values))
        {
            mean += (double)value / Block.Futures;
        }

        return mean;
    }
}
