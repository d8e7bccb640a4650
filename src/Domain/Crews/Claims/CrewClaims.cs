namespace Recovery.Domain;

/// <summary>One crew's latest claim on a job, and the latest of each event that ends its claims.</summary>
internal sealed record CrewClaims
{
    public static CrewClaims None { get; } = new();

    /// <summary>The job of the crew's latest pin or start.</summary>
    public Stamped<ComponentId>? Latest { get; init; }

    /// <summary>The latest claim on any other job than that.</summary>
    public Stamp? Elsewhere { get; init; }

    public Stamp? DropOut { get; init; }

    public Stamp? Unpin { get; init; }

    public CrewClaims WithClaim(ComponentId job, Stamp stamp)
    {
        var latest = Latest.Merge(stamp, job);
        if (Latest is null || Latest.Value == job)
        {
            return this with { Latest = latest };
        }

        var loser = latest.Value == job ? Latest.Stamp : stamp;
        return this with { Latest = latest, Elsewhere = Stamp.Latest(Elsewhere, loser) };
    }
}
