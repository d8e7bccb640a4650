using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// <c>adaptive</c> in the field model. The best guide proposes a job for each free crew; then, crew by crew, the promising
/// alternatives race against it. Where pre-emption is allowed, moves race against staying, and must win beyond noise.
/// </summary>
internal sealed class FieldRollout
{
    private const long UsualBudget = 8192;
    private const long MostSteps = 8_000_000_000;
    private const int JobsTried = 8;
    private const int MovesTried = 6;
    private const double MarginToDiffer = 0.5;
    private const double MarginToMove = 2.5;

    private readonly Question question;
    private readonly Race race;
    private readonly Guide guide;
    private readonly long budget;
    private readonly long spentOnGuide;
    private readonly Dictionary<int, string> reasons = [];
    private int[] first;
    private int rounds;

    private FieldRollout(Question question)
    {
        (this.question, race, first) = (question, question.FieldRace(), [.. question.Held]);
        budget = question.BudgetOr(UsualBudget, MostSteps / question.Terrain.Steps);
        (guide, spentOnGuide) = Guides.Best(question, race, 3 * budget / 8);
    }

    private Workload Work => question.Work;

    private long Left => budget - spentOnGuide - race.Rollouts;

    public static Choice Choose(Question question)
    {
        var search = new FieldRollout(question);
        var (state, crews) = (
            question.Work.State,
            question.Work.Available.Index().Where(entry => question.Work.State.IsOnDuty(entry.Item)).ToList()
        );
        var free = crews.Where(entry => entry.Item.Holding is null).Select(entry => entry.Index).ToList();
        var movable = crews.Where(entry =>
            state.MayPreempt
            && entry.Item.Holding is { IsPinned: false } holding
            && state.Jobs[holding.Component] is { Urgent: false } job
            && question.Work.HasAbleCrew(job)
        );
        search.Propose(free);
        search.TryAlternatives(free, state.MayPreempt ? search.Left / 2 : search.Left);
        search.TryMoves([.. movable.Select(entry => entry.Index)]);
        return search.Answer();
    }

    /// <summary>The best pair of crew and job first, and so on down.</summary>
    private void Propose(List<int> free)
    {
        var waiting = guide.Queue.Except(first).ToList();
        var pairs = free.SelectMany(crew => Promising(crew, waiting, free.Count).Select(job => (Crew: crew, Job: job)));
        var taken = new HashSet<int>();

        // Where another crew would do nearly as well, a specialist is kept for the work that needs it.
        var scarce = Work.State.ScarceSkills();
        bool IsSpecial(int job) => Work.Jobs[job].Skill is { } skill && scarce.Contains(skill);
        var special = waiting.Where(IsSpecial).Select(job => Work.Jobs[job]).DistinctBy(job => job.Skill).ToList();
        float Fit(int crew, int job) =>
            ReturnOf(crew, job) * (!IsSpecial(job) && special.Exists(Work.Available[crew].HasSkillFor) ? 0.5f : 1);

        foreach (var (crew, job) in pairs.OrderByDescending(pair => Fit(pair.Crew, pair.Job)))
        {
            first[crew] = first[crew] == Workload.None && taken.Add(job) ? job : first[crew];
        }
    }

    /// <summary>A crew may also take a job that another free crew was to have, which then gets this crew's.</summary>
    private void TryAlternatives(List<int> free, long allowed)
    {
        var open = guide.Queue.Except(question.Held).ToList();
        var crews = free.Where(crew => first[crew] != Workload.None).OrderByDescending(crew => ReturnOf(crew, first[crew])).ToList();
        var share = Math.Max(allowed / Math.Max(1, crews.Count), Race.LeastBudget(JobsTried));
        foreach (var crew in crews.Take((int)Math.Min(crews.Count, allowed / share)).TakeWhile(_ => question.MayContinue(rounds)))
        {
            var own = first[crew];
            List<int[]> plans =
            [
                first,
                .. from job in Promising(crew, open, JobsTried)
                let other = Array.IndexOf(first, job)
                where job != own && (other < 0 ? Work.Jobs[job].Urgent || !Work.Jobs[own].Urgent : CanTake(other, own))
                select With(With(first, other, own), crew, job),
            ];
            if (Settle([.. plans.Take(JobsTried)], share, MarginToDiffer) is > 1 and var tried)
            {
                reasons[first[crew]] = $"No other of the {tried} jobs simulated for this crew did clearly better.";
            }
        }
    }

    private void TryMoves(List<int> movable)
    {
        for (var moved = true; moved && Left / 2 >= Race.LeastBudget(MovesTried + 1) && question.MayContinue(rounds);)
        {
            var waiting = guide.Queue.Except(first).ToList();
            var moves = movable
                .SelectMany(crew => Promising(crew, waiting, 2).Select(job => (Crew: crew, Job: job)))
                .OrderByDescending(move => ReturnOf(move.Crew, move.Job) / ReturnOf(move.Crew, first[move.Crew]))
                .Take(MovesTried);
            var before = first;
            Settle([first, .. moves.Select(move => With(first, move.Crew, move.Job))], Left / 2, MarginToMove);
            var mover = movable.FirstOrDefault(crew => first[crew] != before[crew], Workload.None);
            if (moved = movable.Remove(mover))
            {
                reasons[first[mover]] =
                    $"Leaving {Work.Jobs[before[mover]].Id} for it pays, drive included, beyond the noise of the simulation.";
            }
        }
    }

    private int Settle(List<int[]> plans, long rollouts, double margin)
    {
        first = plans[race.Winner(plans.Count, rollouts, margin, (kernel, plan, _) => question.Walk(kernel, guide, plans[plan]).Cost)];
        rounds++;
        return plans.Count;
    }

    private Choice Answer()
    {
        var rollouts = spentOnGuide + race.Rollouts;
        var sent = first.Index().Where(entry => entry.Item != question.Held[entry.Index]).ToList();
        string Why(int job) =>
            reasons.GetValueOrDefault(job)
            ?? (
                sent.Exists(entry => entry.Item == job) ? "The best return on this crew's time, drive included."
                : first.Contains(job) ? "The crew stays until it is done."
                : ""
            );
        return new Choice([.. first.Where(job => job != Workload.None).Union(guide.Queue)], Why)
        {
            Rollouts = rollouts,
            Rounds = rounds,
            Pairs = [.. sent.Select(entry => (Work.Available[entry.Index].Id, Work.Jobs[entry.Item].Id))],
            CustomerHours = question.Forecast(guide, first),
            Note =
                rollouts == 0
                    ? "No search ran, as the budget is too small for this case. Crews follow the base rule."
                    : question.Model.Note,
        };
    }

    /// <summary>The jobs with the best return for a crew, among the most deserving that it has the skill for.</summary>
    private IEnumerable<int> Promising(int crew, List<int> jobs, int count) =>
        jobs.Where(job => Work.Available[crew].MayTake(Work.Jobs[job]))
            .Take(count + question.Terrain.Window)
            .OrderByDescending(job => ReturnOf(crew, job))
            .Where(job => CanTake(crew, job))
            .Take(count);

    private bool CanTake(int crew, int job) => Work.State.CanTake(Work.Available[crew], Work.Jobs[job]);

    private float ReturnOf(int crew, int job) =>
        question.Terrain.Crews[crew] is var walker && walker.Held == job
            ? guide.ReturnOf(job, walker.DriveLeft)
            : guide.ReturnOf(job, walker.Spot.HoursTo(question.Terrain.Sites[job]));

    private static int[] With(int[] jobs, int crew, int job) => [.. jobs.Select((held, index) => index == crew ? job : held)];
}
