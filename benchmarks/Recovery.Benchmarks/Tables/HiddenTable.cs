using System.Collections.Concurrent;
using Recovery.Domain;
using Recovery.Grid;
using Recovery.Projections;
using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Benchmarks;

/// <summary>What the belief gains over roll-up where damage must be found, and whether its bands hold.</summary>
/// <param name="network">storm, or the file of a feeder, which gets a fuse at each tap.</param>
/// <param name="severity">The true faults over those that the case expects. It applies to a feeder.</param>
internal sealed class HiddenTable(string network, int firstSeed, int storms, double severity)
{
    private const double PerKm = 0.08;
    private const double RepairHours = 3;
    private const int Crews = 6;

    private readonly Network? feeder = network == "storm" ? null : WithFusedTaps(FaultedFeeders.Read(network));

    private IEnumerable<int> Seeds => Enumerable.Range(firstSeed, storms);

    public void Print()
    {
        var rollUp = RunAll("roll-up", isHidden: true);
        var hours = rollUp.ConvertAll(run => run.CustomerHours);
        Markdown.Head("Policy", "Below `roll-up`", "Jobs to be found within the band", "Full restoration within it");
        void PrintRow(string name, List<Run> runs) =>
            Markdown.Row(
                name,
                Markdown.Below(runs.ConvertAll(run => run.CustomerHours), hours),
                ShareOf(runs.Select(run => run.AreJobsInBand)),
                ShareOf(runs.Select(run => run.IsFullInBand))
            );

        PrintRow("`ratio-travel`", RunAll("ratio-travel", isHidden: true));
        PrintRow("`adaptive`", RunAll("adaptive", isHidden: true));
        PrintRow("`ratio-travel`, told all damage", RunAll("ratio-travel", isHidden: false));
    }

    private static string ShareOf(IEnumerable<bool?> held) =>
        held.OfType<bool>().ToList() is [_, ..] all ? $"{all.Count(each => each)} of {all.Count}" : "";

    /// <summary>A tap is a primary line of one or two phases that leaves a line of three.</summary>
    private static Network WithFusedTaps(Network network)
    {
        var suppliers = network.Zones.Suppliers;
        Phases? PhasesBefore(int index) =>
            suppliers[index] is not ZoneTree.None and var supplier
                ? network.Components[supplier].Equipment.Phases ?? PhasesBefore(supplier)
                : null;
        bool IsTap(Component part, int index) =>
            part.Equipment is { LengthKm: not null, Kv: > 1, Phases: not (null or Phases.All) }
            && PhasesBefore(index) == Phases.All;

        return new Network(
            network.Components.Select((part, index) =>
                IsTap(part, index) ? part with { Equipment = part.Equipment with { IsProtective = true } } : part
            )
        );
    }

    private List<Run> RunAll(string policy, bool isHidden) =>
        [
            .. Partitioner
                .Create(Seeds, EnumerablePartitionerOptions.NoBuffering)
                .AsParallel()
                .AsOrdered()
                .Select(seed => RunOne(policy, seed, isHidden)),
        ];

    private Run RunOne(string name, int seed, bool isHidden)
    {
        var opening = feeder is null ? SyntheticStorm.Draw(seed) : StormOn(feeder, seed, isHidden);
        var truth = Truth.Draw(opening.Settings, seed).Hidden(isHidden ? seed : null);
        var field = new Field(new RecoveryId("benchmark"), opening, truth);
        var policy = new Policy(new PolicyOptions { Name = name, Seed = seed, Forecasts = false, Threads = 1 });
        var hourIn = field.State.Start.AddHours(1);
        bool? areJobsInBand = null;
        Band? full = null;
        var estimatedAt = 0.0;
        do
        {
            if (field.State.NeedsPlan)
            {
                field.Follow(Fitting.Fit(field.State, policy.Rank(field.State), 0));
            }

            if (isHidden && feeder is not null && areJobsInBand is null && field.State.Now >= hourIn)
            {
                areJobsInBand = Holds(HiddenView.Of(field.State)!.Jobs, field.Unfound);
                full = policy.Estimate(field.State).Full;
                estimatedAt = (field.State.Now - field.State.Start).TotalHours;
            }
        } while (field.Advance().Count > 0);

        var measures = field.Measure();
        bool? isFullInBand = areJobsInBand is null ? null : Holds(full, measures.HoursToFull - estimatedAt);
        return new Run(measures.CustomerHours, areJobsInBand, isFullInBand);
    }

    private static bool Holds(Band? band, double? value) => band?.P10 <= value && value <= band?.P90;

    private Case StormOn(Network lines, int seed, bool isHidden)
    {
        var dice = new Dice(seed).For("faults");
        var damage =
            from part in lines.Components.Where((_, index) => lines.Zones.ZoneOf[index] != ZoneTree.None)
            let faults = severity * PerKm * lines.Zones.Lengths[lines.IndexOf(part.Id)]
            where dice.For(part.Id.Value).NextShare() < 1 - Math.Exp(-faults)
            select new Damage(part.Id, DamageState.Moderate);
        var settings = new Settings
        {
            HiddenDamage = isHidden ? new HiddenDamageSettings(PerKm, ReportShare: 0.15) : null,
            RepairHours = RepairTable.Default.With(Kinds.Distribution, DamageState.Moderate, RepairHours),
        };
        var crew = new CrewProfile(new CrewId("C1")) { Place = lines.Components[lines.Sources[0]].Place };
        return new Case(settings, lines, [.. damage], [crew]).WithCrews(Crews);
    }

    private sealed record Run(double CustomerHours, bool? AreJobsInBand, bool? IsFullInBand);
}
