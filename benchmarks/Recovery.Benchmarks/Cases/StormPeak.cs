using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Rollout;

namespace Recovery.Benchmarks;

/// <summary>The open tickets of a log as a case, at the first moment when they are so many.</summary>
internal sealed class StormPeak(string log, int tickets)
{
    private readonly List<Job> jobs =
    [
        .. Log.ReadFile(log, new LogOptions())
            .Steps(countsFlaws: false)
            .First(step => step.After.Jobs.Count == tickets)
            .After.Jobs.Values,
    ];

    /// <param name="yards">Each is at a ticket that the seed draws. With none, crews have no place at first.</param>
    public Case With(int crews, int yards, int seed)
    {
        var components = jobs.Select(job => new Component(job.Id)
        {
            IsSource = true,
            Customers = job.Ticket!.Customers,
            Place = job.Place,
        });
        var damage = jobs.Select(job => new Damage(job.Id, DamageState.Moderate, job.ExpectedHours));
        Place? YardOf(int crew) =>
            yards == 0 ? null : jobs[new Dice(seed).For(crew % yards).NextBelow(jobs.Count)].Place;
        var profiles = Enumerable
            .Range(1, crews)
            .Select(crew => new CrewProfile(new CrewId($"C{crew}")) { Place = YardOf(crew) });
        return new Case(new Settings(), new Network(components), [.. damage], [.. profiles]);
    }
}
