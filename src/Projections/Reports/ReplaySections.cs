using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>A replay in words, tables and figures, for the terminal and for the after-action page.</summary>
internal sealed class ReplaySections(ReplayView view)
{
    private const int RowsOnScreen = 15;

    private static readonly Dictionary<Flaw, string> Meanings = new()
    {
        [Flaw.OutOfOrder] = "Rows out of order, now sorted",
        [Flaw.Repeated] = "Repeated rows, counted once",
        [Flaw.Unreadable] = "Unreadable rows, left out",
        [Flaw.Refused] = "Events that cannot be true, left out",
        [Flaw.CutShort] = "Last line cut short, left out",
        [Flaw.MissingEntries] = "Gaps in the journal's sequence",
        [Flaw.CompletionsWithoutReport] = "Completions with no report before them, which restore nobody",
        [Flaw.RepeatedCompletions] = "Completions that found no open job",
        [Flaw.NeverEnded] = "Jobs that never end, counted as out until the last event",
        [Flaw.ChangedCustomerCounts] = "Changed customer counts, each holding from its own time",
    };

    private Audit Audit => view.Audit;

    private RecoveryState State => view.Audit.State;

    public IEnumerable<ReportSection> ForPage() =>
        All().Select((section, index) => index == 0 ? section with { Figures = OutageFigures() } : section);

    private IEnumerable<ReportSection> All() =>
        new[]
        {
            Outage(),
            Verified(),
            AtPointInTime(),
            WhatIf(),
            Crews(),
            Estimates(),
            FitSection.Of(view.Fit),
            FlawSection(),
        }.OfType<ReportSection>();

    public IEnumerable<ReportSection> ForTerminal() =>
        (view.WhatIf is null ? All() : new[] { Verified(), WhatIf(), FlawSection() }.OfType<ReportSection>()).Select(
            section =>
                section with
                {
                    Tables =
                    [
                        .. section.Tables.Select(table =>
                            table.Rows.Count <= RowsOnScreen
                                ? table
                                : table with
                                {
                                    Caption =
                                        $"{table.Caption} The first {RowsOnScreen} of {table.Rows.Count:N0}; "
                                        + "--json and --report have all.",
                                    Rows = [.. table.Rows.Take(RowsOnScreen)],
                                }
                        ),
                    ],
                }
        );

    public IEnumerable<string> FlawDescriptions() =>
        Meanings
            .Where(flaw => view.Flaws[flaw.Key] > 0)
            .Select(flaw =>
                $"{flaw.Value}: "
                + $"{view.Flaws[flaw.Key]:N0}"
                + $"{(view.Flaws.ExamplesOf(flaw.Key) is [_, ..] examples ? $" ({string.Join("; ", examples)})" : "")}."
            );

    private ReportSection Outage()
    {
        var measures = Audit.Measures;
        var indices = Audit.Indices(view.StatedCustomers);
        var milestones = Audit.Milestones(view.StatedCustomers);
        return new(
            "The outage",
            [
                $"{State.Id}, from {Words.Time(State.Start)} to {Words.Time(view.PointInTime?.Time ?? State.Now)}: "
                    + $"{Words.Count(Audit.Events, "event")}, {Words.Count(Audit.Work.Repairs.Count, "job")}, "
                    + (Audit.SwitchOperations > 0 ? $"{Words.Count(Audit.SwitchOperations, "switch operation")}, " : "")
                    + $"{Words.Count(Audit.Plans, "plan")}.",
                indices is null
                    ? "SAIDI and CAIDI need the customer base: set --customers-total. "
                        + "Without it, all customers means all who were reported out."
                    : $"SAIDI {indices.SaidiMinutes:N1} minutes, SAIFI {indices.Saifi:N3}, "
                        + $"CAIDI {indices.CaidiMinutes:N1} minutes.",
            ],
            [
                new(
                    "",
                    [
                        "Customer-hours",
                        "Customer minutes interrupted",
                        "Customers interrupted",
                        "Most out at once",
                        "Out at the end",
                    ],
                    [
                        [
                            $"{measures.CustomerHours:N1}",
                            $"{60 * measures.CustomerHours:N0}",
                            $"{Audit.CustomersInterrupted:N0}",
                            $"{Audit.PeakCustomersOut:N0}",
                            $"{measures.Curve[^1].CustomersOut:N0}",
                        ],
                    ]
                ),
                new(
                    "Hours from the start until this share had power for good.",
                    ["Share", .. milestones.Select(milestone => $"{100 * milestone.Share}%")],
                    [
                        ["of all customers", .. milestones.Select(milestone => MeasureColumns.Hours(milestone.OfAll))],
                        [
                            "of the most out at once",
                            .. milestones.Select(milestone => MeasureColumns.Hours(milestone.OfPeak)),
                        ],
                    ]
                ),
            ],
            []
        );
    }

    /// <summary>Made for the page alone, since they take a sort of every repair.</summary>
    private ReportFigure[] OutageFigures()
    {
        var changes = Audit
            .Work.Repairs.SelectMany(repair =>
                new[]
                {
                    (Time: repair.ReportedAt, Change: 1),
                    (Time: repair.EndedAt ?? DateTimeOffset.MaxValue, Change: -1),
                }
            )
            .Where(change => change.Time <= State.Now)
            .Order()
            .ToList();
        var openJobs = new double[changes.Count];
        for (var index = 0; index < changes.Count; index++)
        {
            openJobs[index] = (index == 0 ? 0 : openJobs[index - 1]) + changes[index].Change;
        }

        var jobs = new ReportLine(
            "the log",
            [.. changes.Select(change => (change.Time - State.Start).TotalDays)],
            openJobs,
            IsStepped: true
        );
        return
        [
            CurveFigure("Customers without power", "By the events' own times.", [CurveOf("the log", Audit.Measures)]),
            new("Open jobs", "Reported and not yet finished.", "Days since the start", "Jobs", [jobs]),
        ];
    }

    private ReportSection? Verified() =>
        view.Verification is { } verification
            ? new(
                "Verification",
                [$"{Words.Count(verification.Plans, "plan")} made again from the log, and none differs."],
                [],
                []
            )
            : null;

    private ReportSection? AtPointInTime()
    {
        if (view.PointInTime is not { } pointInTime)
        {
            return null;
        }

        static ReportTable[] TablesOf(string caption, Plan plan)
        {
            var rows = plan.Assignments.Select(row => (string[])[row.Crew.Value, row.Component.Value, row.Reason]);
            var assignments = new ReportTable(caption, ["Crew", "Goes to", "Why"], [.. rows]) { IsText = true };
            return plan.Switching is [_, ..] steps ? [assignments, SwitchingTable.Of(steps)] : [assignments];
        }

        var madeUp =
            pointInTime.CrewsMadeUp > 0 ? $", with {Words.Count(pointInTime.CrewsMadeUp, "made-up crew")}" : "";
        return new(
            $"At {Words.Time(pointInTime.Time)}",
            [
                $"Epoch {pointInTime.Epoch}: "
                    + $"{Words.Count(pointInTime.CustomersOut, "customer")} out, "
                    + $"{Words.Count(pointInTime.Damaged, "job")} open."
                    + (pointInTime.Plan is null ? " The log has no plan." : ""),
            ],
            [
                .. pointInTime.Plan is { } plan ? TablesOf($"The plan in force, by {plan.Policy}.", plan) : [],
                .. TablesOf($"What {pointInTime.Alternative.Policy} would have made{madeUp}.", pointInTime.Alternative),
            ],
            []
        );
    }

    private ReportSection? WhatIf()
    {
        if (view.WhatIf is not var (run, (options, isReduced, minutes), isComparable))
        {
            return null;
        }

        List<(string Name, Measures Measures)> rows =
        [
            ($"simulated, {options.Name}", run.Outcome.Measures),
            .. isComparable ? [("the log", Audit.Measures)] : Array.Empty<(string, Measures)>(),
        ];
        var budget = options.Budget is { } most
            ? $", on a {(isReduced ? "reduced " : "")}budget of {Words.Count(most, "rollout")} a "
                + $"decision{(isReduced ? " (--budget changes it)" : "")}"
            : "";
        budget += minutes > 0 ? $", deciding at most every {Words.Count(minutes, "minute")}" : "";
        return new(
            "What if",
            [
                $"{options.Name} with {Words.Count(run.Crews, "crew")}{budget}. The log shows the work of "
                    + $"{Words.Count(run.Observed, "job")}; that of {run.Drawn:N0} was drawn with seed {options.Seed}."
                    + (
                        run.Outcome.Unrepaired > 0
                            ? $" {Words.Count(run.Outcome.Unrepaired, "job")} stayed blocked or found no able crew."
                            : ""
                    ),
                view.WhatIf.Caveat,
            ],
            [
                new(
                    "",
                    ["", .. MeasureColumns.Headings(State.Settings).Select(heading => heading.TrimEnd('>'))],
                    [.. rows.Select(row => (string[])[row.Name, .. MeasureColumns.Of(row.Measures)])]
                ),
            ],
            [
                CurveFigure(
                    "Customers without power, simulated",
                    "The same jobs at the same times.",
                    [.. rows.Select(row => CurveOf(row.Name, row.Measures))]
                ),
            ]
        );
    }

    private ReportSection Crews() =>
        Audit.Work.Crews is [_, ..] crews
            ? new(
                "Crews",
                [],
                [
                    new(
                        "Where no start is reported, work begins when the drive should have ended.",
                        ["Crew", "Repairs", "Hours at work", "Hours on the way"],
                        [
                            .. crews.Select(crew =>
                                (string[])
                                    [
                                        crew.Crew.Value,
                                        $"{crew.Repairs:N0}",
                                        $"{crew.WorkHours:N1}",
                                        $"{crew.DriveHours:N1}",
                                    ]
                            ),
                        ]
                    ),
                ],
                []
            )
            : new("Crews", ["The log names no crews."], [], []);

    private ReportSection Estimates()
    {
        var held = Audit.Estimates;
        List<string[]> rows =
        [
            .. new[] { ("Each load's first", held.First), ("All", held.All) }
                .Where(row => row.Item2 is not null)
                .Select(row =>
                    (string[])
                        [
                            row.Item1,
                            $"{row.Item2!.Count:N0}",
                            $"{100 * row.Item2.Within:N1}%",
                            $"{100 * row.Item2.Early:N1}%",
                            $"{100 * row.Item2.Late:N1}%",
                            $"{row.Item2.MedianErrorHours:N1}",
                        ]
                ),
        ];
        string?[] lines =
        [
            rows.Count == 0 ? "The log has no restoration estimate whose outcome is known." : null,
            held.ForecastCustomerHours is { } forecast
                ? $"The first plan forecast {forecast:N0} customer-hours for the damage known then."
                : null,
            held.FromField is { } field
                ? $"Against the crews' {Words.Count(field.Count, "estimate")}, "
                    + $"repairs ended {Math.Abs(field.MeanLateHours):N1} hours "
                    + $"{(field.MeanLateHours < 0 ? "early" : "late")} on average."
                : null,
        ];
        return new(
            "Estimates",
            [.. lines.OfType<string>()],
            rows.Count == 0
                ? []
                :
                [
                    new(
                        "Power should come within the 10th-to-90th band four times in five.",
                        ["Estimates", "Count", "Within", "Earlier", "Later", "Median error, hours"],
                        rows
                    ),
                ],
            []
        );
    }

    private ReportSection FlawSection() =>
        new(
            "The state of the log",
            [.. FlawDescriptions().DefaultIfEmpty("Nothing is out of order, repeated, missing or left open.")],
            [],
            []
        );

    private static ReportFigure CurveFigure(string heading, string explanation, ReportLine[] lines) =>
        new(heading, explanation, "Days since the start", "Customers out", lines);

    private static ReportLine CurveOf(string name, Measures measures) =>
        new(
            name,
            [.. measures.Curve.Select(point => point.Hours / 24)],
            [.. measures.Curve.Select(point => point.CustomersOut)],
            IsStepped: true
        );
}
