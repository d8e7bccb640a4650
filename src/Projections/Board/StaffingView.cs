using System.Collections.Immutable;
using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Projections;

/// <param name="ReleaseAt">From then on it is hardly missed, if all others stay. Null where that is not known.</param>
internal sealed record CompanyRelease(string Company, int Crews, DateTimeOffset? ReleaseAt);

/// <summary>What more crews would gain, and when each company can go.</summary>
/// <param name="HoursToEnd">Until the last repair, with the present crews.</param>
internal sealed record StaffingView(
    DateTimeOffset Time,
    Band? HoursToEnd,
    int MoreCrews,
    DateTimeOffset ArriveAt,
    CrewGain Gain,
    List<CompanyRelease> Releases
)
{
    public const int MaxMoreCrews = 1000;

    /// <summary>Each takes several simulations of the whole recovery. The others get no time.</summary>
    private const int CompaniesTried = 12;

    /// <param name="skills">Empty for all. The crews take the present ones' places and shifts in turn.</param>
    public static StaffingView Of(
        RecoveryState state,
        Policy policy,
        int moreCrews,
        double arrivalHours,
        ImmutableArray<string> skills
    )
    {
        var trials = new CrewTrials(policy, state);
        var arrival = state.Now.AddHours(arrivalHours);
        var present = state.Crews.Values.Where(crew => crew.IsAvailable).ToList();
        var more =
            from number in Enumerable.Range(0, moreCrews)
            let like = present.ElementAtOrDefault(number % Math.Max(1, present.Count))
            select new CrewProfile(new CrewId($"{PlanningTask.Prefix}crew {number}"))
            {
                Skills = skills,
                Place = like is null ? null : state.PlaceOf(like),
                Shift = like?.Shift,
                Details = new CrewDetails { AvailableFrom = new GivenTime(WrittenTime.Of(arrival)) },
            };

        CompanyRelease ReleaseOf(IGrouping<string, Crew> crews, int rank)
        {
            var hours = rank < CompaniesTried ? trials.HoursUntilRelease([.. crews]) : null;
            var time = hours is { } known ? state.Now.AddMinutes(Math.Ceiling(60 * known)) : (DateTimeOffset?)null;
            return new(crews.Key, crews.Count(), time);
        }

        var companies = present.Where(crew => crew.Company is not null).GroupBy(crew => crew.Company!);
        var releases = companies.OrderByDescending(crews => crews.Count()).Select(ReleaseOf);
        return new StaffingView(state.Now, trials.HoursToEnd, moreCrews, arrival, trials.GainOf(more), [.. releases]);
    }
}
