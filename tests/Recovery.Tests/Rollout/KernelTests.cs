using Recovery.Rollout;

namespace Recovery.Tests;

public class KernelTests
{
    public static MatrixTheoryData<Objective, int, int> Cases { get; } =
        new(Enum.GetValues<Objective>(), [1, 2, 7, 60], [0, 6]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void Run_costs_what_a_plain_simulation_of_the_same_futures_does(Objective objective, int crews, int ties)
    {
        foreach (var width in Enum.GetValues<VectorWidth>())
        {
            var rig = new Rig(Towns.Random((int)width + crews, 40, crews, objective, ties), width);

            var outcome = rig.Kernel.Run(rig.Order);

            var futures = Enumerable.Range(0, SampleBlock.Size).Select(future => rig.Simulate(future)).ToList();
            Assert.Equal(
                1,
                outcome.CustomerHours
                    / futures.Average(epochs => epochs.Sum(epoch => epoch.Hours * epoch.State.CountCustomersOut())),
                1e-4
            );
            Assert.Equal(
                1,
                outcome.Cost / futures.Average(epochs => CostOf(epochs, rig.Work, new Horizon(null, 1))),
                1e-4
            );
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void RunAfter_adds_a_first_epoch_and_weighs_the_rest_by_horizon_and_discount(
        Objective objective,
        int crews,
        int ties
    )
    {
        var rig = new Rig(Towns.Random(crews, 40, crews, objective, ties), RolloutKernel.Widest);
        var firstDone = Enumerable
            .Range(0, SampleBlock.Size)
            .Select(future => rig.Order[future * 7 % rig.Order.Length])
            .ToArray();
        foreach (var horizon in new Horizon[] { new(null, 1), new(null, 0.9f), new(1, 1), new(9, 0.99f) })
        {
            var cost = rig.Kernel.RunAfterFirstEpoch(0.5f, firstDone, rig.Order, horizon);

            Assert.Equal(
                1,
                cost
                    / firstDone
                        .Select(
                            (job, future) =>
                                CostOf([(0.5, rig.Work.State), .. rig.Simulate(future, job)], rig.Work, horizon)
                        )
                        .Average(),
                1e-4
            );
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Savings_from_one_backward_pass_are_those_of_the_exact_values(int crews)
    {
        var rig = new Rig(Towns.Random(crews, 14, crews), RolloutKernel.Widest);
        var state = rig.Work.State;
        var order = rig.Order.Select(job => rig.Work.Jobs[job].Id).ToList();
        double ValueOf(RecoveryState from) =>
            PlainSimulator.Expect(from, PlainSimulator.WeightOut, at => [order.Where(at.Jobs.ContainsKey).Take(crews)]);
        const int Blocks = 16_384;

        for (var block = 0; block < Blocks; block++)
        {
            rig.Kernel.SampleDurations(block);
            rig.Kernel.RunForSavings(rig.Order);
        }

        var savings = new double[rig.Work.Count];
        rig.Kernel.TakeSavings(savings, Blocks);
        Assert.All(rig.Work.Jobs, (job, number) =>
        {
            var exact = (ValueOf(state) - ValueOf(state.Without(job.Id))) / job.WorkHours;
            Assert.Equal(exact, savings[number], (0.02 * exact) + 0.01);
        });
    }

    [Fact]
    public void Rollouts_allocate_nothing()
    {
        var rig = new Rig(Towns.Random(1, 100, 9, Objective.Threshold), RolloutKernel.Widest);
        var random = BasePolicyOrder.Shuffled(rig.Work, new Dice(1));
        var firstDone = new int[SampleBlock.Size];
        long AllocatedBy(int block)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            rig.Kernel.SampleDurations(block);
            rig.Kernel.RunForSavings(random.For(block, rig.Kernel.Order));
            rig.Kernel.RunAfterFirstEpoch(1, firstDone, rig.Order, new Horizon(5, 0.9f));
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        AllocatedBy(0);

        Assert.Equal(0, AllocatedBy(1));
    }

    private static double CostOf(List<(double Hours, RecoveryState State)> epochs, WorkableJobs work, Horizon horizon)
    {
        double Sum(Func<RecoveryState, double> hourly) =>
            epochs
                .Take(horizon.Epochs ?? int.MaxValue)
                .Select((epoch, index) => Math.Pow(horizon.Discount, index) * epoch.Hours * hourly(epoch.State))
                .Sum();
        return work.State.Settings.Objective switch
        {
            Objective.Outage => Sum(PlainSimulator.WeightOut),
            Objective.Threshold => Sum(state => state.IsBelowThreshold() ? 1 : 0)
                + (0.02 * Sum(PlainSimulator.WeightOut) / work.State.WeightOut()),
            _ => Sum(state => state.CountCustomersOut()) / Sum(state => state.CountCustomersOut() > 0 ? 1 : 0),
        };
    }

    /// <summary>A kernel with block 0 drawn, and a random order.</summary>
    private sealed class Rig
    {
        private readonly KernelModel model;

        public Rig(Case opening, VectorWidth width)
        {
            Work = new WorkableJobs(new Story(opening).State);
            model = new KernelModel(Work, new Dice(1));
            Order = [.. BasePolicyOrder.Shuffled(Work, new Dice(2)).For(0, new int[Work.Count])];
            Kernel = RolloutKernel.Create(model, new KernelMemory(), width);
            Kernel.SampleDurations(0);
        }

        public WorkableJobs Work { get; }

        public int[] Order { get; }

        public RolloutKernel Kernel { get; }

        public List<(double Hours, RecoveryState State)> Simulate(int future, int done = -1) =>
            PlainSimulator.Run(
                done < 0 ? Work.State : Work.State.Without(Work.Jobs[done].Id),
                Order
                    .Where(job => job != done)
                    .Select(job => (Work.Jobs[job].Id, Work.Hours[job] * model.Durations.Of(job, 0)[future]))
            );
    }
}
