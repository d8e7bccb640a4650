using System.Runtime.CompilerServices;
using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// The kernel at one vector width. Lanes are added up one by one, in the order of the futures, so sums are the same at
/// every width.
/// </summary>
internal sealed class VectorKernel<T> : RolloutKernel
    where T : unmanaged, IFloatVector<T>
{
    private readonly KernelModel model;
    private readonly int crewPlaces;
    private readonly float[] delays;
    private readonly int waitsAt;
    private readonly int sectionsAt;
    private readonly int epochsAt;
    private readonly int crewsAt;

    /// <summary>Null where no section has a need.</summary>
    private readonly ServiceTimes<T>? service;
    private Simulator? simulator;

    public VectorKernel(KernelModel model, KernelMemory memory)
        : base(model, memory)
    {
        this.model = model;
        crewPlaces = ListScheduling<T>.CrewBits(model.Crews) + 1;
        service = model.Needs.Length == 0 ? null : new ServiceTimes<T>(model);
        delays = new float[model.Jobs];
        waitsAt = Passes * model.Jobs * Unsafe.SizeOf<JobLanes<T>>();
        sectionsAt = waitsAt + (Passes * model.Jobs * Unsafe.SizeOf<T>());
        epochsAt = sectionsAt + ((model.Sections.Length + 1) * Unsafe.SizeOf<SectionLanes<T>>());
        crewsAt = epochsAt + (model.Jobs * Unsafe.SizeOf<EpochLanes<T>>());
        memory.Reset(crewsAt + ((crewPlaces + 2) * Unsafe.SizeOf<T>()));
    }

    private static int Passes => SampleBlock.Size / T.Count;

    private T SparedWeight => service?.SparedWeight ?? default;

    private Span<T> FreeTimes => Memory.Slice<T>(crewsAt, model.Crews + 2);

    /// <summary>Each section, and after them the source, which has power at time zero.</summary>
    private Span<SectionLanes<T>> Sections => Memory.Slice<SectionLanes<T>>(sectionsAt, model.Sections.Length + 1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void SampleDurations(int index)
    {
        var jobs = Memory.Slice<JobLanes<T>>(0, Passes * model.Jobs);
        var hours = model.Hours;
        var futures = model.Durations;
        for (var job = 0; job < hours.Length; job++)
        {
            var factors = futures.Of(job, index);
            for (var pass = 0; pass < Passes; pass++)
            {
                jobs[(pass * hours.Length) + job].Work = T.Load(factors[(pass * T.Count)..]) * T.Broadcast(hours[job]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override BlockOutcome Run(ReadOnlySpan<int> order)
    {
        var outcome = default(BlockOutcome);
        for (var pass = 0; pass < Passes; pass++)
        {
            var jobs = JobsIn(pass);
            ListScheduling<T>.Run(jobs, FreeTimes, order);
            Propagate(jobs);
            outcome = With(outcome, Score().Cost);
        }

        return outcome;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override BlockOutcome RunForSavings(ReadOnlySpan<int> order)
    {
        var outcome = default(BlockOutcome);
        for (var pass = 0; pass < Passes; pass++)
        {
            var jobs = JobsIn(pass);
            ListScheduling<T>.Run(jobs, FreeTimes, order);
            if (service is not null)
            {
                service.Propagate(jobs, Sections);
            }
            else if (model.Links is null)
            {
                MarginalSavings<T>.PropagateForSavings(model, jobs, Sections);
            }
            else
            {
                MeshRestoration<T>.PropagateForSavings(model, jobs, Sections);
            }

            var score = Score();
            if (model.Objective != Objective.Outage)
            {
                MarginalSavings<T>.PriceMilestone(Sections, score.MilestoneHours, score.ByMilestoneHour);
            }

            if (model.Links is null)
            {
                MarginalSavings<T>.AttributeCosts(model, jobs, Sections, score.ByCustomerHour, WaitsIn(pass));
            }
            else
            {
                MeshRestoration<T>.AttributeCosts(model, jobs, Sections, score.ByCustomerHour, WaitsIn(pass));
            }

            MarginalSavings<T>.AddCrewDelays(jobs, order, Memory.Slice<T>(crewsAt, crewPlaces), delays);
            outcome = With(outcome, score.Cost);
        }

        return outcome;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double RunAfterFirstEpoch(
        float firstHours,
        ReadOnlySpan<int> firstDone,
        ReadOnlySpan<int> order,
        Horizon horizon
    )
    {
        var epochs = Memory.Slice<EpochLanes<T>>(epochsAt, horizon.IsUnlimited ? 0 : model.Jobs);
        Span<float> drawn = stackalloc float[SampleBlock.Size];
        var cost = 0.0;
        for (var pass = 0; pass < Passes; pass++)
        {
            var jobs = JobsIn(pass);
            var done = firstDone.Slice(pass * T.Count, T.Count);
            for (var lane = 0; lane < done.Length; lane++)
            {
                ref var work = ref VectorSpan.Of<T, float>(ref jobs[done[lane]].Work)[lane];
                drawn[lane] = work;
                work = 0;
            }

            ListScheduling<T>.Run(jobs, FreeTimes, order);
            for (var lane = 0; lane < done.Length; lane++)
            {
                VectorSpan.Of<T, float>(ref jobs[done[lane]].Work)[lane] = drawn[lane];
                VectorSpan.Of<T, float>(ref jobs[done[lane]].Finish)[lane] = 0;
            }

            Discounting<T>.Weigh(epochs, jobs, FreeTimes, order, horizon);
            Propagate(jobs);
            var breaksTies = horizon.IsUnlimited || horizon.BreaksTies;
            var spared = epochs.IsEmpty ? SparedWeight : default;
            cost = With(cost, ObjectiveCost<T>.Of(model, Sections, firstHours, epochs, spared, breaksTies).Cost);
        }

        return cost;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override BlockOutcome ScoreFinishTimes(ReadOnlySpan<float> finishes, Span<float> poweredAt)
    {
        var outcome = default(BlockOutcome);
        for (var pass = 0; pass < Passes; pass++)
        {
            var jobs = JobsIn(pass);
            var sections = Sections;
            for (var job = 0; job < jobs.Length; job++)
            {
                jobs[job].Finish = T.Load(finishes[((job * SampleBlock.Size) + (pass * T.Count))..]);
            }

            Propagate(jobs);
            outcome = With(outcome, Score().Cost);
            for (var section = 0; section < poweredAt.Length / SampleBlock.Size; section++)
            {
                VectorSpan
                    .Of<T, float>(ref sections[section].PoweredAt)
                    .CopyTo(poweredAt[((section * SampleBlock.Size) + (pass * T.Count))..]);
            }
        }

        return outcome;
    }

    public override Simulator SimulatorFor(ProblemData data) => simulator ??= new Simulator<T>(data);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void TakeSavings(Span<double> means, int blocks)
    {
        for (var job = 0; job < means.Length; job++)
        {
            means[job] = (double)delays[job] / blocks / SampleBlock.Size;
        }

        Array.Clear(delays);
        for (var pass = 0; pass < Passes; pass++)
        {
            var waits = WaitsIn(pass);
            for (var job = 0; job < means.Length; job++)
            {
                means[job] = With(means[job], waits[job] * T.Broadcast(model.Rates[job] / blocks));
            }

            waits.Clear();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<JobLanes<T>> JobsIn(int pass) =>
        Memory.Slice<JobLanes<T>>(pass * model.Jobs * Unsafe.SizeOf<JobLanes<T>>(), model.Jobs);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<T> WaitsIn(int pass) =>
        Memory.Slice<T>(waitsAt + (pass * model.Jobs * Unsafe.SizeOf<T>()), model.Jobs);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Propagate(Span<JobLanes<T>> jobs)
    {
        if (service is null)
        {
            RestorationTimes<T>.Propagate(model, jobs, Sections);
        }
        else
        {
            service.Propagate(jobs, Sections);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ObjectiveCost<T> Score() => ObjectiveCost<T>.Of(model, Sections, 0, [], SparedWeight);

    private BlockOutcome With(BlockOutcome mean, T cost)
    {
        var customerHours = RestorationTimes<T>.CustomerHours(model, Sections, weighted: false);
        var spared = service?.SparedCustomerHours ?? default;
        return new(With(mean.Cost, cost), With(mean.CustomerHours, customerHours - spared));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double With(double mean, T values)
    {
        foreach (var value in VectorSpan.Of<T, float>(ref values))
        {
            mean += (double)value / SampleBlock.Size;
        }

        return mean;
    }
}
