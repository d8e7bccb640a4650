using Recovery.Rollout;

namespace Recovery.Tests;

/// <summary>
/// The simulators have fast copies of the domain's rules for power, drives and shifts. These hold them to it.
/// </summary>
public class FastCopyTests
{
    private const int Seeds = 200;

    [Fact]
    public void The_kernels_and_the_exact_model_give_power_to_whom_the_domain_does()
    {
        for (var seed = 0; seed < Seeds; seed++)
        {
            var random = new Random(seed);
            var state = TownWithOpenSwitches(seed, random);
            var work = new WorkableJobs(state);
            if (work.Count == 0)
            {
                continue;
            }

            // In every future a repaired job ends now and any other in an hour, so customer-hours count who is out.
            var isLeft = work.All.Select(_ => random.Next(2) == 0).ToArray();
            var finishes = work
                .All.SelectMany(job => Enumerable.Repeat(isLeft[job] ? 1f : 0, SampleBlock.Size))
                .ToArray();
            var later = work
                .All.Where(job => !isLeft[job])
                .Aggregate(state, (now, job) => now.Without(work.Jobs[job].Id));
            var expected = later.CountCustomersOut() - state.CountCustomersSwitchedOff();

            Assert.Equal(state.CountCustomersOut(), work.Graph.CustomersOut);
            Assert.Equal(
                expected,
                new SubsetModel(work).Out(work.All.Sum(job => isLeft[job] ? 1 << job : 0)).Customers
            );
            foreach (var width in Enum.GetValues<VectorWidth>())
            {
                var kernel = RolloutKernel.Create(new KernelModel(work, new Dice(1)), new KernelMemory(), width);
                Assert.Equal(expected, kernel.ScoreFinishTimes(finishes, []).CustomerHours, 1e-3);
            }
        }
    }

    [Theory]
    [InlineData(false, 1e-5)]
    [InlineData(true, 0.01)]
    public void Drives_on_the_plane_take_as_long_as_the_domain_says(bool isOnGlobe, double tolerance)
    {
        var random = new Random(1);
        Place Anywhere() =>
            isOnGlobe
                ? Place.OnGlobe(37 + (random.NextDouble() / 2), -122 + (random.NextDouble() / 2))
                : Place.OnPlane(50 * random.NextDouble(), 50 * random.NextDouble());

        for (var trial = 0; trial < Seeds; trial++)
        {
            var travel = new Settings { TravelKmh = 20 * random.Next(4), Detour = 1 + random.NextDouble() }.Travel;
            var origin = Anywhere();
            var from = Anywhere();
            var to = random.Next(10) == 0 ? null : Anywhere();

            var hours = travel.TableOf([origin, to], [from]).Hours(2, 1);

            Assert.Equal(travel.Hours(from, to), hours, tolerance * Math.Max(1, hours));
        }
    }

    [Fact]
    public void Simulated_work_ends_when_the_shift_says()
    {
        var random = new Random(1);
        var opened = new Story(Story.CaseOf()).State;
        for (var trial = 0; trial < 10 * Seeds; trial++)
        {
            var shift = new Shift(new TimeOnly(random.Next(24), 30 * random.Next(2)), random.Next(1, 25));
            var state = opened with { Now = Story.Start.AddMinutes(random.Next(3000)) };

            // It never ends on a whole minute, where rounding would decide whether a night comes between.
            var busy = (random.Next(4000) + 0.5) / 60;
            var expected = shift.After(state.Now, busy, state.ShiftClock) - state.Now;
            var inRoutes = new DailyRest<FloatScalar>(DailyShift.Of(shift, state));
            var duty = new ShiftCalendar(state.Crews.Values.First() with { Shift = shift }, state).At(0);

            Assert.Equal(expected.TotalHours, inRoutes.After(default, new((float)busy)).Lane, 0.005);
            Assert.Equal(expected.TotalHours, duty.Finish(0, busy), 0.005);
            Assert.Equal(shift.Covers(state.Now, state.ShiftClock), duty.Start <= 0);
        }
    }

    /// <summary>Some switches are opened after the opening, so that customers are switched off.</summary>
    private static RecoveryState TownWithOpenSwitches(int seed, Random random)
    {
        var town = Towns.Random(seed, components: 20, crews: 2, ties: seed % 6);
        var story = new Story(town);
        foreach (var part in town.Network.Components.Where(_ => random.Next(12) == 0))
        {
            story.When(
                new Report(Story.Id, new EventKey("test", part.Id.Value), null, new SwitchOperated(part.Id, Open: true))
            );
        }

        return story.State;
    }
}
