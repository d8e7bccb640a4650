using System.Text.Json;
using CsCheck;
using Recovery.Rollout;

namespace Recovery.Tests;

/// <summary>Random networks, crews and events, with every plan held to <see cref="PlanChecker"/>.</summary>
public class PlanPropertyTests
{
    private const int Parts = 14;
    private static readonly string?[] Skills = [null, null, "line", "cable"];

    private static readonly Gen<Setting> Settings =
        from links in Gen.Int[0, 99].Array[Parts * 2]
        from crews in Gen.Select(Gen.Int[0, 3], Gen.Int[0, 47]).Array[0, 5]
        from preemption in Gen.Bool
        from drives in Gen.Bool
        from times in Gen.Enum<RepairTimes>()
        from objective in Gen.Enum<Objective>()
        from steps in Gen.Select(Gen.Int[0, 15], Gen.Int[0, Parts + 3], Gen.Int[0, 5], Gen.Int[0, 59]).Array[10, 50]
        select new Setting(links, crews, preemption, drives, times, objective, steps);

    [Theory]
    [InlineData("adaptive")]
    [InlineData("ratio")]
    [InlineData("most-customers")]
    [InlineData("nearest")]
    [InlineData("priority-list")]
    [InlineData("random")]
    public void Every_plan_keeps_the_rules_every_repair_is_done_and_the_order_of_rows_changes_nothing(string name)
    {
        var policy = new Policy(
            new PolicyOptions
            {
                Name = name,
                Budget = 2048,
                Priorities = [new ComponentId("N5"), new ComponentId("N2")],
            }
        );
        var dice = new PCG(1, 4);
        for (var trial = 0; trial < 40; trial++)
        {
            var setting = Settings.Generate(dice, null, out _);

            Assert.Equal(Play(setting, policy, rows => rows), Play(setting, policy, rows => rows.Reverse()));
        }
    }

    /// <summary>Returns who held what after each event.</summary>
    private static List<string> Play(
        Setting setting,
        Policy policy,
        Func<IEnumerable<object>, IEnumerable<object>> order
    )
    {
        var checker = new PlanChecker(setting.Drives);
        var story = new Story(
            Story.CaseOf(
                new
                {
                    settings = new
                    {
                        clock = "event",
                        start = Story.Start,
                        preemption = setting.Preemption,
                        travel_kmh = setting.Drives ? 40 : 0,
                        repair_times = setting.Times.ToString(),
                        objective = setting.Objective.ToString(),
                    },
                    components = order(
                        Enumerable
                            .Range(0, Parts)
                            .Select(number =>
                                ComponentOf(number, setting.Links[2 * number], setting.Links[(2 * number) + 1])
                            )
                    ),
                    crews = order(
                        setting
                            .Crews.Select(
                                (crew, number) =>
                                    Hire(checker, $"C{number}", crew.Skill, crew.Shift < 24 ? crew.Shift : null)
                            )
                            .ToList()
                    ),
                }
            )
        );
        var holdings = new List<string>();
        var hour = 0.0;
        void Tell(string type, object fields)
        {
            if (story.When(hour += 0.75, type, fields) is Accepted)
            {
                checker.See(type, JsonSerializer.SerializeToElement(fields), hour);
                checker.Check(
                    JsonSerializer.SerializeToElement(
                        story.Planned(policy.Rank(story.State)).State.Plan,
                        Domain.Json.Options
                    ),
                    hour,
                    setting.Preemption
                );
                holdings.Add(story.Holdings);
            }
        }

        foreach (var step in setting.Steps)
        {
            var (type, fields) = EventOf(step, checker);
            Tell(type, fields);
        }

        // With a crew that can do anything and nothing blocked, following the plans must finish all work.
        Tell("crew.available", new { crew = "relief" });
        checker.OpenJobs.ToList().ForEach(component => Tell("repair.unblocked", new { component }));
        while (story.State.Plan!.Assignments is [var row, ..])
        {
            Tell("repair.completed", new { component = row.Component.Value, crew = row.Crew.Value });
        }

        Assert.Empty(checker.OpenJobs);
        _ = policy.Estimate(story.State);
        return holdings;
    }

    /// <summary>Some are islands, some second sources, some open, and some close a loop.</summary>
    private static object ComponentOf(int number, int link, int luck) =>
        new
        {
            id = $"N{number}",
            source = number == 0 || luck == 99,
            connects_to = number == 0 || luck < 5
                ? null
                : $"N{link % number}" + (luck % 5 == 0 ? $"|N{luck % number}" : ""),
            open = number > 0 && luck is > 90 and < 96,
            customers = luck % 3 * link,
            priority = 1 + (luck % 7 / 6 * 9),
            x_km = link % 10,
            y_km = luck % 10,
        };

    private static object Hire(PlanChecker checker, string id, int skill, int? shift)
    {
        checker.Hire(id, Skills[skill] is { } only ? [only] : [], shift);
        return new
        {
            id,
            skills = Skills[skill],
            x_km = 0,
            y_km = 0,
            shift_start = shift is null ? null : $"{shift}:00",
            shift_hours = shift is null ? (int?)null : PlanChecker.ShiftHours,
        };
    }

    private static (string Type, object Fields) EventOf(
        (int Kind, int Job, int Crew, int Size) step,
        PlanChecker checker
    )
    {
        var fresh = step.Job < Parts ? $"N{step.Job}" : $"T{step.Job}";
        var crew = $"C{step.Crew}";
        var size = step.Size;
        var component = checker
            .OpenJobs.Order(StringComparer.Ordinal)
            .ElementAtOrDefault(step.Job % Math.Max(1, checker.OpenJobs.Count));
        var skill = Skills[size % 4];
        var urgent = size % 5 == 0;
        var hours = size % 9;
        return (step.Kind, component) switch
        {
            ( < 6, _) or (_, null) when step.Job < Parts => (
                "damage.reported",
                new
                {
                    component = fresh,
                    state = "minor",
                    skill,
                    urgent,
                    repair_hours = hours,
                }
            ),
            ( < 6, _) or (_, null) => (
                "outage.reported",
                new
                {
                    component = fresh,
                    customers = size,
                    skill,
                    urgent,
                    x_km = hours,
                    y_km = 3,
                }
            ),
            (6, _) => ("repair.completed", new { component, crew }),
            (7, _) => ("repair.blocked", new { component, reason = "flood" }),
            (8, _) => ("repair.unblocked", new { component }),
            (9, _) => ("crew.available", new { crew }),
            (10, _) => ("crew.unavailable", new { crew }),
            (11, _) => ("assignment.declined", new { component, crew }),
            (12, _) => ("assignment.pinned", new { component, crew }),
            (13, _) => ("assignment.unpinned", new { crew }),
            (14, _) => ("repair.estimated", new { component, remaining_hours = hours }),
            _ => ("switch.operated", new { component = fresh, open = urgent }),
        };
    }

    private sealed record Setting(
        int[] Links,
        (int Skill, int Shift)[] Crews,
        bool Preemption,
        bool Drives,
        RepairTimes Times,
        Objective Objective,
        (int, int, int, int)[] Steps
    );
}
