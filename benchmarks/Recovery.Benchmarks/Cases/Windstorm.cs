using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Benchmarks;

/// <summary>
/// Sixty broken spans of a rural network. A third of them lie under a tree, which a tree crew must clear first. Six
/// line crews and two tree crews work in two shifts of twelve hours.
/// </summary>
internal static class Windstorm
{
    private const int Spans = 60;

    private static readonly int[] ShiftStarts = [6, 18];
    private static readonly string[] SkillsOfShift = ["line", "line", "line", "tree"];

    /// <param name="poles">The share of spans that need two line crews together.</param>
    public static Case Of(int seed, bool handover = true, double overtime = 0, double poles = 0)
    {
        var rural = Countryside.Of(ties: 0, seed);
        var dice = new Dice(seed).For("wind");
        var broken = rural.Damage.ToArray();
        dice.Shuffle<Damage>(broken, broken.Length);
        var spans = broken.Take(Spans).ToList();
        var trees = spans
            .Take(Spans / 3)
            .Select(span => new Component(new ComponentId($"tree {span.Component}"))
            {
                ConnectsTo = [span.Component],
                Place = rural.Network.Find(span.Component)!.Place,
            })
            .ToList();
        var treeWork = trees
            .Select(tree => new Damage(tree.Id, DamageState.Minor, 1 + (int)(5 * dice.NextShare()), "tree"))
            .ToList();
        var lineWork = spans.Select(
            (span, index) =>
                span with
                {
                    Skill = "line",
                    Details = new JobDetails
                    {
                        After = index < trees.Count ? new IdSet([trees[index].Id]) : null,
                        CrewsNeeded = dice.NextShare() < poles ? 2 : null,
                    },
                }
        );
        var crews =
            from start in ShiftStarts
            from skill in SkillsOfShift.Index()
            select new CrewProfile(new CrewId($"{skill.Item} {start} {skill.Index}"))
            {
                Skills = [skill.Item],
                Place = Place.OnPlane(0, 0),
                Shift = new Shift(new TimeOnly(start, 0), 12),
            };
        return new Case(
            rural.Settings with
            {
                Handover = handover,
                OvertimeHours = overtime,
            },
            new Network([.. rural.Network.Components, .. trees]),
            [.. treeWork, .. lineWork],
            [.. crews]
        );
    }
}
