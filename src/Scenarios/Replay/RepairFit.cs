using System.Text.Json.Nodes;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Recovery.Domain;

namespace Recovery.Scenarios;

/// <summary>Both models, fitted by maximum likelihood to the work of one kind and state.</summary>
/// <param name="State">Null for tickets.</param>
/// <param name="KsExponential">
/// The Kolmogorov-Smirnov distance: the widest gap between the model's curve and the log's.
/// </param>
/// <param name="AicGain">
/// Akaike's criterion for the exponential less that for the lognormal: above zero, the lognormal is better.
/// </param>
public sealed record GroupFit(
    string Kind,
    DamageState? State,
    int Count,
    double MeanHours,
    double MedianHours,
    double Sigma,
    double KsExponential,
    double KsLognormal,
    double AicGain
)
{
    public RepairTimes Preferred => RepairFit.Choose(Sigma, AicGain);
}

/// <summary>The repair-time model that a log's finished work bears out.</summary>
/// <param name="Sigma">Pooled over the groups, since a case has one.</param>
/// <param name="Hours">The work of the fitted repairs, as multiples of their group's mean, in order.</param>
public sealed record RepairFit(
    RepairTimes Preferred,
    double Sigma,
    IReadOnlyList<GroupFit> Groups,
    [property: System.Text.Json.Serialization.JsonIgnore] IReadOnlyList<double> Hours
)
{
    public const int LeastInGroup = 5;

    private const double MinSigma = 0.01;

    /// <summary>As case.json has them.</summary>
    public JsonObject Settings =>
        new()
        {
            ["repair_times"] = Words.Keyword(Preferred),
            ["sigma"] = Math.Round(Math.Min(3, Sigma), 2),
            ["repair_hours"] = new JsonObject(
                Groups
                    .GroupBy(group => group.Kind)
                    .Select(kind =>
                        KeyValuePair.Create<string, JsonNode?>(
                            kind.Key,
                            kind.First() is { State: null } tickets
                                ? HoursOf(tickets)
                                : new JsonObject(
                                    kind.Select(group =>
                                        KeyValuePair.Create<string, JsonNode?>(
                                            Words.Keyword(group.State!.Value),
                                            HoursOf(group)
                                        )
                                    )
                                )
                        )
                    )
            ),
        };

    /// <summary>Null where no kind and state has enough repairs of known length.</summary>
    public static RepairFit? Of(IEnumerable<Repair> repairs)
    {
        var samples = repairs
            .Where(repair => repair.WorkHours is not null)
            .GroupBy(repair => (repair.Kind, repair.Job.State), repair => repair.WorkHours!.Value)
            .Where(group => group.Count() >= LeastInGroup)
            .OrderBy(group => group.Key.Kind, StringComparer.Ordinal)
            .ThenBy(group => group.Key.State)
            .Select(group => (group.Key, Hours: group.Order().ToArray()))
            .ToList();
        var groups = samples.ConvertAll(sample => Fit(sample.Key.Kind, sample.Key.State, sample.Hours));
        if (groups.Count == 0)
        {
            return null;
        }

        var sigma = Math.Sqrt(
            groups.Sum(group => group.Count * group.Sigma * group.Sigma) / groups.Sum(group => group.Count)
        );
        return new RepairFit(
            Choose(sigma, groups.Sum(group => group.AicGain)),
            sigma,
            groups,
            [
                .. samples
                    .Zip(groups, (sample, group) => sample.Hours.Select(hours => hours / group.MeanHours))
                    .SelectMany(hours => hours)
                    .Order(),
            ]
        );
    }

    /// <summary>The share of repairs that a model has finished by this multiple of the mean.</summary>
    public double ShareBy(RepairTimes model, double multiple) =>
        model == RepairTimes.Exponential
            ? Exponential.CDF(1, multiple)
            : LogNormal.CDF(-Sigma * Sigma / 2, Math.Max(MinSigma, Sigma), multiple);

    internal static RepairTimes Choose(double sigma, double aicGain)
    {
        if (sigma <= MinSigma)
        {
            return RepairTimes.Fixed;
        }

        return aicGain > 0 ? RepairTimes.Lognormal : RepairTimes.Exponential;
    }

    private static double HoursOf(GroupFit group) => Math.Round(Math.Min(1e5, group.MeanHours), 2);

    private static GroupFit Fit(string kind, DamageState? state, double[] hours)
    {
        var logs = Array.ConvertAll(hours, Math.Log);
        var mean = hours.Average();
        var mu = logs.Average();
        var sigma = logs.PopulationStandardDeviation();
        var exponential = new Exponential(1 / mean);
        var lognormal = new LogNormal(mu, Math.Max(MinSigma, sigma));
        double Distance(IContinuousDistribution model) =>
            hours
                .Select(model.CumulativeDistribution)
                .Select(
                    (share, rank) =>
                        Math.Max(share - ((double)rank / hours.Length), ((rank + 1.0) / hours.Length) - share)
                )
                .Max();

        // The lognormal pays for its second parameter.
        var gain = (2 * (hours.Sum(lognormal.DensityLn) - hours.Sum(exponential.DensityLn))) - 2;
        return new GroupFit(
            kind,
            state,
            hours.Length,
            mean,
            hours.Median(),
            sigma,
            Distance(exponential),
            Distance(lognormal),
            gain
        );
    }
}
