using Recovery.Domain;

namespace Recovery.Scenarios;

/// <summary>The crews of a what-if that asks for another number of them.</summary>
internal static class WhatIfCrews
{
    /// <summary>The log's crews keep their terms as they were last given. Its guards stay, and do not count.</summary>
    /// <param name="logged">With every crew that the log has had.</param>
    public static Case Of(Case logged, RecoveryState past, int count)
    {
        var guards = logged
            .Crews.Where(profile => past.Crews[profile.Id].IsGuard)
            .Select(profile => WithLastTerms(profile, past) with { Skills = past.Crews[profile.Id].Skills })
            .ToList();
        var repairers = logged
            .Crews.Where(profile => !past.Crews[profile.Id].IsGuard)
            .Select(profile => WithLastTerms(profile, past));

        // A crew that is made up may get a guard's id, so there are some to spare.
        var enough = (logged with { Crews = [.. repairers] }).WithCrews(count + guards.Count).Crews;
        var chosen = enough.ExceptBy(guards.Select(guard => guard.Id), crew => crew.Id).Take(count);
        return logged with { Crews = [.. chosen, .. guards] };
    }

    private static CrewProfile WithLastTerms(CrewProfile profile, RecoveryState past)
    {
        var crew = past.Crews[profile.Id];
        var details = new CrewDetails
        {
            Vehicle = crew.Vehicle,
            Company = crew.Company,
            HourlyCost = crew.HourlyCost,
            AvailableFrom = crew.Details.AvailableFrom?.Value is { } from ? new GivenTime(from) : null,
            AvailableUntil = crew.Stay?.Until is { } until ? new GivenTime(WrittenTime.Of(until)) : null,
        };
        return profile with { Details = details };
    }
}
