using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Scenarios;

/// <summary>
/// A made-up windstorm on <see cref="SyntheticFeeders"/>. It stands for no real place, and its figures are round ones.
/// </summary>
internal static class SyntheticStorm
{
    public const string Name = "storm";
    public const long DefaultSeed = 1;

    private const double ChanceOnTrunk = 0.05;
    private const double ChanceOnLateral = 0.12;
    private const double ChanceOfTree = 1 / 3.0;

    private const double TrunkHours = 6;
    private const double LateralHours = 3;
    private const double TreeHours = 1.5;

    /// <summary>For damage that nobody has assessed, or found.</summary>
    private const double UsualHours = 4;

    private static readonly string[] SkillsOfShift = ["line", "line", "line", "line", "tree"];
    private static readonly SyntheticFeeders Feeders = new();

    /// <summary>
    /// The network is always the same. The seed decides which spans are down, and which lie under a tree.
    /// </summary>
    public static Case Draw(long seed)
    {
        var damage = new List<Damage>();
        foreach (var (span, tree, isTrunk) in Feeders.Spans)
        {
            var dice = new Dice(seed).For("storm").For(span.Value);
            if (dice.NextShare() >= (isTrunk ? ChanceOnTrunk : ChanceOnLateral))
            {
                continue;
            }

            var hasTree = dice.NextShare() < ChanceOfTree;
            var details = hasTree ? new JobDetails { After = new IdSet([tree]) } : JobDetails.None;
            damage.Add(
                new Damage(span, DamageState.Moderate, isTrunk ? TrunkHours : LateralHours) { Details = details }
            );
            damage.AddRange(hasTree ? [new Damage(tree, DamageState.Minor, TreeHours, "tree")] : []);
        }

        var settings = new Settings { Sigma = 0.6, Switching = new SwitchingSettings(ColdLoadFactor: 1.5) };
        return new Case(
            settings with
            {
                Skills = settings.Skills.Add(Kinds.Distribution, "line"),
                RepairHours = RepairTable.Default.With(Kinds.Distribution, DamageState.Moderate, UsualHours),
            },
            Feeders.Network,
            [.. damage.OrderBy(each => each.Component)],
            [.. Shift("day", 6), .. Shift("night", 18)]
        );
    }

    private static IEnumerable<CrewProfile> Shift(string name, int start) =>
        SkillsOfShift.Select(
            (skill, index) =>
                new CrewProfile(new CrewId($"{name}-{(skill == "line" ? $"{index + 1}" : skill)}"))
                {
                    Skills = [skill],
                    Place = SyntheticFeeders.Depot,
                    Shift = new Shift(new TimeOnly(start, 0), 12),
                }
        );
}
