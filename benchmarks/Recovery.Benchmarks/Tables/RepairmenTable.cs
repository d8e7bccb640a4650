using System.Diagnostics;
using System.Globalization;
using Google.OrTools.ConstraintSolver;
using Google.Protobuf.WellKnownTypes;
using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Rollout;

namespace Recovery.Benchmarks;

/// <summary>
/// Published k-travelling-repairman instances under <c>adaptive</c>, and under the routing solver of OR-Tools with the
/// time that all the decisions of <c>adaptive</c> took. Each has one thread.
/// </summary>
internal static class RepairmenTable
{
    /// <summary>The solver counts in whole numbers.</summary>
    private const double TicksPerHour = 1000;

    /// <summary>Against a weight of 1 for the drives, which thus hardly count.</summary>
    private const long ArrivalWeight = 100;

    /// <param name="folder">
    /// With a case for each instance, and expected.csv with its name first and its best known value last.
    /// </param>
    public static void Print(string folder)
    {
        Markdown.Head("Instance", "Jobs", "Crews", "Time", "`adaptive`", "OR-Tools");
        List<(double Own, double Rival)> excesses = [];
        foreach (
            var cells in File.ReadLines(Path.Combine(folder, "expected.csv")).Skip(1).Select(line => line.Split(','))
        )
        {
            var instance = CaseFiles.ReadFolder(Path.Combine(folder, cells[0])).Case;
            var best = double.Parse(cells[^1], CultureInfo.InvariantCulture);
            var began = Stopwatch.GetTimestamp();
            var own = Recoveries.Run(instance, 1, new PolicyOptions { Threads = 1 }).Measures.CustomerHours;
            var time = Stopwatch.GetElapsedTime(began);
            excesses.Add(((own / best) - 1, (SolveWithOrTools(instance, time) / best) - 1));
            Markdown.Row(
                cells[0],
                $"{instance.DamagedCount}",
                $"{instance.Crews.Length}",
                $"{time.TotalSeconds:0.0} s",
                $"{excesses[^1].Own:0.00%}",
                $"{excesses[^1].Rival:0.00%}"
            );
        }

        Markdown.Row(
            "Mean",
            "",
            "",
            "",
            $"{excesses.Average(each => each.Own):0.00%}",
            $"{excesses.Average(each => each.Rival):0.00%}"
        );
    }

    /// <summary>
    /// An arrival costs its time, through a soft bound of zero. The search is guided local search, which OR-Tools
    /// recommends for routing. The drives are the arc costs too, since that search needs them to guide it.
    /// </summary>
    /// <returns>The sum of the arrival times.</returns>
    private static double SolveWithOrTools(Case instance, TimeSpan time)
    {
        Place?[] places =
        [
            instance.Crews[0].Place,
            .. instance.Damage.Select(job => instance.Network.Find(job.Component)!.Place),
        ];
        double Hours(int from, int to) => to == 0 ? 0 : instance.Settings.TravelHours(places[from], places[to]);
        var sites = Enumerable.Range(0, places.Length).ToArray();
        var ticks = Array.ConvertAll(sites, from =>
            Array.ConvertAll(sites, to => (long)Math.Round(TicksPerHour * Hours(from, to)))
        );

        using var indexes = new RoutingIndexManager(places.Length, instance.Crews.Length, 0);
        using var model = new RoutingModel(indexes);
        var drives = model.RegisterTransitMatrix(ticks);
        model.SetArcCostEvaluatorOfAllVehicles(drives);
        model.AddDimension(drives, 0, ticks.Sum(row => row.Max()), true, "time");
        foreach (var job in sites.Skip(1))
        {
            model.GetDimensionOrDie("time").SetCumulVarSoftUpperBound(indexes.NodeToIndex(job), 0, ArrivalWeight);
        }

        var search = operations_research_constraint_solver.DefaultRoutingSearchParameters();
        search.LocalSearchMetaheuristic = LocalSearchMetaheuristic.Types.Value.GuidedLocalSearch;
        search.TimeLimit = Duration.FromTimeSpan(time);
        model.CloseModelWithParameters(search);
        var start = NearestRoutes(ticks, instance.Crews.Length)
            .Select(route => route.Select(indexes.NodeToIndex).ToArray());
        var solution = model.SolveFromAssignmentWithParameters(
            model.ReadAssignmentFromRoutes([.. start], true),
            search
        );
        var total = 0.0;
        for (var crew = 0; crew < instance.Crews.Length; crew++)
        {
            var clock = 0.0;
            for (
                var at = model.Start(crew);
                solution.Value(model.NextVar(at)) is var next && !model.IsEnd(next);
                at = next
            )
            {
                clock += Hours(indexes.IndexToNode(at), indexes.IndexToNode(next));
                total += clock;
            }
        }

        return total;
    }

    /// <summary>The solver's own first solutions are one long route, which it takes most of its time to mend.</summary>
    private static List<int>[] NearestRoutes(long[][] ticks, int crews)
    {
        var routes = Enumerable.Range(0, crews).Select(_ => new List<int>()).ToArray();
        var free = new PriorityQueue<int, long>(Enumerable.Range(0, crews).Select(crew => (crew, 0L)));
        var left = Enumerable.Range(1, ticks.Length - 1).ToList();
        while (left.Count > 0 && free.TryDequeue(out var crew, out var time))
        {
            var drives = ticks[routes[crew].LastOrDefault()];
            var job = left.MinBy(site => drives[site]);
            left.Remove(job);
            routes[crew].Add(job);
            free.Enqueue(crew, time + drives[job]);
        }

        return routes;
    }
}
