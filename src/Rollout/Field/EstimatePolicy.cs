namespace Recovery.Rollout;

/// <summary>What simulated crews follow in place of a policy, block by block, for restoration estimates.</summary>
/// <param name="Noise">For a random policy: the sigma of a lognormal factor on each job's value.</param>
internal sealed record EstimatePolicy(BasePolicy BasePolicy, double Noise = 0)
{
    /// <summary>Its multiples spread evenly between whole numbers, however few of them are taken.</summary>
    private const double GoldenShare = 0.618034;

    /// <summary>The plan's routes, which crews keep to in <see cref="ShareOnRoutes"/> of the blocks.</summary>
    public int[][]? Routes { get; init; }

    public double ShareOnRoutes { get; init; }

    /// <inheritdoc cref="BasePolicy.KeepsToRoutes"/>
    public bool KeepsToRoutes { get; init; }

    public BasePolicy For(int block, Dice dice)
    {
        var perturbed = BasePolicy.Perturbed(dice, Noise);
        var isOnRoutes = block * GoldenShare % 1 < ShareOnRoutes;
        return isOnRoutes && Routes is not null ? perturbed.OnRoutes(Routes, KeepsToRoutes) : perturbed;
    }
}
