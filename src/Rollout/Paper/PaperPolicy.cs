using System.Globalization;
using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>
/// What the three algorithms of Sarkale et al. share. docs/concepts/paper.md lists where they depart from the
/// printed ones.
/// </summary>
internal abstract class PaperPolicy(string name) : SearchPolicy(name)
{
    public override bool TakesOneBaseRule => true;

    public override SwitchingMode Switching => SwitchingMode.None;

    public override ChosenOrder Choose(DecisionProblem problem)
    {
        PaperModelCheck.Require(Name, problem.Work);
        var rule = problem.BaseRules.FirstOrDefault(RandomRule.Instance);
        if (!problem.HasChoice)
        {
            return ChosenOrder.WithoutSearch(rule, problem, "there is no choice to make");
        }

        if (problem.Options.Budget < SampleBlock.Size)
        {
            return ChosenOrder.WithoutSearch(rule, problem, $"the budget is below {SampleBlock.Size} rollouts");
        }

        return Search(problem, new ActionSampler(problem, rule));
    }

    protected abstract ChosenOrder Search(DecisionProblem problem, ActionSampler sampler);

    protected static string Describe(double? value) =>
        value switch
        {
            null => "undefined",
            double.PositiveInfinity => "more than 1e308",
            >= 1e9 or < 10 => value.Value.ToString("g3", CultureInfo.InvariantCulture),
            _ => Words.Number(value.Value),
        };
}
