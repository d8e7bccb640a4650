namespace Recovery.Projections;

/// <summary>Where assignments and plans are published.</summary>
/// <param name="Client">librdkafka settings, <c>bootstrap.servers</c> among them.</param>
public sealed record OutletSettings(
    IReadOnlyDictionary<string, string> Client,
    string AssignmentsTopic,
    string PlansTopic
);
