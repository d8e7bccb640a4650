using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Scenarios;

/// <summary>
/// The work that each repair really takes. Only the simulated field can read it: policies live in a project that cannot
/// see this one.
/// </summary>
public sealed class Truth
{
    private readonly Func<Job, double> hoursOf;

    private Truth(Func<Job, double> hoursOf) => this.hoursOf = hoursOf;

    /// <summary>Set where the recovery is not told the case's damage. It seeds the customers' reports.</summary>
    internal long? HiddenSeed { get; private init; }

    /// <summary>
    /// Work drawn from the case's model. It depends on the seed and the component alone, so all policies meet the same.
    /// </summary>
    public static Truth Draw(Settings settings, long seed) =>
        new(job =>
            job.ExpectedHours
            * WorkTimes.Factor(
                settings.RepairTimes,
                settings.Sigma,
                new Dice(seed).For("truth").For(job.Id.Value).NextShare()
            )
        );

    /// <summary>From rows of <c>component</c> and <c>hours</c>.</summary>
    /// <exception cref="InvalidInputException">A row is bad, or a damaged component has none.</exception>
    public static Truth Read(string name, IEnumerable<Row> rows, Case opening, Faults faults)
    {
        var hours = new Dictionary<ComponentId, double>();
        foreach (var row in rows)
        {
            var id = new ComponentId(row.Id("component"));
            if (id.Value.Length > 0 && opening.Network.Find(id) is null)
            {
                row.Fault(
                    $"component {Words.Quote(id.Value)} is not in the network. Correct the id, or remove the row."
                );
            }
            else if (!hours.TryAdd(id, row.Hours("hours") ?? row.Missing("hours", 0.0)) && id.Value.Length > 0)
            {
                row.Fault($"component {Words.Quote(id.Value)} has two rows. Keep one.");
            }
        }

        foreach (
            var damage in opening.Damage.Where(damage =>
                damage.State != DamageState.None && !hours.ContainsKey(damage.Component)
            )
        )
        {
            faults.Add(
                name,
                $"The damaged component {Words.Quote(damage.Component.Value)} has no row. Add the hours that it takes."
            );
        }

        faults.ThrowIfAny();
        return new Truth(job => hours[job.Id]);
    }

    /// <summary>The same work, longer or shorter than the model that policies plan with.</summary>
    public Truth Times(double factor) => new(job => factor * hoursOf(job));

    internal Truth Times(Func<Job, double> factorOf) => new(job => factorOf(job) * hoursOf(job));

    /// <summary>The same work, but for the jobs whose real hours are known.</summary>
    internal Truth WithObserved(Dictionary<ComponentId, double> hours) =>
        new(job => hours.TryGetValue(job.Id, out var known) ? known : hoursOf(job));

    /// <param name="seed">Null for damage that is known from the start.</param>
    internal Truth Hidden(long? seed) => new(hoursOf) { HiddenSeed = seed };

    internal double HoursOf(Job job) => hoursOf(job);
}
