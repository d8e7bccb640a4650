namespace Recovery.Domain;

/// <summary>What a sample says of one unknown, as a normal likelihood.</summary>
/// <param name="Weighted">The value that the sample points to, times <paramref name="Precision"/>.</param>
internal readonly record struct Evidence(double Precision, double Weighted)
{
    public static Evidence Sum(IEnumerable<Evidence> parts) =>
        parts.Aggregate(default(Evidence), (sum, part) =>
            new Evidence(sum.Precision + part.Precision, sum.Weighted + part.Weighted)
        );
}

/// <summary>
/// A normal posterior. Its doubt is the sum of three independent parts, each a standard deviation: one that all groups
/// share, one that the groups of a kind share, and the group's own.
/// </summary>
internal readonly record struct Belief(double Mean, double Common, double OfKind, double Own)
{
    public double Variance => (Common * Common) + (OfKind * OfKind) + (Own * Own);
}

/// <summary>
/// A hierarchical normal prior around zero: a group's value is one for all work, plus one for its kind, plus its own.
/// So a group with few repairs borrows from the others. The three members are the standard deviations of those terms.
/// </summary>
internal sealed record Pooling(double Common, double OfKind, double Own)
{
    /// <summary>
    /// The exact posterior of each group: evidence is summed up the tree, and beliefs are passed down.
    /// </summary>
    public Belief[] Solve(WorkGroup[] groups, Evidence[] evidence)
    {
        var kinds = groups
            .Index()
            .GroupBy(group => group.Item.Kind, group => group.Index)
            .Select(members =>
                (Members: members, Evidence: Evidence.Sum(members.Select(group => Blurred(evidence[group], Own))))
            )
            .ToList();
        var all = Given(default, Evidence.Sum(kinds.Select(kind => Blurred(kind.Evidence, OfKind))), Common);
        var beliefs = new Belief[groups.Length];
        foreach (var (members, ofKind) in kinds)
        {
            var kind = Given(all.Mean, ofKind, OfKind);
            foreach (var member in members)
            {
                var own = Given(kind.Mean, evidence[member], Own);
                beliefs[member] = new Belief(
                    own.Mean,
                    own.ShareOfParent * kind.ShareOfParent * all.Deviation,
                    own.ShareOfParent * kind.Deviation,
                    own.Deviation
                );
            }
        }

        return beliefs;
    }

    /// <summary>What evidence on a value says of its parent, from which it strays by so much.</summary>
    private static Evidence Blurred(Evidence evidence, double stray)
    {
        var share = ShareOfParent(evidence, stray);
        return new Evidence(evidence.Precision * share, evidence.Weighted * share);
    }

    private static (double Mean, double ShareOfParent, double Deviation) Given(
        double parent,
        Evidence evidence,
        double stray
    )
    {
        var share = ShareOfParent(evidence, stray);
        return (share * (parent + (evidence.Weighted * stray * stray)), share, stray * Math.Sqrt(share));
    }

    private static double ShareOfParent(Evidence evidence, double stray) =>
        1 / (1 + (evidence.Precision * stray * stray));
}
