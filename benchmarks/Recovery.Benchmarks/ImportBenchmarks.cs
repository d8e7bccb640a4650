using BenchmarkDotNet.Attributes;
using Recovery.Ingest;

namespace Recovery.Benchmarks;

[MemoryDiagnoser]
public class ImportBenchmarks
{
    private readonly string feeder = Environment.GetEnvironmentVariable("FEEDER") ?? "samples/imports/feeder.dss";

    [Benchmark]
    public void Import() =>
        CaseWriter.WriteComponents(Stream.Null, Imported.From([feeder], new ImportOptions()).Network);
}
