using System.Collections.Immutable;

namespace Recovery.Domain;

/// <summary>Keeps the stamps from which <see cref="StandingClaim"/> is derived. It changes no crew.</summary>
internal static class ClaimRecording
{
    public static RecoveryState WithClaimsOf(this RecoveryState state, RecoveryEvent happened, Stamp stamp) =>
        happened switch
        {
            // The entry tells that there are refusals to look for when the crew joins.
            AssignmentDeclined e when !state.Crews.ContainsKey(e.Crew) => state
                .WithJobClaim(e.Component, e.Crew, e, stamp)
                .ChangeClaims(e.Crew, claims => claims),
            AssignmentPinned or AssignmentDeclined or RepairStarted { Crew: not null } => state
                .WithJobClaim(happened.JobNamed!.Value, happened.CrewNamed!.Value, happened, stamp)
                .WithCrewClaimsOn(happened.JobNamed.Value),
            DamageReported or OutageReported => state.WithCrewClaimsOn(happened.Job!.Value),
            RepairBlocked e => state.ChangeFacts(e.Component, facts =>
                facts with
                {
                    LastBlock = Stamp.Latest(facts.LastBlock, stamp),
                }
            ),
            AssignmentUnpinned e => state.ChangeClaims(e.Crew, claims =>
                claims with
                {
                    Unpin = Stamp.Latest(claims.Unpin, stamp),
                }
            ),
            CrewAvailabilityChanged { Available: false } e => state.ChangeClaims(e.Crew, claims =>
                claims with
                {
                    DropOut = Stamp.Latest(claims.DropOut, stamp),
                }
            ),
            _ => state,
        };

    private static RecoveryState WithJobClaim(
        this RecoveryState state,
        ComponentId job,
        CrewId crew,
        RecoveryEvent happened,
        Stamp stamp
    ) => state.ChangeFacts(job, facts =>
        {
            var claims = facts.Claims ?? ImmutableSortedDictionary<CrewId, JobClaims>.Empty;
            var own = claims.GetValueOrDefault(crew, JobClaims.None).After(happened, stamp, state.Settings.TimeZone);
            return facts with { Claims = claims.SetItem(crew, own) };
        });

    /// <summary>
    /// A start on an id that was never reported may be a slip, so it takes its crew off nothing until the report comes.
    /// </summary>
    private static RecoveryState WithCrewClaimsOn(this RecoveryState state, ComponentId job)
    {
        if (state.FactsOf(job) is not { IsReported: true, Claims: { } claims })
        {
            return state;
        }

        foreach (var (crew, own) in claims)
        {
            if (own.LatestClaim is { } stamp)
            {
                state = state.ChangeClaims(crew, known => known.WithClaim(job, stamp));
            }
        }

        return state;
    }

    private static RecoveryState ChangeFacts(
        this RecoveryState state,
        ComponentId job,
        Func<RepairFacts, RepairFacts> change
    ) => state.With(state.JobsState.Noting(job, change(state.FactsOf(job))));

    private static RecoveryState ChangeClaims(
        this RecoveryState state,
        CrewId crew,
        Func<CrewClaims, CrewClaims> change
    )
    {
        var claims = change(state.CrewsState.Claims.GetValueOrDefault(crew, CrewClaims.None));
        return state.With(state.CrewsState with { Claims = state.CrewsState.Claims.SetItem(crew, claims) });
    }
}
