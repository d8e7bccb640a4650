using System.Diagnostics;
using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Rollout;

namespace Recovery.Benchmarks;

/// <summary>
/// A recovery on 500,000 road nodes with 3,000 jobs, in a new process. Each event is timed until its drives are known,
/// which is when <c>ratio-travel</c> has a plan, and then until <c>adaptive</c> has one.
/// </summary>
internal sealed class RoadsTable(int crews)
{
    private const int Side = 708;
    private const int Jobs = 3000;
    private const int Repeats = 5;

    private readonly RoadGrid grid = new(Side);
    private readonly Policy rule = new(new PolicyOptions { Name = "ratio-travel", Forecasts = false });
    private readonly Policy adaptive = new(new PolicyOptions());
    private RecoveryState state = null!;
    private Dice dice = new(1);

    public void Print()
    {
        var folder = Directory.CreateTempSubdirectory().FullName;
        WriteCase(folder);
        Markdown.Head("After", "Every drive is known", "`adaptive` has a plan");
        PrintRow("Opening the case", 1, () => state = CaseFiles.ReadFolder(folder).Case.Opened());
        PrintRow("A new ticket", Repeats, () => Send(new OutageReported(NewTicket())));
        PrintRow("A closure of 300 m around a place", Repeats, () =>
            Send(new RoadChanged(new RoadStretch(null, grid.AnyPlace(ref dice), 300), IsClosed: true))
        );
        Console.WriteLine($"Most memory: {Process.GetCurrentProcess().PeakWorkingSet64 / 1e9:0.00} GB");
        Console.WriteLine($"Roads in the journal: {state.Case.Roads!.Encoded.Length * 4 / 3e6:0.0} MB");
        Directory.Delete(folder, recursive: true);
    }

    private void PrintRow(string name, int repeats, Action happen)
    {
        List<string> known = [];
        List<string> planned = [];
        for (var repeat = 0; repeat < repeats; repeat++)
        {
            var clock = Stopwatch.StartNew();
            happen();
            Fitting.Fit(state, rule.Rank(state));
            known.Add($"{clock.ElapsedMilliseconds:N0}");
            var plan = Fitting.Fit(state, adaptive.Rank(state));
            state = Evolution.Evolve(state, Decision.Issue(state, new PlanIssued(plan), state.Now));
            planned.Add($"{clock.ElapsedMilliseconds:N0}");
        }

        Markdown.Row(name, $"{string.Join("; ", known)} ms", $"{string.Join("; ", planned)} ms");
    }

    private Ticket NewTicket() => new(new ComponentId($"T{state.Position}"), 50) { Place = grid.AnyPlace(ref dice) };

    private void Send(RecoveryEvent happened)
    {
        var key = new EventKey("benchmark", $"{state.Position}");
        state = Evolution.Evolve(
            state,
            new Entry(state.Id, state.Position + 1, key, state.Now.AddMinutes(1), null, happened)
        );
    }

    private void WriteCase(string folder)
    {
        string At(Place place) => FormattableString.Invariant($"{place.Lat},{place.Lon}");
        void Write(string name, string header, int count, Func<int, string> row) =>
            File.WriteAllLines(Path.Combine(folder, name), Enumerable.Range(1, count).Select(row).Prepend(header));

        grid.Write(Path.Combine(folder, "roads.osm"));
        Write("components.csv", "id,source,customers,lat,lon", Jobs, job =>
            $"J{job},true,{1 + dice.NextBelow(100)},{At(grid.AnyPlace(ref dice))}"
        );
        Write("damage.csv", "component,state,repair_hours", Jobs, job => $"J{job},moderate,2");
        Write("crews.csv", "id,lat,lon", crews, crew => $"C{crew},{At(grid.AnyPlace(ref dice))}");
    }
}
