using BenchmarkDotNet.Attributes;
using Recovery.Ingest;

namespace Recovery.Benchmarks;

/// <summary>
/// From an OpenDSS script to components.csv. FEEDER names a master file, in place of the generated one.
/// </summary>
[MemoryDiagnoser]
public class ImportBenchmarks
{
    private const int Buses = 5000;

    private readonly string generated = Path.Combine(Path.GetTempPath(), $"recovery-{Guid.NewGuid():N}.dss");

    /// <summary>A line to each bus, and a load at every other.</summary>
    [GlobalSetup]
    public void Setup()
    {
        List<string> script = ["New Circuit.generated basekv=12.47 bus1=b0", "SetBusXY b0 0 0"];
        for (var bus = 1; bus < Buses; bus++)
        {
            var upstream = bus % 50 == 0 ? bus - 50 : bus - 1;
            script.Add($"New Line.l{bus} bus1=b{upstream} bus2=b{bus} length=100 units=m");
            script.Add($"SetBusXY b{bus} {100 * (bus % 50)} {100 * (bus / 50)}");
            if (bus % 2 == 0)
            {
                script.Add($"New Load.d{bus} bus1=b{bus} kW=20 NumCust={1 + (bus % 7)}");
            }
        }

        File.WriteAllLines(generated, script);
    }

    [Benchmark]
    public void Import()
    {
        var feeder = Environment.GetEnvironmentVariable("FEEDER") ?? generated;
        CaseWriter.WriteComponents(Stream.Null, Imported.From([feeder], new ImportOptions()).Network);
    }

    [GlobalCleanup]
    public void Cleanup() => File.Delete(generated);
}
