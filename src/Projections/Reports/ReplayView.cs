using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;
using Recovery.Domain;
using Recovery.History;
using Recovery.Scenarios;

namespace Recovery.Projections;

internal sealed record WhatIfView(WhatIfOutcome Run, WhatIfBudget Budget)
{
    public bool IsComparable => Run.WhyNoComparison is null;

    public string Caveat =>
        IsComparable
            ? "This is one simulation. Its crews work the hours that the real ones did, but never decline a job and "
                + "follow no pins, so part of any gain is the model's."
            : $"This is a simulation, and no comparison with what happened: {Run.WhyNoComparison}";
}

/// <summary>All that one replay found.</summary>
internal sealed record ReplayView(Audit Audit, Flaws Flaws, double? StatedCustomers, RepairFit? Fit)
{
    public Verification? Verification { get; init; }

    public PointInTimeAudit? PointInTime { get; init; }

    public WhatIfView? WhatIf { get; init; }

    public BacktestScore? Backtest { get; init; }

    /// <summary>Null for a log of events.</summary>
    public OutageRecordsSummary? Records { get; init; }

    public required ReportClock Clock { get; init; }

    public DateTimeOffset End => PointInTime?.Time ?? Audit.State.Now;

    /// <summary>
    /// A what-if's own measures stand at the top, and the log's only beside them where the two compare.
    /// </summary>
    public object Json()
    {
        if (WhatIf is not var (run, (options, isReduced, minutes)))
        {
            return AuditJson();
        }

        return Joined(
            MeasuresJson(run.Outcome.Measures, run.Outcome.Epochs),
            new
            {
                WhatIf = true,
                Policy = options.Name,
                options.Seed,
                run.Crews,
                options.Budget,
                BudgetReduced = isReduced,
                DecideMinutes = minutes,
                run.Outcome.Rollouts,
                run.Outcome.Unrepaired,
                DurationsObserved = run.Observed,
                DurationsDrawn = run.Drawn,
                RestHoursInferred = run.RestHours,
                ComparableWithHistory = WhatIf.IsComparable,
                Note = WhatIf.Caveat,
                History = WhatIf.IsComparable ? MeasuresJson(Audit.Measures, Audit.State.Epoch) : null,
                Records,
                Untidy = Untidy(),
                Verify = Verification,
            }
        );
    }

    private JsonObject AuditJson()
    {
        var state = Audit.State;
        var indices = Audit.Indices(StatedCustomers);
        return Joined(
            MeasuresJson(Audit.Measures, state.Epoch),
            new
            {
                state.Start,
                End,
                Audit.Events,
                Audit.Plans,
                Audit.SwitchOperations,
                Jobs = Audit.Work.Count,
                Damaged = state.Jobs.Count,
                CustomersTotal = Audit.AllCustomers(StatedCustomers),
                Audit.Measures.Curve[^1].CustomersOut,
                Audit.CustomersInterrupted,
                CustomerMinutesInterrupted = 60 * Audit.OfPower.CustomerHours,
                Audit.Sustained,
                Audit.Momentary,
                indices?.SaidiMinutes,
                indices?.Saifi,
                indices?.CaidiMinutes,
                indices?.Maifi,
                Milestones = Audit.Milestones(StatedCustomers),
                Audit.Work.Crews,
                Audit.Estimates,
                Audit.Published,
                Fit,
                Backtest,
                Records,
                Untidy = Untidy(),
                Alerts = Alerts.Of(state),
                Verify = Verification,
                At = PointInTime,
            }
        );
    }

    private Dictionary<string, int> Untidy() => Enum.GetValues<Flaw>().ToDictionary(Words.Keyword, flaw => Flaws[flaw]);

    private JsonObject MeasuresJson(Measures measures, long epochs)
    {
        // The curve may have a million points, and so is written straight from where it is.
        var curveType =
            (JsonTypeInfo<ImmutableArray<OutagePoint>>)Domain.Json.Options.GetTypeInfo(measures.Curve.GetType());
        var json = Joined(
            new JsonObject { ["curve"] = JsonValue.Create(measures.Curve, curveType) },
            new
            {
                Recovery = Audit.State.Id,
                measures.CustomerHours,
                measures.HoursToThreshold,
                measures.HoursToFull,
                measures.Benefit,
                Epochs = epochs,
                PeakCustomersOut = measures.Curve.Max(point => point.CustomersOut),
            }
        );
        return measures.Networks is null ? json : Joined(json, new { Networks = NetworksJson(measures) });
    }

    private Dictionary<string, object> NetworksJson(Measures measures)
    {
        var customers = Audit.State.CustomersByNetwork();
        customers[Lifeline.Power] = StatedCustomers ?? customers[Lifeline.Power];
        object Of(string name, Measures own) =>
            new
            {
                own.Curve[^1].CustomersOut,
                CustomersTotal = customers[name],
                own.CustomerHours,
                own.HoursToThreshold,
                own.HoursToFull,
                PeakCustomersOut = own.Curve.Max(point => point.CustomersOut),
            };

        return measures.Networks!.ToDictionary(each => each.Key, each => Of(each.Key, each.Value));
    }

    /// <summary>The long curve stays last, behind what a reader looks for.</summary>
    private static JsonObject Joined(JsonObject first, object more)
    {
        foreach (var member in JsonSerializer.SerializeToElement(more, Domain.Json.Options).EnumerateObject())
        {
            first.Insert(
                first.Count - 1,
                member.Name,
                member.Value.ValueKind switch
                {
                    JsonValueKind.Object => JsonObject.Create(member.Value),
                    JsonValueKind.Array => JsonArray.Create(member.Value),
                    _ => JsonValue.Create(member.Value),
                }
            );
        }

        return first;
    }
}
