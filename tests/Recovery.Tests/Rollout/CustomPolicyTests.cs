using Recovery.Rollout;
using Samples;

namespace Recovery.Tests;

/// <summary>The sample is a project of its own, which sees nothing internal.</summary>
public class CustomPolicyTests
{
    private static readonly PolicyRegistry Registry = PolicyRegistry.BuiltIn.With(new QuickWins());

    [Fact]
    public void Its_order_comes_first_and_the_jobs_that_it_leaves_out_follow()
    {
        // B lies behind A, so the ratio rule puts it before C.
        var state = new Story("A B C").State;
        var ratio = new Policy(new PolicyOptions { Name = "ratio" }).Rank(state, Cancel);

        var ranking = new Policy(new PolicyOptions { Name = "quick-wins", Registry = Registry }).Rank(state, Cancel);

        Assert.Equal("quick-wins", ranking.Policy);
        Assert.Equal("A C B", string.Join(' ', ranking.Order));
        Assert.Equal("A B C", string.Join(' ', ratio.Order));
    }

    [Fact]
    public void The_sample_compares_it_with_a_rule_and_with_rollout_on_top_of_it()
    {
        var comparison = QuickWins.Compare(earthquakes: 2);

        Assert.Equal(["ratio", "quick-wins", "adaptive"], comparison.Policies.Select(policy => policy.Name));
        Assert.All(comparison.Policies.SelectMany(policy => policy.Outcomes), outcome =>
            Assert.Equal(0, outcome.Unrepaired)
        );
        Assert.Contains(comparison.Policies[2].Outcomes, outcome => outcome.Rollouts > 0);
    }

    [Fact]
    public void A_registry_changes_no_other_and_takes_no_name_twice()
    {
        Assert.Throws<InvalidInputException>(() => new Policy(new PolicyOptions { Name = "quick-wins" }));
        Assert.Throws<ArgumentException>(() => Registry.With(new QuickWins()));
    }
}
