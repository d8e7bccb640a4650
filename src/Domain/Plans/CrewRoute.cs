using System.Collections.Immutable;

namespace Recovery.Domain;

/// <summary>The jobs that a crew is likely to get after its present one, in order. They are no orders yet.</summary>
public sealed record CrewRoute(CrewId Crew, ImmutableArray<ComponentId> Jobs)
{
    public bool Equals(CrewRoute? other) => Crew == other?.Crew && Jobs.AsSpan().SequenceEqual(other.Jobs.AsSpan());

    public override int GetHashCode() => HashCode.Combine(Crew, Jobs.Length);

    /// <summary>The routes with only these jobs, and without those that are then empty.</summary>
    internal static List<CrewRoute>? Within(IReadOnlyList<CrewRoute>? routes, IEnumerable<ComponentId> jobs)
    {
        if (routes is null)
        {
            return null;
        }

        var kept = jobs.ToHashSet();
        return
        [
            .. routes
                .Select(route => route with { Jobs = route.Jobs.RemoveAll(job => !kept.Contains(job)) })
                .Where(route => !route.Jobs.IsEmpty),
        ];
    }
}
