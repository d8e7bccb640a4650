using Recovery.Domain;
using Recovery.Scenarios;

namespace Recovery.Projections;

/// <summary>The repair-time model of a replay, in words, a table and a figure.</summary>
internal static class FitSection
{
    public static ReportSection Of(RepairFit? fit)
    {
        const string Heading = "Repair times";
        if (fit is null)
        {
            return new(
                Heading,
                [
                    $"No kind and state has {RepairFit.LeastInGroup} finished repairs with a known start, "
                        + "so no model is fitted.",
                ],
                [],
                []
            );
        }

        var multiples = fit.Hours.Take((int)Math.Ceiling(fit.Hours.Count * 0.98)).ToArray();
        ReportLine Model(RepairTimes model) =>
            new(Words.Keyword(model), multiples, [.. multiples.Select(multiple => 100 * fit.ShareBy(model, multiple))]);

        return new(
            Heading,
            [
                $"The {Words.Keyword(fit.Preferred)} model fits the "
                    + $"{Words.Count(fit.Hours.Count, "timed repair")} best. For case.json:",
                fit.Settings.ToJsonString(),
            ],
            [
                new(
                    "The smaller a model's Kolmogorov-Smirnov distance, the better it fits.",
                    ["Work", "Repairs", "Mean hours", "Median hours", "Sigma", "Exponential", "Lognormal", "Better"],
                    [
                        .. fit.Groups.Select(group =>
                            (string[])
                                [
                                    $"{group.Kind} {(group.State is { } state ? Words.Keyword(state) : "")}".Trim(),
                                    $"{group.Count:N0}",
                                    $"{group.MeanHours:N1}",
                                    $"{group.MedianHours:N1}",
                                    $"{group.Sigma:N2}",
                                    $"{group.KsExponential:N3}",
                                    $"{group.KsLognormal:N3}",
                                    Words.Keyword(group.Preferred),
                                ]
                        ),
                    ]
                ),
            ],
            [
                new(
                    "Work against the two models",
                    "The longest 2% are off the chart.",
                    "Work, in multiples of the mean for its kind and state",
                    "Repairs finished, %",
                    [
                        new(
                            "the log",
                            multiples,
                            [.. multiples.Select((_, rank) => 100.0 * (rank + 1) / fit.Hours.Count)],
                            IsStepped: true
                        ),
                        Model(RepairTimes.Exponential),
                        Model(RepairTimes.Lognormal),
                    ]
                ),
            ]
        );
    }
}
