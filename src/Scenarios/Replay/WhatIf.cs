using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Scenarios;

/// <summary>
/// A past recovery dispatched again: the same trouble at the same times, and the same work where the log shows it.
/// </summary>
public sealed class WhatIf
{
    private readonly List<(Entry Entry, DateTimeOffset KnownAt, bool OpensJob)> externalEvents = [];
    private readonly List<(CrewId Crew, DateTimeOffset Time)> cameOnDuty = [];
    private readonly List<(ComponentId Job, DateTimeOffset Time)> waitEnds = [];
    private bool hasAbsences;

    /// <summary>Keeps what would have happened whoever was sent where.</summary>
    public void Add(Step step)
    {
        if (step is { Entry.Event: CrewAvailabilityChanged change, Before: { } before })
        {
            var wasAvailable = before.Crews.GetValueOrDefault(change.Crew)?.IsAvailable ?? false;
            cameOnDuty.AddRange(change.Available && !wasAvailable ? [(change.Crew, step.Entry.Time)] : []);
            hasAbsences |= change.Available != wasAvailable && step.Entry.Time > before.Start;
        }

        if (WaitEndIn(step) is { } end)
        {
            waitEnds.Add((step.After.OriginalOf(step.Job!.Value), end));
        }

        if (ExternalPartOf(step) is { } happened)
        {
            // A report that its completion overtook opened no job, but it was one.
            var opensJob =
                happened is DamageReported or OutageReported
                && (step.OpensJob || (happened is OutageReported && !step.Before!.WasReported(step.Job!.Value)));
            externalEvents.Add((step.Entry with { Event = happened }, step.After.Now, opensJob));
        }
    }

    /// <param name="past">The recovery as it ended.</param>
    /// <param name="crews">How many repair, with no rests or absences but their stays; null for the log's.</param>
    /// <param name="pause">The least time between two decisions.</param>
    /// <param name="progress">Hears the share that is done.</param>
    public WhatIfOutcome Run(
        RecoveryState past,
        RepairLog work,
        PolicyOptions options,
        int? crews,
        TimeSpan pause,
        Action<double> progress,
        CancellationToken cancel
    )
    {
        var opening = past.Case with { Settings = past.Settings with { Start = past.Start } };
        var joined = externalEvents
            .Select(item => item.Entry.Event)
            .SelectMany(ProfilesIn)
            .ExceptBy(opening.Crews.Select(crew => crew.Id), profile => profile.Id)
            .ToList();
        var namedOnly = work.Visits.Select(visit => visit.Crew)
            .Except(past.Crews.Keys)
            .Select(id => new CrewProfile(id))
            .ToList();
        var hours = new LoggedHours(
            past,
            work,
            [.. opening.Crews, .. joined, .. namedOnly],
            cameOnDuty.ToLookup(each => each.Crew, each => each.Time),
            waitEnds.ToLookup(each => each.Job, each => each.Time)
        );
        var observed = HoursShown(work, hours);
        var arrivals = Arrivals(observed, keepsCrews: crews is null);
        var atFirst = observed
            .Where(entry => entry.Key.Sequence == 1)
            .ToDictionary(entry => entry.Key.Id, entry => entry.Value);
        var jobs = opening.DamagedCount + arrivals.Count(item => item.OpensJob);
        var known = atFirst.Count + arrivals.Count(item => item.WorkHours is not null);
        var hidden = past.HiddenDamage is null ? null : new HiddenPast(past, arrivals);
        opening = hidden?.Opening(opening) ?? opening;
        arrivals = hidden?.OtherEvents ?? arrivals;
        atFirst = atFirst.Concat(hidden?.Hours ?? []).ToDictionary();
        var finished = 0;
        void CountProgress(Entry entry)
        {
            finished += entry.Event is RepairCompleted ? 1 : 0;
            progress(finished / Math.Max(1.0, jobs));
        }

        var field = new Field(
            past.Id,
            crews is { } count
                ? WhatIfCrews.Of(opening with { Crews = [.. opening.Crews, .. joined] }, past, count)
                : opening with { Crews = [.. opening.Crews, .. namedOnly] },
            Truth.Draw(past.Settings, options.Seed).WithObserved(atFirst),
            CountProgress
        );
        hidden?.HideIn(field, options.Seed);
        var rests = crews is null ? hours.Rests : [];
        field.Schedule(RestEvents.With(arrivals, rests).OrderBy(item => item.KnownAt));
        var outcome = ClosedLoop.RunWithFewerDecisions(
            field,
            new Policy(options with { Forecasts = false }),
            pause,
            cancel
        );
        return new WhatIfOutcome(outcome, field.State.Crews.Count, known, jobs - known)
        {
            RestHours = rests.Sum(rest => (rest.To - rest.From).TotalHours),
            WhyNoComparison = WhyNoComparison(
                work,
                losesRest: crews is not null && (hasAbsences || hours.Rests.Count > 0)
            ),
        };
    }

    /// <summary>A job that was cancelled or merged has kept its crew for as long as the log shows.</summary>
    private static Dictionary<(long Sequence, ComponentId Id), double> HoursShown(RepairLog work, LoggedHours hours)
    {
        var repaired = work.Timed.Select(repair => (Repair: repair, Hours: repair.WorkHours!.Value));
        var inVain = work
            .Visits.Where(visit => visit.Repair is { IsVoid: true, HeldHours: > 0 })
            .Select(visit => (visit.Repair, Hours: visit.Repair.HeldHours))
            .Distinct();
        return repaired
            .Concat(inVain)
            .ToDictionary(
                each => (each.Repair.Sequence, each.Repair.Job.Id),
                each => Math.Max(0, each.Hours + hours.Delays.GetValueOrDefault(each.Repair))
            );
    }

    private static DateTimeOffset? WaitEndIn(Step step) =>
        step.Entry.Event switch
        {
            RepairUnblocked => step.Entry.Time,
            RepairBlocked block => block.Until?.TryIn(step.After.Settings.TimeZone),
            var other => other.FieldsGiven?.Details.NotBefore?.TryIn(step.After.Settings.TimeZone),
        };

    private static string? WhyNoComparison(RepairLog work, bool losesRest)
    {
        if (!work.KnowsCrews)
        {
            return "the log does not show the real crews, their number or their other duties.";
        }

        if (!work.KnowsWork)
        {
            return "the log does not show when crews began their jobs, so neither their work nor their rest is known.";
        }

        return losesRest
            ? "the real crews rested or came and went, and those of --crews do not. Leave that option out to compare."
            : null;
    }

    private List<ScheduledEvent> Arrivals(Dictionary<(long, ComponentId), double> observed, bool keepsCrews) =>
        [
            .. from item in externalEvents
            let entry = item.Entry
            where keepsCrews || entry.Event is not (CrewAvailabilityChanged or RecoveryAmended)
            select new ScheduledEvent(item.KnownAt, entry.Time, entry.Event, item.OpensJob)
            {
                WorkHours =
                    item.OpensJob && observed.TryGetValue((entry.Sequence, entry.Event.Job!.Value), out var hours)
                        ? hours
                        : null,
            },
        ];

    /// <summary>
    /// The run begins with the network and the settings as they were last amended. Its own crews complete the jobs, so
    /// a completion that was taken back is none of its business. Its own plans move the switches that can be proposed.
    /// </summary>
    private static RecoveryEvent? ExternalPartOf(Step step) =>
        step.Entry.EventAsMeant switch
        {
            RecoveryAmended { Crews.IsEmpty: false } amended => new RecoveryAmended(null, [], amended.Crews),
            JobReopened reopened => TakesBackCompletion(step, reopened) ? null : reopened,
            SwitchOperated { Open: true } opened when IsNewTrip(step, opened.Component) =>
                new DeviceTripped(opened.Component),
            SwitchOperated operated
                when step.After.Case.Network.Find(operated.Component)?.Equipment.Switch is not null => null,
            { Type.IsKeptInWhatIf: true } kept => kept,
            _ => null,
        };

    private static bool IsNewTrip(Step step, ComponentId device) =>
        step.After.Case.Network.Find(device)!.Equipment.Switch is not null
        && UnexplainedTrips.Of(step.After, device)?.Since == step.Entry.Time;

    private static bool TakesBackCompletion(Step step, JobReopened reopened)
    {
        int Corrections(RecoveryState state) =>
            step
                .After.JobsChangedWith(reopened.Component)
                .Count(id => state.OrderOf(id) is { Ending: Ending.Cancelled } or { Merger: not null });
        return Corrections(step.After) >= Corrections(step.Before!);
    }

    private static IEnumerable<CrewProfile> ProfilesIn(RecoveryEvent happened) =>
        happened switch
        {
            CrewAvailabilityChanged e =>
            [
                new CrewProfile(e.Crew)
                {
                    Skills = e.Skills ?? [],
                    Place = e.Place,
                    Shift = e.Shift,
                    OvertimeHours = e.OvertimeHours,
                    Name = e.Name,
                    Details = e.Details,
                },
            ],
            RecoveryAmended e => e.Crews,
            _ => [],
        };
}

/// <param name="Observed">The jobs whose work the log shows.</param>
/// <param name="Drawn">The jobs whose work was drawn from the case's model.</param>
public sealed record WhatIfOutcome(Outcome Outcome, int Crews, int Observed, int Drawn)
{
    /// <summary>The crew-hours off duty that were inferred from gaps in the log.</summary>
    internal double RestHours { get; init; }

    /// <summary>Null if the outcome may be set beside the real one.</summary>
    internal string? WhyNoComparison { get; init; }
}
