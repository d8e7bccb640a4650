using BenchmarkDotNet.Attributes;
using Recovery.Domain;
using Recovery.Ingest;

namespace Recovery.Benchmarks;

/// <summary>
/// From a case folder to an open recovery. One size to a process, since each prints the process's peak memory.
/// </summary>
[MemoryDiagnoser]
public class LoadingBenchmarks
{
    private string folder = "";

    [Params(50_000, 500_000)]
    public int Components { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        folder = Directory.CreateTempSubdirectory("recovery-benchmark-").FullName;
        Cases.WriteFeeders(Components, folder);
    }

    [Benchmark]
    public RecoveryState Load() => CaseFiles.ReadFolder(folder).Case.Opened();

    [GlobalCleanup]
    public void Cleanup()
    {
        Console.WriteLine(
            $"// Peak memory: {System.Diagnostics.Process.GetCurrentProcess().PeakWorkingSet64 >> 20} MB"
        );
        Directory.Delete(folder, recursive: true);
    }
}
