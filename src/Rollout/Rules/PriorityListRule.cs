using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>The user's own order. Jobs that are not on the list follow in the order of <c>ratio</c>.</summary>
internal sealed class PriorityListRule() : Rule("priority-list")
{
    public override bool NeedsPriorityList => true;

    public override ChosenOrder Choose(DecisionProblem problem)
    {
        var listed = problem.Options.Priorities.Distinct();
        var places = listed.Index().ToDictionary(entry => entry.Item, entry => entry.Index + 1);
        int? PlaceOf(int job) => places.TryGetValue(problem.Work.Jobs[job].Id, out var place) ? place : null;
        string ReasonFor(int job) =>
            PlaceOf(job) is { } place
                ? $"Number {Words.Number(place)} on the priority list."
                : "Not on the priority list.";

        var order = problem.Ratio.Order.OrderBy(job => PlaceOf(job) ?? int.MaxValue);
        return new ChosenOrder(problem.Work.Prerequisites.First([.. order]), ReasonFor);
    }
}
