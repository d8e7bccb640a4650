using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>The job that stands for one of the faults which a patrol may find.</summary>
/// <param name="Rank">It exists in a future in which the zone has at least so many.</param>
/// <param name="IsLast">It also takes the work of any further ones.</param>
/// <param name="Chance">That it exists.</param>
internal sealed record HiddenJob(ComponentId Id, Patrol Patrol, int Rank, bool IsLast, double Chance);

/// <summary>
/// Damage that has not been found, as jobs that wait for their zone's patrol and exist only in some futures.
/// </summary>
internal sealed class HiddenJobs
{
    private const int MaxInZone = 6;

    /// <summary>Given damage in a zone, a further fault gets a job of its own if it is at least this likely.</summary>
    private const double MinChanceOfFurther = 0.15;

    private readonly ZoneTree zones;
    private readonly Job repair;
    private readonly HashSet<ComponentId> awaited;

    /// <param name="awaited">The devices of the zones that stay dark until they are patrolled, damaged or not.</param>
    public HiddenJobs(RecoveryState state, List<Patrol> patrols, HashSet<ComponentId> awaited)
    {
        this.awaited = awaited;
        Belief = DamageBelief.Of(state)!;
        Patrols = patrols;
        zones = state.Case.Network.Zones;
        var crews = state.Crews.Values.Where(crew => crew.IsAvailable).ToList();
        repair = UsualRepair(state);
        var patrol = repair with { Skill = Domain.Patrols.Skill };
        HasPatrolCrew = crews.Exists(crew => crew.HasSkillFor(patrol));

        // Jobs that nobody could do would only take the estimates from all that lies behind them.
        All = HasPatrolCrew && crews.Exists(crew => crew.HasSkillFor(repair)) ? [.. patrols.SelectMany(JobsOf)] : [];
    }

    public DamageBelief Belief { get; }

    public List<Patrol> Patrols { get; }

    public bool HasPatrolCrew { get; }

    public List<HiddenJob> All { get; }

    /// <summary>What a plan must say of the damage that it leaves out; null if nothing.</summary>
    public string? Note =>
        Patrols.Count switch
        {
            > 0 when !HasPatrolCrew => $"No crew has the skill {Domain.Patrols.Skill}, so nobody looks for damage.",
            >= Domain.Patrols.MaxPlanned =>
                $"Only the {Words.Number(Patrols.Count)} zones with the most at stake are searched for damage.",
            _ => null,
        };

    /// <param name="planning">With the patrols.</param>
    public RecoveryState AddTo(RecoveryState planning)
    {
        var hasPower = planning.Case.Network.HasZones ? null : planning.Energized();
        Job JobOf(HiddenJob hidden) =>
            repair with
            {
                Id = hidden.Id,
                Place = PlaceOf(hidden),
                Details = new JobDetails { After = new IdSet([PatrolWork.JobAt(hidden.Patrol.Device)]) },
                Ticket = new Ticket(hidden.Id, hidden.IsLast ? LoadsWithout(hasPower, hidden).Sum(CustomersAt) : 0),
            };

        double CustomersAt(int load) => planning.Case.Network.CustomersAt(load);
        return planning.With(planning.JobsState.WithPlanningTasks(All.ConvertAll(JobOf)));
    }

    /// <summary>
    /// The same forest, in which each zone also waits for its hidden jobs. Its patrol is among them where the zone
    /// cannot have power before that.
    /// </summary>
    public SupplyForest AddTo(SupplyForest known)
    {
        var graph = known.Grid.Graph;
        var waiting = All.GroupBy(job => job.Patrol).ToDictionary(jobs => jobs.Key.Zone, InSeries);
        List<ComponentId> TakeFor(int node) =>
            waiting.Remove(zones.ZoneOf[graph.ElementOf(node)], out var jobs) ? jobs : [];

        return known.WithMoreJobs(TakeFor);
    }

    /// <summary>
    /// In a network with no devices a hidden job has its customers as a ticket would: all of the zone who seem to have
    /// power. In any other the forest has them.
    /// </summary>
    public IEnumerable<int> LoadsWithout(bool[]? hasPower, HiddenJob job) =>
        hasPower is null ? [] : zones.ComponentsOf(job.Patrol.Zone).Where(index => hasPower[index]);

    /// <summary>Its hours are the mean of what has been found so far, among which the table counts as one.</summary>
    private static Job UsualRepair(RecoveryState state)
    {
        var group = WorkGroup.OfHiddenDamage(state.Case.Network);
        var learned = state.Learn().GetValueOrDefault(group);
        var usual = group.HoursIn(state.Settings.RepairHours);
        var kind = group.Kind;
        var assessed =
            from found in PowerReturns.FoundIn(state)
            where state.Case.Network.Components[found.Component].Kind == kind
            select found.Order.Fields.RepairHours ?? usual;
        return new Job(default, assessed.Order().Append(usual).Average() * (learned?.Factor ?? 1))
        {
            Skill = state.Settings.Skills.GetValueOrDefault(kind),
            Sigma = learned?.Sigma,
            Group = group,
        };
    }

    private List<ComponentId> InSeries(IGrouping<Patrol, HiddenJob> jobs) =>
        [
            .. awaited.Contains(jobs.Key.Device) ? new[] { PatrolWork.JobAt(jobs.Key.Device) } : [],
            .. jobs.Select(job => job.Id),
        ];

    /// <summary>Faults come as a Poisson process, given that there is one.</summary>
    private IEnumerable<HiddenJob> JobsOf(Patrol patrol)
    {
        var perKm = Belief.Evidence.Settings.PerKm;
        var mean = Math.Max(1e-6, Belief.Storm.Severity * zones.Stretches[patrol.Zone].Sum(each => each.Faults(perKm)));
        var exactly = mean * Math.Exp(-mean) / (1 - Math.Exp(-mean));
        var atLeast = 1.0;
        for (var rank = 1; ; rank++)
        {
            var isLast = rank == MaxInZone || atLeast - exactly < MinChanceOfFurther;
            var id = new ComponentId($"{PlanningTask.Prefix}fault {rank} behind {patrol.Device}");
            yield return new HiddenJob(id, patrol, rank, isLast, patrol.Chance * atLeast);
            if (isLast)
            {
                yield break;
            }

            atLeast -= exactly;
            exactly *= mean / (rank + 1);
        }
    }

    /// <summary>The first lies halfway along the zone, and the others at its thirds.</summary>
    private Place? PlaceOf(HiddenJob job)
    {
        var components = zones.ComponentsOf(job.Patrol.Zone);
        var share = job.Rank == 1 ? 0.5 : (1 + (job.Rank % 2)) / 3.0;
        var middle = Belief.Network.Components[components[(int)(share * components.Count)]];
        return middle.Place ?? zones.DeviceOf(job.Patrol.Zone).Place;
    }
}
