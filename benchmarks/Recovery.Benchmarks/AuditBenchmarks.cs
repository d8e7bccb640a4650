using BenchmarkDotNet.Attributes;
using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Projections;
using Recovery.Rollout;

namespace Recovery.Benchmarks;

/// <summary>From a flat CSV log on disk to its audit.</summary>
[MemoryDiagnoser]
public class AuditBenchmarks
{
    private readonly string path = Path.GetTempFileName();

    [Params(100_000, 1_000_000)]
    public int Events { get; set; }

    /// <summary>A ticket every ten seconds, each open for some hours: about 2,500 at a time.</summary>
    public static void WriteLog(int events, string path)
    {
        var dice = new Dice(1);
        double Near(double degrees) => degrees + dice.NextShare();
        var start = new DateTimeOffset(2027, 1, 1, 0, 0, 0, TimeSpan.Zero);
        var rows = Enumerable
            .Range(0, events / 2)
            .SelectMany(ticket =>
                new (DateTimeOffset Time, FormattableString Cells)[]
                {
                    (
                        start.AddSeconds(10 * ticket),
                        $"outage.reported,T{ticket},{1 + (ticket % 200)},{Near(37):F2},{Near(-122):F2}"
                    ),
                    (
                        start.AddSeconds((10 * ticket) + 60 + Math.Round(50_000 * dice.NextShare())),
                        $"repair.completed,T{ticket},,,"
                    ),
                }
            );
        File.WriteAllLines(
            path,
            rows.OrderBy(row => row.Time)
                .Select(row => $"{Words.Time(row.Time)},{FormattableString.Invariant(row.Cells)}")
                .Prepend("time,type,component,customers,lat,lon")
        );
    }

    [GlobalSetup]
    public void Setup() => WriteLog(Events, path);

    [Benchmark]
    public double Audit()
    {
        var log = Log.ReadFile(path, new LogOptions());
        var (simple, rest) = log.WithoutSimpleTickets();
        return new Audit(rest, log.Flaws, null, simple).Measures.CustomerHours;
    }

    [GlobalCleanup]
    public void Cleanup() => File.Delete(path);
}
