using Recovery.Domain;
using Recovery.Scenarios;

namespace Recovery.Benchmarks;

/// <summary>
/// The built-in storm with its day shift, two crews that rest by the rule, and four more that come within a day.
/// </summary>
internal static class AidedStorm
{
    private static readonly DateTimeOffset Start = new(2030, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static Case Of(int seed)
    {
        var storm = SyntheticStorm.Draw(seed);
        var byDay = storm.Crews.Where(crew => crew.Shift!.Start.Hour < 12).ToList();
        CrewProfile Resting(string id, double arrivesAfter) =>
            byDay[0] with
            {
                Id = new CrewId(id),
                Shift = null,
                Details = new CrewDetails { AvailableFrom = new(WrittenTime.Of(Start.AddHours(arrivesAfter))) },
            };

        double[] arrivals = [0, 0, 14, 14, 24, 24];
        return storm with
        {
            Settings = storm.Settings with { Start = Start, Rest = RestRule.Usual },
            Crews = [.. byDay, .. arrivals.Select((hours, number) => Resting($"aid-{number + 1}", hours))],
        };
    }
}
