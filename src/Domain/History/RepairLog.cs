namespace Recovery.Domain;

public sealed record CrewWork(CrewId Crew, int Repairs, double WorkHours, double DriveHours);

/// <summary>The repairs of a past recovery, and who worked on them for how long.</summary>
public sealed class RepairLog
{
    private readonly List<Repair> repairs = [];
    private readonly Dictionary<ComponentId, Repair> open = [];
    private readonly Dictionary<CrewId, CrewWork> work = [];
    private readonly Dictionary<CrewId, DateTimeOffset> heldSince = [];

    /// <summary>Each id's last repair that has ended.</summary>
    private readonly Dictionary<ComponentId, Repair> latest = [];
    private bool hasVoid;

    public IReadOnlyList<Repair> Repairs =>
        Apart is null ? Folded : [.. Folded.Concat(Apart.All).OrderBy(repair => repair.ReportedAt)];

    /// <summary>Null unless some were summed up apart from the steps.</summary>
    internal RepairsApart? Apart { get; set; }

    /// <summary>Of <see cref="Repairs"/>, without making them.</summary>
    internal int Count => Folded.Count + (Apart?.Count ?? 0);

    /// <summary>Those whose work is known, in any order.</summary>
    internal IEnumerable<Repair> Timed =>
        Folded.Concat(Apart?.Timed ?? []).Where(repair => repair.WorkHours is not null);

    private List<Repair> Folded => hasVoid ? repairs.FindAll(repair => !repair.IsVoid) : repairs;

    /// <summary>A crew's hours on a job count once it has left it.</summary>
    public IReadOnlyList<CrewWork> Crews => [.. work.Values.OrderBy(crew => crew.Crew)];

    /// <summary>Those that have ended, of the crews that the log names.</summary>
    internal List<Visit> Visits { get; } = [];

    /// <summary>Does the log say who did the work, for nine repairs in ten?</summary>
    public bool KnowsCrews => IsKnownOfMost(repair => repair.Crew is not null);

    /// <summary>Does it show how long they took?</summary>
    internal bool KnowsWork => IsKnownOfMost(repair => repair.WorkHours is not null);

    public void Add(Step step)
    {
        var (before, entry, after) = step;
        if (before is null)
        {
            after.Jobs.Values.ToList().ForEach(job => Open(job, after, entry.Sequence, after.Start));
        }

        var left = before?.Crews == after.Crews ? [] : MoveCrews(before, after, entry.Time);
        if (step.Job is not { } id)
        {
            return;
        }

        var original = after.OriginalOf(id);
        foreach (var member in after.JobsChangedWith(id))
        {
            Update(member, step, member == original ? left : []);
        }
    }

    /// <summary>Those that the log's end cuts short.</summary>
    internal IEnumerable<Visit> VisitsUnderWay(RecoveryState state, DateTimeOffset end)
    {
        var held =
            from crew in state.Crews.Values
            where crew.Holding is not null && open.ContainsKey(crew.Holding.Component)
            select VisitOf(state, crew, open[crew.Holding!.Component], end);
        var ofUnlisted =
            from repair in open.Values
            let crew = state.OrderOf(repair.Job.Id).Start?.Value
            where crew is not null && !state.Crews.ContainsKey(crew.Value)
            where repair.Job is { StartedAt: not null, BlockedBy: null }
            let start = repair.Job.StartedAt!.Value
            select new Visit(crew!.Value, repair, start, start, end, IsStartReported: true);
        return held.Concat(ofUnlisted);
    }

    private bool IsKnownOfMost(Func<Repair, bool> isKnown) =>
        Repairs.Count(isKnown) is > 0 and var known
        && known >= 0.9 * Repairs.Count(repair => repair.EndedAt is not null);

    private void Update(ComponentId id, Step step, List<CrewId> left)
    {
        var (before, entry, after) = step;
        var order = after.OrderOf(id);
        var repair = open.GetValueOrDefault(id);
        var isTakenBack = entry.Event is JobReopened && before!.OrderOf(id).EndedAt != order.EndedAt;
        if (isTakenBack && latest.Remove(id, out var resumed))
        {
            Resume(resumed, inPlaceOf: repair);
            repair = resumed;
        }

        if (after.Jobs.TryGetValue(id, out var job))
        {
            if (entry.Event is OutageReported)
            {
                repair?.CountUntil(entry.Time);
            }

            (repair ?? Open(job, after, entry.Sequence, entry.Time)).Job = job;
            return;
        }

        if (repair is null && order is { Ending: Ending.Completed, OpenedAt: not null } && !before!.WasReported(id))
        {
            AddOvertaken(id, step);
        }

        if (repair is not null)
        {
            open.Remove(id);
            latest[id] = repair;
            repair.EndedAt = isTakenBack ? order.EndedAt : entry.Time;
            if (entry.Event is RepairCompleted completed)
            {
                // Crews that work side by side add no speed.
                var periods = after.FactsOf(id).WorkBeforeEnd;
                repair.HeldHours =
                    repair.IsShared && !periods.IsEmpty
                        ? after.HoursOfWork(periods, repair.Job.CrewsNeeded)
                        : repair.HeldHours;
                Credit(repair, completed.Crew ?? order.Start?.Value, left);
            }
        }

        latest.GetValueOrDefault(id)?.DetailsSinceEnd = order.Fields.Details;

        // A false alarm or a duplicate was no repair.
        if (
            order.Ending is Ending.Cancelled or Ending.Merged
            && order.OpenedAt is not null
            && latest.TryGetValue(id, out var mistaken)
            && !mistaken.IsVoid
        )
        {
            Uncredit(mistaken);
            mistaken.IsVoid = true;
            hasVoid = true;
        }
    }

    /// <summary>A job whose report has arrived after its completion.</summary>
    private void AddOvertaken(ComponentId id, Step step)
    {
        var order = step.After.OrderOf(id);
        if (order.Endings is not [{ Event: RepairCompleted completed }, ..] || order.Fields.State == DamageState.None)
        {
            return;
        }

        var job = (order with { Ending = null, EndedAt = null }).OpenJob(id, step.After.Case)!;
        var repair = Open(job, step.After, step.Entry.Sequence, order.OpenedAt!.Value);
        open.Remove(id);
        latest[id] = repair;
        repair.EndedAt = order.EndedAt;
        Credit(repair, completed.Crew ?? order.Start?.Value, []);
    }

    private void Resume(Repair repair, Repair? inPlaceOf)
    {
        Uncredit(repair);
        repair.IsVoid = false;
        repair.EndedAt = null;
        open[repair.Job.Id] = repair;
        inPlaceOf?.IsVoid = true;
        hasVoid |= inPlaceOf is not null;
    }

    private void Uncredit(Repair repair)
    {
        if (repair.Crew is { } crew)
        {
            AddWork(crew, -1, 0, 0);
        }

        repair.Crew = null;
        repair.WorkHours = null;
    }

    private Repair Open(Job job, RecoveryState state, long sequence, DateTimeOffset time)
    {
        var kind = job.Ticket is null ? state.Case.Network.Find(job.Id)!.Kind : Kinds.Ticket;
        var repair = new Repair(job, kind, sequence, time);
        open[job.Id] = repair;
        repairs.Add(repair);
        return repair;
    }

    /// <summary>
    /// Where the crew that was sent did the work, its hours count. Otherwise only a reported start tells how long it
    /// took.
    /// </summary>
    private void Credit(Repair repair, CrewId? named, List<CrewId> holders)
    {
        CrewId? holder = holders.Count == 0 ? null : holders[0];
        var wasHeld = holder is not null && (named is null || holders.Contains(named.Value));
        var hours = wasHeld ? repair.HeldHours : repair.HoursSinceStart;
        repair.Crew = named ?? holder;
        repair.WorkHours = hours > 0 ? hours : null;
        if (repair.Crew is not { } crew)
        {
            return;
        }

        AddWork(crew, 1, wasHeld ? 0 : repair.WorkHours ?? 0, 0);
        if (!wasHeld && repair is { WorkHours: not null, Job.StartedAt: { } start, EndedAt: { } end })
        {
            Visits.Add(new Visit(crew, repair, start, start, end, IsStartReported: true));
        }
    }

    /// <returns>The crews that have left a job.</returns>
    private List<CrewId> MoveCrews(RecoveryState? before, RecoveryState after, DateTimeOffset time)
    {
        var left = new List<CrewId>();
        foreach (var crew in after.Crews.Values)
        {
            var was = before?.Crews.GetValueOrDefault(crew.Id);
            if (was is null)
            {
                AddWork(crew.Id, 0, 0, 0);
            }

            if (was?.Holding?.Component == crew.Holding?.Component)
            {
                continue;
            }

            if (was?.Holding is { } holding && open.TryGetValue(holding.Component, out var repair))
            {
                var visit = VisitOf(before!, was, repair, time);
                var hours = before!.DutyHours(was, visit.From, visit.To);
                var arrival = visit.From < visit.To ? visit.From : visit.To;
                repair.IsShared |= before!.CrewsOn(holding.Component).Skip(1).Any();
                repair.HeldHours += hours;
                AddWork(crew.Id, 0, hours, before.DutyHours(was, visit.SentAt, arrival));
                Visits.Add(visit);
                left.Add(crew.Id);
            }

            heldSince[crew.Id] = time;
        }

        return left;
    }

    private Visit VisitOf(RecoveryState state, Crew crew, Repair repair, DateTimeOffset time)
    {
        // The first event of a recovery on event time may move its clock, and the trips with it.
        var since = state.IsClockSet ? heldSince[crew.Id] : time;
        var isStarted = crew.Holding!.IsStarted;
        var from = state.IsClockSet ? crew.Trip?.WorkFrom ?? (isStarted ? repair.Job.StartedAt : null) ?? since : time;
        var end = crew.Stay?.Until < time ? crew.Stay.Until.Value : time;
        return new Visit(crew.Id, repair, since, from, end, isStarted) { Holder = crew };
    }

    private void AddWork(CrewId crew, int finished, double workHours, double driveHours)
    {
        var known = work.GetValueOrDefault(crew) ?? new CrewWork(crew, 0, 0, 0);
        work[crew] = new CrewWork(
            crew,
            known.Repairs + finished,
            known.WorkHours + workHours,
            known.DriveHours + driveHours
        );
    }
}
