using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Scenarios;

/// <summary>A recorded plan that the log does not lead to.</summary>
public sealed record PlanDifference(long Epoch, long Sequence, string Cause);

/// <summary>Each recorded plan, made again from the log and from what the plan records of its making.</summary>
/// <param name="Verified">The plans that came out the same, before any that did not.</param>
public sealed record Verification(int Plans, int Verified, PlanDifference? FirstDifference)
{
    public bool Passed => FirstDifference is null;

    /// <summary>
    /// Plans of an earlier engine that come out otherwise, since its simulators or its rules of switching are gone.
    /// They keep the rules of dispatch, and are not among <see cref="Verified"/>.
    /// </summary>
    public int OfEarlierRules { get; init; }

    /// <summary>The latest engine of those plans. A release that has it makes all of them again.</summary>
    [JsonInclude]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal string? EarlierEngine { get; init; }

    /// <param name="progress">Hears the share that is done.</param>
    public static Verification Of(
        IReadOnlyList<Entry> journal,
        int threads,
        Action<double> progress,
        CancellationToken cancel
    )
    {
        var plans = journal.Select(entry => entry.Event).OfType<PlanIssued>().Select(issued => issued.Plan).ToList();
        var wanted = plans.Select(plan => plan.Basis?.Position).ToHashSet();
        var seen = new Dictionary<long, RecoveryState>();
        var state = default(RecoveryState);
        var result = new Verification(plans.Count, 0, null);
        foreach (var entry in journal)
        {
            cancel.ThrowIfCancellationRequested();
            if (entry.Event is PlanIssued { Plan: var plan })
            {
                var ranked = plan.Basis is null ? null : seen.GetValueOrDefault(plan.Basis.Position);
                var cause = Difference(plan, ranked, state, threads);
                var isApart = cause is not null && ranked is not null && IsOfEarlierRules(plan, ranked);
                cause = isApart ? BrokenRule(plan, state!) : cause;
                if (cause is not null)
                {
                    return result with { FirstDifference = new PlanDifference(plan.Epoch, entry.Sequence, cause) };
                }

                result = isApart
                    ? result with { OfEarlierRules = result.OfEarlierRules + 1, EarlierEngine = plan.Basis!.Engine }
                    : result with { Verified = result.Verified + 1 };

                // Plans are made one at a time, so no later one saw an earlier state.
                seen.Remove(plan.Basis!.Position);
                progress((double)(result.Verified + result.OfEarlierRules) / plans.Count);
            }

            state = Evolution.Follow(state, entry);
            if (wanted.Contains(entry.Sequence))
            {
                seen[entry.Sequence] = state;
            }
        }

        return result;
    }

    /// <summary>
    /// The fourth engine switches by other rules, and sees the damage under a ticket. The fifth has another simulator
    /// of the field.
    /// </summary>
    private static bool IsOfEarlierRules(Plan plan, RecoveryState ranked)
    {
        var engine = EngineVersions.Find(plan.Basis.Engine);
        var hasZonesOrNesting = ranked.Case.Network.HasZones || TicketNesting.Of(ranked).ComponentOf.Count > 0;
        return (engine < EngineVersion.Four && hasZonesOrNesting)
            || (engine < EngineVersion.Five && !PaperModelCheck.Fits(new WorkableJobs(ranked)));
    }

    /// <summary>Of the rules that every engine has kept; null if the plan keeps them.</summary>
    /// <param name="state">That in which the plan was stored.</param>
    private static string? BrokenRule(Plan plan, RecoveryState state)
    {
        var sequence = new JobSequence(state);
        var rows = plan.Assignments.Where(row => row.IsRepair).ToLookup(row => row.Crew, row => row.Component);
        string? WhyNot(Crew? crew, ComponentId id) =>
            state.Jobs.GetValueOrDefault(id) switch
            {
                _ when crew?.Holding?.Component == id => null,
                _ when crew is not { IsAvailable: true } => "the crew was not available",
                _ when crew.Holding is { IsPinned: true } => "the crew was pinned elsewhere",
                null => "that was no open job",
                { BlockedBy: not null } => "the job was blocked",
                var job when !crew.MayTake(job) => "the crew lacked the skill, or had declined the job",
                _ when sequence.Waits(id) => "the job was to come after another",
                _ => null,
            };

        var faults =
            from own in rows
            let crew = state.Crews.GetValueOrDefault(own.Key)
            let cause = own.Count() > 1 ? "it has another job too" : WhyNot(crew, own.First())
            where cause is not null
            select $"It sends {own.Key} to {own.First()}, although {cause}.";
        return faults.FirstOrDefault();
    }

    /// <param name="ranked">The state that the policy saw.</param>
    /// <param name="fitted">The state in which its plan was stored.</param>
    private static string? Difference(Plan recorded, RecoveryState? ranked, RecoveryState? fitted, int threads)
    {
        if (ranked is null || fitted is null)
        {
            return "The entry on which it is based is not before it in the log.";
        }

        if (EngineVersions.Find(recorded.Basis.Engine) is null)
        {
            return $"It was made by engine {Words.Quote(recorded.Basis.Engine ?? "")}, "
                + $"and this is engine {Policy.Engine}. Verify it with the release that made it.";
        }

        try
        {
            var plan = MakeAgain(recorded, ranked, fitted, threads) with { ElapsedMs = recorded.ElapsedMs };
            if (recorded.SwitchingHeld is null && plan.SwitchingHeld is [])
            {
                plan = plan with { SwitchingHeld = null };
            }

            // A plan of the first format may quote a longer reason than one that is made now.
            return FirstChange(
                "",
                JsonSerializer.SerializeToNode(recorded.WithShortReasons(), Json.Options),
                JsonSerializer.SerializeToNode(plan, Json.Options)
            );
        }
        catch (InvalidInputException error)
        {
            return $"Its recorded options cannot be used: {error.Message}";
        }
    }

    private static Plan MakeAgain(Plan recorded, RecoveryState ranked, RecoveryState fitted, int threads)
    {
        if (recorded is { Policy: HoldPlan.Name, Fallback: { } failure })
        {
            return HoldPlan.Of(fitted, recorded.Basis.Engine, failure);
        }

        var policy = new Policy(PolicyOptions.Repeating(recorded.Basis) with { Threads = threads });
        return Fitting.Fit(
            fitted,
            recorded.Fallback is { } cause ? policy.FallBack(ranked, cause) : policy.Rank(ranked)
        );
    }

    private static string? FirstChange(string path, JsonNode? recorded, JsonNode? again) =>
        JsonNode.DeepEquals(recorded, again)
            ? null
            : (recorded, again) switch
            {
                // Who goes where says more than the figures that come before it.
                (JsonObject one, JsonObject other) => one.Concat(other)
                    .Select(member => member.Key)
                    .OrderBy(key => key != "assignments")
                    .Select(key => FirstChange(path.Length == 0 ? key : $"{path}.{key}", one[key], other[key]))
                    .FirstOrDefault(change => change is not null),
                (JsonArray one, JsonArray other) => Enumerable
                    .Range(0, Math.Max(one.Count, other.Count))
                    .Select(index =>
                        FirstChange($"{path}[{index}]", one.ElementAtOrDefault(index), other.ElementAtOrDefault(index))
                    )
                    .FirstOrDefault(change => change is not null),
                _ => $"{path} is {recorded?.ToJsonString(Json.Options) ?? "missing"} in the log, "
                    + $"but comes out as {again?.ToJsonString(Json.Options) ?? "missing"}.",
            };
}
