using System.Collections.Immutable;

namespace Recovery.Domain;

/// <summary>
/// Gives jobs to crews: urgent work, then the pairs that the policy chose, then the queue from its head. It moves as
/// few crews as it can.
/// </summary>
internal sealed class CrewMatching
{
    private readonly RecoveryState state;
    private readonly ImmutableArray<(CrewId Crew, ComponentId Job)>? choices;
    private readonly Func<Crew, Job, bool> paysToMove;
    private readonly JobSequence sequence;
    private readonly List<Job> workable;
    private readonly CrewOutlook outlook;
    private readonly TeamMatching teams;
    private readonly bool weighsSpeed;

    /// <param name="state">As <see cref="PlanningState"/> gives it.</param>
    /// <param name="queue">Every open job, the most deserving first.</param>
    /// <param name="choices">See <see cref="Ranking.Choices"/>.</param>
    /// <param name="paysToMove">See <see cref="Ranking.PaysToMove"/>.</param>
    public CrewMatching(
        RecoveryState state,
        List<Job> queue,
        ImmutableArray<(CrewId Crew, ComponentId Job)>? choices,
        Func<Crew, Job, bool> paysToMove
    )
    {
        this.state = state;
        this.choices = choices;
        this.paysToMove = paysToMove;
        sequence = new JobSequence(state);
        workable = queue.FindAll(IsWorkable);
        weighsSpeed = UrgentMatching.Applies(state, queue);
        Roster = new Roster(state, queue);
        outlook = new CrewOutlook(state);
        teams = new TeamMatching(state, Roster, outlook);
    }

    public Roster Roster { get; }

    /// <param name="heldBack">Crews that take only urgent work.</param>
    public void MatchAll(ImmutableHashSet<CrewId> heldBack)
    {
        MatchUrgent();
        Roster.Free.RemoveAll(crew => heldBack.Contains(crew.Id));
        workable.FindAll(job => job.CrewsNeeded > 1 && Roster.CrewsOn(job).Count > 0).ForEach(teams.Staff);
        FollowChoices(urgent: false);
        workable.ForEach(AssignCrews);
    }

    public void MatchUrgent()
    {
        var urgent = workable.FindAll(job => job.Urgent);
        if (weighsSpeed)
        {
            new UrgentMatching(state, Roster, outlook).Match(urgent);
        }
        else
        {
            FollowChoices(urgent: true);
            urgent.ForEach(AssignCrews);
        }
    }

    private bool IsWorkable(Job job) => !job.IsOnHold && !sequence.Waits(job.Id);

    /// <summary>The state may have moved on since the policy chose, so each pair is checked.</summary>
    private void FollowChoices(bool urgent)
    {
        foreach (var chosen in (choices ?? []).GroupBy(pair => pair.Job, pair => pair.Crew))
        {
            if (
                state.Jobs.GetValueOrDefault(chosen.Key) is not { } job
                || !IsWorkable(job)
                || job.Urgent != urgent
                || Roster.Missing(job) <= 0
            )
            {
                continue;
            }

            var crews = chosen.Select(ChoosableCrew).OfType<Crew>().Where(crew => state.CanTake(crew, job)).ToList();
            teams.SendOrReserve(job, crews);
        }
    }

    private Crew? ChoosableCrew(CrewId id) =>
        Roster.Free.Find(crew => crew.Id == id && !Roster.Reserved.ContainsKey(id))
        ?? Roster.Movable.Find(crew =>
            crew.Id == id
            && Roster.Jobs[id] is { Urgent: false, CrewsNeeded: 1 } job
            && (state.MayPreempt || PatrolWork.Is(job.Id))
        );

    private void AssignCrews(Job job)
    {
        if (job.CrewsNeeded > 1)
        {
            teams.Staff(job);
            return;
        }

        if (Roster.Missing(job) <= 0 || (Roster.Free.Count > 0 && TryFreeCrews(job, [])))
        {
            return;
        }

        var candidates = Roster
            .Movable.TakeWhile(crew => Roster.PlaceOfJob(crew) > Roster.PlaceOf(job))
            .Where(crew => Roster.Jobs[crew.Id].CrewsNeeded == 1 && state.CanTake(crew, job));
        if (CrewToMove(job, candidates) is { } moved)
        {
            Roster.Send(moved, job);
        }
    }

    private Crew? CrewToMove(Job job, IEnumerable<Crew> candidates)
    {
        if (job is { Urgent: true, IsGuarded: false })
        {
            return candidates.Where(crew => !Roster.Jobs[crew.Id].Urgent).MinBy(crew => state.DriveHours(crew, job));
        }

        var mayMove = state.MayPreempt && choices is null;
        return mayMove ? candidates.FirstOrDefault(crew => paysToMove(crew, job)) : null;
    }

    /// <summary>
    /// If no free crew can do the job, one that was just sent elsewhere may, provided that another takes its place
    /// there.
    /// </summary>
    private bool TryFreeCrews(Job job, HashSet<CrewId> tried)
    {
        // The least versatile goes, which keeps the others for work that only they can do.
        var crew = Roster
            .Free.Where(crew => state.CanTake(crew, job) && teams.LeavesTimeFor(crew, job))
            .MinBy(crew =>
                (
                    crew.Skills.IsEmpty ? int.MaxValue : crew.Skills.Length,
                    state.Travel.DistanceKm(crew.Place, job.Place)
                )
            );
        crew ??= Roster
            .Sent.FindAll(MaySwap)
            .Find(other =>
                state.CanTake(other, job) && tried.Add(other.Id) && TryFreeCrews(Roster.Jobs[other.Id], tried)
            );
        if (crew is not null)
        {
            Roster.Send(crew, job);
        }

        return crew is not null;
    }

    /// <summary>Urgent work may have got its crew for being the quickest.</summary>
    private bool MaySwap(Crew crew) => Roster.Jobs[crew.Id] is { CrewsNeeded: 1 } job && !(job.Urgent && weighsSpeed);
}
