using Recovery.Domain;
using Recovery.Scenarios;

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

    public IEnumerable<ReportSection> ForPage()
    {
        var jobs = new JobSections(view);
        var records = view.Records is { } read
            ? new ReportSection("How the file was read", read.Assumed, [], [])
            : null;
        ReportSection?[] sections =
        [
            Outage() with { Figures = OutageFigures() },
            NetworkSection.Of(Audit),
            jobs.LargestOutages(),
            .. new InterruptionSections(view).All(),
            .. Findings(),
            records,
            DefinitionSection.Section,
            .. new DailySheets(view).All(),
            jobs.AllJobs(),
        ];
        return sections.OfType<ReportSection>();
    }

    public IEnumerable<ReportSection> ForTerminal()
    {
        ReportSection?[] sections = view.WhatIf is null
            ? [Outage(), NetworkSection.Of(Audit), .. Findings()]
            : [Verified(), WhatIf(), FlawSection()];
        return sections
            .OfType<ReportSection>()
            .Select(section =>
                section with
                {
                    Tables =
                    [
                        .. section.Tables.Select(table => table.CutTo(RowsOnScreen, "--json and --report have all")),
                    ],
                }
            );
    }

    /// <summary>For <c>--fit</c>.</summary>
    public IEnumerable<ReportSection> OfRepairTimes() =>
        view.Backtest is null
            ? [FitSection.Of(view.Fit)]
            : [FitSection.Of(view.Fit), EstimateSection.Of(view.Backtest)];

    public IEnumerable<string> FlawDescriptions() =>
        Meanings
            .Where(flaw => view.Flaws[flaw.Key] > 0)
            .Select(flaw =>
                $"{flaw.Value}: "
                + $"{view.Flaws[flaw.Key]:N0}"
                + $"{(view.Flaws.ExamplesOf(flaw.Key) is [_, ..] examples ? $" ({string.Join("; ", examples)})" : "")}."
            );

    /// <summary>Outage records have no crews, estimates or repair times, and need no section to say so.</summary>
    private ReportSection?[] Findings() =>
        view.Records is null
            ?
            [
                Verified(),
                AtPointInTime(),
                WhatIf(),
                Crews(),
                EstimateSection.Of(Audit.Estimates),
                PublishedSection.Of(Audit.Published, view.Clock),
                .. OfRepairTimes(),
                FlawSection(),
            ]
            : [AtPointInTime(), WhatIf(), FlawSection()];

    private IEnumerable<string> LeftOut()
    {
        if (view.Records is { RowsLeftOut: > 0 } read)
        {
            var causes = read.LeftOut.Select(cause => $"{cause.Key} in {cause.Value:N0}");
            yield return $"These totals leave out {read.RowsLeftOut:N0} of {Words.Count(read.Rows, "row")}: "
                + $"{string.Join(", ", causes)}.";
        }
    }

    private IEnumerable<string> MomentaryInterruptions(Reliability? indices)
    {
        if (Audit.Momentary is { Customers: > 0 } momentary)
        {
            yield return "SAIDI, SAIFI and CAIDI leave out momentary interruptions, of five minutes or less: "
                + $"{Words.Count(momentary.Customers, "customer")} and "
                + Words.Count(momentary.CustomerMinutes, "customer minute")
                + (indices is null ? "." : $", which is a MAIFI of {indices.Maifi:N3}.");
        }
    }

    private ReportSection Outage()
    {
        var measures = Audit.Measures;
        var indices = Audit.Indices(view.StatedCustomers);
        var milestones = Audit.Milestones(view.StatedCustomers);
        return new(
            "The outage",
            [
                $"{State.Id}, from {view.Clock.Time(State.Start)} to {view.Clock.TimeAndZone(view.End)}: "
                    + $"{Words.Count(Audit.Events, "event")}, {Words.Count(Audit.Work.Count, "job")}, "
                    + (Audit.SwitchOperations > 0 ? $"{Words.Count(Audit.SwitchOperations, "switch operation")}, " : "")
                    + $"{Words.Count(Audit.Plans, "plan")}.",
                .. LeftOut(),
                indices is null
                    ? "SAIDI and CAIDI need the customer base: set --customers-total. "
                        + "Without it, all customers means all who were reported out."
                    : $"SAIDI {indices.SaidiMinutes:N1} minutes, SAIFI {indices.Saifi:N3}, "
                        + (indices.CaidiMinutes is { } caidi ? $"CAIDI {caidi:N1} minutes." : "no CAIDI."),
                .. MomentaryInterruptions(indices),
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
                            $"{60 * Audit.OfPower.CustomerHours:N0}",
                            $"{Audit.CustomersInterrupted:N0}",
                            $"{Audit.PeakCustomersOut:N0}",
                            $"{measures.Curve[^1].CustomersOut:N0}",
                        ],
                    ]
                )
                {
                    TextColumns = 0,
                },
                new(
                    $"Hours from the start until this share had {(measures.Networks is null ? "power" : "service")} "
                        + "for good.",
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
            CurveFigure(
                "Customers without power",
                $"The start is {view.Clock.TimeAndZone(State.Start)}.",
                [CurveOf("the log", Audit.Measures)]
            ),
            new("Open jobs", "Reported and not yet finished.", "Days since the start", "Jobs", [jobs]),
        ];
    }

    private ReportSection? Verified() =>
        view.Verification is { } verification
            ? new("Verification", [.. Verified(verification)], [], [])
            : null;

    private static IEnumerable<string> Verified(Verification verification)
    {
        yield return $"{Words.Count(verification.Verified, "plan")} made again from the log, and none differs.";
        if (verification.OfEarlierRules > 0)
        {
            yield return $"{Words.Count(verification.OfEarlierRules, "other plan")} of an earlier engine cannot be "
                + "made again here. Each keeps the rules of dispatch, and a release of engine "
                + $"{verification.EarlierEngine} makes each again.";
        }
    }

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
            $"At {view.Clock.TimeAndZone(pointInTime.Time)}",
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
        if (view.WhatIf is not var (run, (options, isReduced, minutes)))
        {
            return null;
        }

        List<(string Name, Measures Measures)> rows =
        [
            ($"simulated, {options.Name}", run.Outcome.Measures),
            .. view.WhatIf.IsComparable ? [("the log", Audit.Measures)] : Array.Empty<(string, Measures)>(),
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
                .. run.RestHours > 0
                    ?
                    [
                        $"Gaps in the log show {Words.Count(run.RestHours, "crew-hour")} of rest, which are kept.",
                    ]
                    : Array.Empty<string>(),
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
