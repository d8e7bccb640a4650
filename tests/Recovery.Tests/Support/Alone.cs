namespace Recovery.Tests;

/// <summary>Tests whose nodes would take a busy machine for a failure, and so run while no other does.</summary>
[CollectionDefinition(nameof(Alone), DisableParallelization = true)]
public sealed class Alone;
