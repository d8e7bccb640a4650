using System.Diagnostics;
using Recovery.Ingest;
using Recovery.Projections;
using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Benchmarks;

/// <summary>The time of one what-if on a generated storm, at the budget that <c>replay</c> gives it.</summary>
internal static class WhatIfTable
{
    public static void Print()
    {
        Markdown.Head("Tickets", "Crews", "Budget", "Time");
        PrintRow(tickets: 600, crews: 40);
        PrintRow(tickets: 10_000, crews: 500);
    }

    private static void PrintRow(int tickets, int crews)
    {
        var path = Path.GetTempFileName();
        AuditBenchmarks.WriteLog(2 * tickets, path);
        var log = Log.ReadFile(path, new LogOptions());
        File.Delete(path);

        var clock = Stopwatch.StartNew();
        var whatIf = new WhatIf();
        var steps = log.Steps(countsFlaws: false).ToList();
        steps.ForEach(whatIf.Add);
        var audit = new Audit(steps, log.Flaws);
        var budget = WhatIfBudget.For(tickets, new PolicyOptions(), decideMinutes: null);
        var pause = TimeSpan.FromMinutes(budget.DecideMinutes);
        whatIf.Run(audit.State, audit.Work, budget.Options, crews, pause, _ => { }, CancellationToken.None);
        Markdown.Row(
            $"{tickets:N0}",
            $"{crews}",
            budget.IsReduced ? "Reduced" : "Default",
            $"{clock.Elapsed.TotalSeconds:0} s"
        );
    }
}
