using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.RootFinding;
using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Scenarios;

/// <param name="Area">Null for the whole network.</param>
internal sealed record PastStorm(double GustMs, double Jobs, string? Area)
{
    /// <summary>The faults on a km of line that would give so many jobs.</summary>
    public double PerKm { get; init; }
}

/// <summary>
/// Faults on a km of line as a power of the gust, fitted to a utility's past storms. It is a weighted regression of
/// logarithms. Each storm is off by its count's own noise, and by a spread that all share (Paule and Mandel, 1982).
/// </summary>
internal sealed class StormCurve
{
    /// <summary>Two go into the line, and the others tell how far storms stray from it.</summary>
    public const int FewestStorms = 5;

    private const int FewestGusts = 3;

    /// <summary>Lets a storm with no jobs count.</summary>
    private const double HalfJob = 0.5;

    private const double WidestSpread = 10;

    private readonly double[] lengths;
    private readonly Vector<double> line;
    private readonly Matrix<double> covariance;

    /// <param name="where">Names the table in a message.</param>
    /// <exception cref="InvalidInputException">No curve can be fitted to these storms.</exception>
    public StormCurve(string where, IReadOnlyList<PastStorm> storms, Network network)
    {
        var gusts = storms.DistinctBy(storm => storm.GustMs).Count();
        if (storms.Count < FewestStorms || gusts < FewestGusts)
        {
            throw new InvalidInputException(
                where,
                $"There are too few past storms to fit a curve: {storms.Count}, with {Words.Count(gusts, "gust")}. "
                    + $"Give at least {FewestStorms}, with {FewestGusts} different gusts, or use --fragility."
            );
        }

        static bool IsLine(Component part) => part.Lifeline.IsPower && !ZoneTree.IsPoint(part);
        lengths = [.. network.Components.Zip(network.Zones.Lengths, (part, km) => IsLine(part) ? km : 0)];
        Storms = [.. storms.Select(storm => storm with { PerKm = PerKmFor(where, storm, network) })];
        double Excess(double spread) => Fit(spread).Squares - Freedom;
        Spread = Excess(0) <= 0 ? 0 : Brent.FindRoot(Excess, 0, WidestSpread);
        (line, covariance, _) = Fit(Spread);
        if (Power <= 0)
        {
            throw new InvalidInputException(
                where,
                "In these storms, stronger gusts brought no more jobs. Check the columns, or use --fragility."
            );
        }
    }

    public IReadOnlyList<PastStorm> Storms { get; }

    /// <summary>Of the gust.</summary>
    public double Power => line[1];

    /// <summary>The standard deviation of the logarithm, from storm to storm at one gust.</summary>
    public double Spread { get; }

    public string Summary =>
        $"In {Storms.Count} past storms, faults rose with the gust to the power of {Power:0.0}. "
        + $"At one gust, storms differed by a factor of about {Math.Exp(Spread):0.0}.";

    private int Freedom => Storms.Count - 2;

    /// <summary>The faults on a km that a new storm stays under with that chance.</summary>
    public double PerKmAt(double gustMs, double share)
    {
        var at = Vector<double>.Build.Dense([1, Math.Log(gustMs)]);
        var deviation = Math.Sqrt((at * covariance * at) + (Spread * Spread));
        return Math.Exp((line * at) + (StudentT.InvCDF(0, 1, Freedom, share) * deviation));
    }

    /// <summary>
    /// A curve as uncertain as the fit, for a storm that strays as past ones did. It gives the chance of damage from a
    /// component's place in the network, and its gust.
    /// </summary>
    public Func<int, double, double> Draw(Dice dice)
    {
        double Score() => Normal.InvCDF(0, 1, dice.NextShare());

        var scale = Math.Sqrt(Freedom / ChiSquared.InvCDF(Freedom, dice.NextShare()));
        var drawn = line + (scale * covariance.Cholesky().Factor * Vector<double>.Build.Dense([Score(), Score()]));
        var (level, power) = (drawn[0] + (scale * Spread * Score()), drawn[1]);
        return (component, gustMs) =>
            gustMs <= 0 ? 0 : ChanceOn(lengths[component], Math.Exp(level + (power * Math.Log(gustMs))));
    }

    private static double ChanceOn(double km, double perKm) => km == 0 ? 0 : 1 - Math.Exp(-perKm * km);

    private double PerKmFor(string where, PastStorm storm, Network network)
    {
        bool IsInArea(int index) =>
            storm.Area is null || Areas.Comparer.Equals(network.Components[index].Area, storm.Area);

        var spans = lengths.Where((km, index) => km > 0 && IsInArea(index)).ToArray();
        var jobs = storm.Jobs + HalfJob;
        if (jobs >= spans.Length)
        {
            throw new InvalidInputException(
                where,
                $"A storm had {Words.Count(storm.Jobs, "job")}, but {storm.Area ?? "the network"} has only "
                    + $"{Words.Count(spans.Length, "span")}. Count only the jobs on this network's lines."
            );
        }

        // A span with two faults is one job.
        double Excess(double logarithm) => spans.Sum(km => ChanceOn(km, Math.Exp(logarithm))) - jobs;
        var least = Math.Log(jobs / spans.Sum());
        return Math.Exp(Brent.FindRoot(Excess, least - 1, least + 30));
    }

    private (Vector<double> Line, Matrix<double> Covariance, double Squares) Fit(double spread)
    {
        var gusts = Matrix<double>.Build.DenseOfRowArrays(Storms.Select(storm => new[] { 1, Math.Log(storm.GustMs) }));
        var rates = Vector<double>.Build.DenseOfEnumerable(Storms.Select(storm => Math.Log(storm.PerKm)));
        var weights = Matrix<double>.Build.DiagonalOfDiagonalArray(
            [.. Storms.Select(storm => 1 / ((1 / (storm.Jobs + HalfJob)) + (spread * spread)))]
        );
        var inverse = gusts.TransposeThisAndMultiply(weights * gusts).Inverse();
        var fitted = inverse * gusts.TransposeThisAndMultiply(weights * rates);
        var errors = rates - (gusts * fitted);
        return (fitted, inverse, errors * (weights * errors));
    }
}
