using Recovery.Projections;

namespace Recovery.Tests;

public sealed class TimelineTests
{
    [Fact]
    public void A_crew_sets_out_for_a_job_when_the_one_that_it_waits_for_is_done()
    {
        var room = new StormRoom(["Line 'skills': 'line'", "Tree 'skills': 'tree'"])
            .Ticket(0, "Limb", 0, hours: 5, "'skill': 'tree'")
            .Ticket(0, "Drop", 1, hours: 1, "'skill': 'line'")
            .Ticket(0, "Span", 500, hours: 2, "'skill': 'line', 'after': 'Limb', 'x_km': 30");

        var day = DaysOf(WithRoutes(room.State, [("Line", "Span")]), crew => crew.Value == "Line").Single().Value;

        Assert.Equal(
            ["Work Drop 0-1", "Drive Span 5-5.5", "Work Span 5.5-7.5"],
            day.Select(bar => FormattableString.Invariant($"{bar.Activity} {bar.Job} {bar.From}-{bar.To}"))
        );
    }

    [Fact]
    public void No_job_is_worked_before_the_whole_of_one_that_it_waits_for_whatever_the_routes()
    {
        var linksShown = 0;
        for (var seed = 0; seed < 150; seed++)
        {
            var state = RandomlyRouted(new Random(seed));
            var bars = DaysOf(state, _ => true).Values.SelectMany(day => day).Where(bar => bar.To > 0).ToList();
            var work = bars.Where(bar => bar.Activity == Activity.Work).ToLookup(bar => bar.Job!.Value);
            var sequence = new JobSequence(state);
            foreach (var (job, first) in work.SelectMany(job =>
                    sequence.PrerequisitesOf(job.Key).Select(first => (job, first))
                ))
            {
                linksShown++;
                var worked = work[first].Sum(bar => bar.To - Math.Max(0, bar.From));
                var isWhole = worked > new CrewOutlook(state).HoursLeft(state.Jobs[first]) - 0.05;
                var isEarlier = work[first].All(bar => bar.To <= job.Min(later => later.From));
                Assert.True(isWhole && isEarlier, $"Seed {seed}: {job.Key} is worked before {first} is done.");
            }
        }

        Assert.True(linksShown > 150, $"Only {linksShown} links were on a timeline.");
    }

    private static Dictionary<string, List<TimelineBar>> DaysOf(RecoveryState state, Func<CrewId, bool> isAsked) =>
        TimelineView.Of(state, new ActivityLog(), isAsked).Crews;

    /// <summary>With shifts, blocks and links, and routes that take no notice of the links.</summary>
    private static RecoveryState RandomlyRouted(Random random)
    {
        string[] shifts = ["", StormRoom.Day, StormRoom.Night, "'shift_start': '20:00', 'shift_hours': 8"];
        string[] crews = [.. Enumerable.Range(0, 3).Select(crew => $"C{crew} {shifts[random.Next(shifts.Length)]}")];
        var room = new StormRoom(crews, settings: "'learning': false", policy: "ratio");
        for (var job = 0; job < 9; job++)
        {
            var links = Enumerable.Range(0, job).Where(_ => random.Next(4) == 0).Select(first => $"'T{first}'");
            var fields = $"'x_km': {random.Next(40)}, 'after': [{string.Join(',', links)}]";
            room.Ticket(0, $"T{job}", random.Next(100), random.Next(1, 8), fields);
        }

        room.Send(0.5, "repair.blocked", $"T{random.Next(9)}");
        var stops = room.State.Jobs.Keys.OrderBy(_ => random.Next()).Select(job => ($"C{random.Next(3)}", job.Value));
        return WithRoutes(room.State, [.. stops]);
    }

    private static RecoveryState WithRoutes(RecoveryState state, (string Crew, string Job)[] stops)
    {
        var routes = stops
            .GroupBy(stop => new CrewId(stop.Crew), stop => new ComponentId(stop.Job))
            .Select(route => new CrewRoute(route.Key, [.. route]));
        return state with { Plan = state.Plan! with { Routes = [.. routes] } };
    }
}
