using System.Collections.Immutable;
using System.Text.Json.Serialization;

namespace Recovery.Domain;

/// <summary>How things stand when a recovery opens. All of it is older than every event.</summary>
[JsonConverter(typeof(CaseJson))]
public sealed record Case(
    Settings Settings,
    Network Network,
    ImmutableArray<Damage> Damage,
    ImmutableArray<CrewProfile> Crews
)
{
    /// <summary>Crews for each damaged component, as in Sarkale et al.</summary>
    private const double CustomaryCrewsPerJob = 0.15;

    /// <summary>Null where drives go by the straight line.</summary>
    internal RoadMap? Roads { get; init; }

    internal Meters Meters { get; init; } = Meters.None;

    /// <summary>Of all its tables.</summary>
    internal int Rows => Network.Components.Length + Damage.Length + Crews.Length + Meters.All.Length;

    public int DamagedCount => Damage.Count(damage => damage.State != DamageState.None);

    /// <summary>The paper's staffing: 15% of the damaged count, and at least one.</summary>
    public int CustomaryCrewCount => CustomaryCrewCountFor(DamagedCount);

    /// <summary>
    /// The first <paramref name="count"/> crews by id, with more made up as needed: C1, C2 and so on, with all skills.
    /// </summary>
    public Case WithCrews(int count)
    {
        var taken = Crews.Select(crew => crew.Id).ToHashSet();
        var listed = Crews.OrderBy(crew => crew.Id).ToList();
        var added = Enumerable
            .Range(1, count + taken.Count)
            .Select(number => new CrewId($"C{number}"))
            .Where(id => !taken.Contains(id))
            .Select(
                (id, index) =>
                    listed.Count == 0
                        ? new CrewProfile(id)
                        : listed[index % listed.Count] with
                        {
                            Id = id,
                            Skills = [],
                            Name = null,
                            Details = CrewDetails.None,
                        }
            );
        return this with { Crews = [.. listed.Concat(added).Take(count)] };
    }

    /// <summary>The speeds are then set too, so that a stored recovery does not change with a later default.</summary>
    internal Case WithRoads(RoadMap? roads) =>
        roads is null
            ? this
            : this with
            {
                Roads = roads,
                Settings = Settings with { RoadKmh = Settings.RoadKmh ?? RoadSpeeds.Default },
            };

    internal static int CustomaryCrewCountFor(int jobs) =>
        Math.Max(1, (int)Math.Round(CustomaryCrewsPerJob * jobs, MidpointRounding.AwayFromZero));
}
