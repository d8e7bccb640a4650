using MathNet.Numerics.LinearAlgebra;

namespace Recovery.Rollout;

/// <summary>
/// The paper's linear belief model: an action's cost is the sum of one parameter for each of its jobs.
/// Crews are alike, so the paper's parameter for each crew and job would repeat these N times.
/// </summary>
internal sealed class LinearBelief
{
    /// <param name="weights">How many samples stand behind each cost.</param>
    public LinearBelief(int jobs, IReadOnlyList<int[]> actions, IReadOnlyList<double> costs, IReadOnlyList<int> weights)
    {
        var together = new int[jobs * jobs];
        var moments = new double[jobs];
        for (var index = 0; index < actions.Count; index++)
        {
            Add(actions[index], costs[index], weights[index], together, moments);
        }

        var normal = Matrix<double>.Build.Dense(jobs, jobs, (row, column) =>
            row == column
                ? together[(row * jobs) + row]
                : together[(row * jobs) + column] + together[(column * jobs) + row]
        );
        (Parameters, var rank) = SolveWithLeastNorm(normal, Vector<double>.Build.Dense(moments));

        var all = Enumerable.Range(0, actions.Count).ToArray();
        var mean = all.Sum(index => weights[index] * costs[index]) / weights.Sum();
        var total = all.Sum(index => weights[index] * Math.Pow(costs[index] - mean, 2));
        var residual = all.Sum(index => weights[index] * Math.Pow(costs[index] - CostOf(actions[index]), 2));

        // Every action has N jobs, so the parameters span the constant, which takes one degree of freedom.
        var explaining = rank - 1;
        var spare = actions.Count - rank;
        ResidualStandardError = spare > 0 ? Math.Sqrt(residual / spare) : null;
        RSquared = total > 0 ? Math.Max(0, 1 - (residual / total)) : null;
        F =
            spare > 0 && explaining > 0 && residual > 0
                ? Math.Max(0, total - residual) / explaining / (residual / spare)
                : null;
    }

    public double[] Parameters { get; }

    /// <summary>Null, like the other statistics, where the data cannot give it.</summary>
    public double? ResidualStandardError { get; }

    public double? RSquared { get; }

    public double? F { get; }

    private double CostOf(int[] action)
    {
        var cost = 0.0;
        foreach (var job in action)
        {
            cost += Parameters[job];
        }

        return cost;
    }

    /// <summary>Counts each pair of jobs once, on whichever side of the diagonal it falls.</summary>
    private static void Add(int[] action, double cost, int weight, int[] together, double[] moments)
    {
        for (var place = 0; place < action.Length; place++)
        {
            moments[action[place]] += weight * cost;
            var row = together.AsSpan(action[place] * moments.Length, moments.Length);
            foreach (var other in action.AsSpan(place))
            {
                row[other] += weight;
            }
        }
    }

    /// <summary>
    /// Cholesky where the solution is unique, as it nearly always is; else the pseudo-inverse, which is many times
    /// slower.
    /// </summary>
    private static (double[] Solution, int Rank) SolveWithLeastNorm(Matrix<double> normal, Vector<double> moments)
    {
        var negligible = normal.Diagonal().Maximum() * 1e-9;
        try
        {
            var cholesky = normal.Cholesky();
            if (cholesky.Factor.Diagonal().All(pivot => pivot * pivot > negligible))
            {
                return ([.. cholesky.Solve(moments)], normal.RowCount);
            }
        }
        catch (ArgumentException)
        {
            // MathNet's way to say that the matrix is singular.
        }

        var eigen = normal.Evd(Symmetricity.Symmetric);
        var inverses = eigen.D.Diagonal().Map(value => value > negligible ? 1 / value : 0);
        var solution =
            eigen.EigenVectors * eigen.EigenVectors.TransposeThisAndMultiply(moments).PointwiseMultiply(inverses);
        return ([.. solution], inverses.Count(inverse => inverse > 0));
    }
}
