namespace Recovery.Domain;

/// <summary>A time that a crew has spent at a job. Only the hours within its shift are work.</summary>
internal sealed record WorkPeriod(DateTimeOffset From, DateTimeOffset To, Shift? Shift);
