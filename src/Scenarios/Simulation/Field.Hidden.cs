using System.Collections.Immutable;
using Recovery.Domain;

namespace Recovery.Scenarios;

/// <summary>
/// A storm whose damage the recovery is not told. Customers report, monitored devices trip, and patrols find it.
/// </summary>
public sealed partial class Field
{
    private readonly HashSet<Damage> foundByPatrol = [];
    private readonly HashSet<EventKey> findings = [];
    private HiddenStorm? hidden;
    private bool countsTrueOutage;

    /// <summary>The repairs that are still to be found.</summary>
    internal int Unfound => hidden?.Damage.Count ?? 0;

    internal bool HidesDamage => hidden is not null;

    /// <param name="damage">The recovery must not have it.</param>
    /// <param name="time">When it falls.</param>
    /// <param name="countsAsLog">Count each outage from its first reports as a log must, not from its fall.</param>
    internal void Hide(IEnumerable<Damage> damage, DateTimeOffset time, long seed, bool countsAsLog = false)
    {
        hidden = new HiddenStorm(damage, time, seed);
        countsTrueOutage = !countsAsLog;
    }

    /// <summary>The entry with the time at which its damage fell, if a patrol has found that.</summary>
    internal Entry AsTrue(Entry entry) =>
        findings.Contains(entry.Key) ? entry with { Time = hidden!.FallsAt, Recorded = null } : entry;

    /// <summary>If no crew could patrol, all can.</summary>
    internal static ImmutableArray<CrewProfile> AbleToPatrol(ImmutableArray<CrewProfile> crews) =>
        crews.Any(crew => crew.Skills.IsEmpty || crew.Skills.Contains(Patrols.Skill))
            ? crews
            : [.. crews.Select(crew => crew with { Skills = crew.Skills.Add(Patrols.Skill) })];

    /// <summary>Without the damage to its power network.</summary>
    private static Case AsFirstKnown(Case opening) =>
        opening with
        {
            Settings = opening.Settings with
            {
                HiddenDamage = opening.Settings.HiddenDamage ?? HiddenDamageSettings.Default,
            },
            Damage = [.. opening.Damage.Where(damage => !opening.Network.Find(damage.Component)!.Lifeline.IsPower)],
            Crews = AbleToPatrol(opening.Crews),
        };

    private IEnumerable<Answer> AnswersOfHiddenStorm()
    {
        if (hidden is null)
        {
            yield break;
        }

        if (!hidden.HasFallen)
        {
            yield return new Answer(hidden.FallsAt, LetDamageFall);
        }

        if (hidden.NextReportsAt is { } due)
        {
            yield return new Answer(due, time => [Send(hidden.TakeReportsUntil(time), time)]);
        }

        foreach (var crew in State.Crews.Values.Where(crew => crew.DeviceTask is { IsPatrol: true }))
        {
            var task = crew.DeviceTask!;
            yield return new Answer(PatrolWork.EndOf(State, task), time => EndPatrol(crew.Id, task.Component, time));
        }
    }

    /// <summary>The true outage begins here, whenever the damage is found.</summary>
    private List<Report> LetDamageFall(DateTimeOffset time)
    {
        foreach (var damage in hidden!.Damage.Values.Where(_ => countsTrueOutage))
        {
            var key = new EventKey("hidden-storm", damage.Component.Value);
            history.Add(new Entry(State.Id, 0, key, hidden.FallsAt, null, new DamageReported(damage)));
        }

        hidden.HasFallen = true;
        return [Send(new ClockAdvanced(), time), .. TripsAndReports(time)];
    }

    private List<Report> EndPatrol(CrewId crew, ComponentId device, DateTimeOffset time)
    {
        lastProgressAt = time;
        var found = hidden!.TakeDamageBehind(State.Case.Network, device);
        foundByPatrol.UnionWith(countsTrueOutage ? found : []);
        var reports = found.ConvertAll(damage => Send(new DamageReported(damage), time));
        findings.UnionWith(reports.Select(report => report.Key));
        return [.. reports, Send(new PatrolCompleted(device, crew), time)];
    }

    /// <summary>What follows once power has been lost, or has been tried on damage that nobody knew of.</summary>
    private List<Report> TripsAndReports(DateTimeOffset time) =>
        hidden is { HasFallen: true } ? hidden.Observe(State, time).ConvertAll(trip => Send(trip, time)) : [];
}
