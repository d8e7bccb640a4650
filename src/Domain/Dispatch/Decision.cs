using System.Text.Json.Serialization;

namespace Recovery.Domain;

/// <summary>The answer to a report.</summary>
public abstract record Verdict;

/// <summary>The report is new. It takes effect once <paramref name="Entry"/> is stored.</summary>
public sealed record Accepted(Entry Entry) : Verdict
{
    /// <summary>How the stored event falls short of what its sender meant; null if it does not.</summary>
    internal string? Warning { get; init; }

    /// <inheritdoc cref="EventEffect.IsNone"/>
    internal bool IsWithoutEffect { get; init; }

    internal Accepted WithWarnings(IEnumerable<string?> more) =>
        more.Prepend(Warning).OfType<string>().ToList() is [_, ..] all
            ? this with
            {
                Warning = string.Join(' ', all),
            }
            : this;
}

/// <summary>The report has been stored before.</summary>
public sealed record Duplicate : Verdict;

/// <summary>The report is not stored, and <paramref name="Cause"/> says why.</summary>
public sealed record Refused(Refusal Kind, string Cause) : Verdict
{
    private const int MaxChangesNamed = 3;

    /// <summary>Null unless a <see cref="Condition"/> has failed. Empty if it was an earlier report's.</summary>
    [JsonInclude]
    internal IReadOnlyList<ChangedValue>? Changed { get; init; }

    /// <summary>Has another event been stored under the report's id?</summary>
    [JsonInclude]
    internal bool IsIdUsed { get; init; }

    /// <summary>Null for a cause that no program needs to tell apart.</summary>
    [JsonInclude]
    internal RefusalCode? Code { get; init; }

    internal static Refused AfterFailedCondition { get; } =
        new(Refusal.Conflict, $"It follows an event whose {Condition.Field} has failed.") { Changed = [] };

    internal static Refused FailedCondition(List<ChangedValue> changed)
    {
        var more = changed.Count > MaxChangesNamed ? $", and {changed.Count - MaxChangesNamed} more" : "";
        var named = string.Join("; ", changed.Take(MaxChangesNamed));
        return new(Refusal.Conflict, $"Things have changed since the sender looked: {named}{more}.")
        {
            Changed = changed,
        };
    }

    public static Refused UnknownRecovery(RecoveryId id) =>
        new(
            Refusal.UnknownRecovery,
            $"Unknown recovery {Words.Quote(id.Value)}. Open it first with recovery.opened, or correct the id."
        );
}

/// <summary>The kinds of reason for which a report is not stored.</summary>
public enum Refusal
{
    /// <summary>It could not be read as an event.</summary>
    Malformed,

    UnknownRecovery,

    /// <summary>It clashes with what is stored: a reused id, a closed recovery, a failed condition.</summary>
    Conflict,

    /// <summary>It is well formed, but cannot be true of this recovery.</summary>
    Invalid,
}

/// <summary>The clock as an input: the time of day, and how far ahead of it an event may be dated.</summary>
public readonly record struct WallClock(DateTimeOffset Now, TimeSpan AllowedSkew)
{
    public static TimeSpan DefaultSkew { get; } = TimeSpan.FromMinutes(10);
}

/// <summary>Which reports a recovery takes.</summary>
public static class Decision
{
    /// <summary>Keeps reports that carry no time in the order of their arrival.</summary>
    private static readonly TimeSpan Instant = TimeSpan.FromMicroseconds(1);

    /// <param name="state">Null for a recovery that has not been opened.</param>
    public static Verdict Decide(RecoveryState? state, Report report, WallClock wall)
    {
        if ((state?.Case ?? (report.Event as RecoveryOpened)?.Case) is not { Settings: var settings })
        {
            return Refused.UnknownRecovery(report.Recovery);
        }

        DateTimeOffset? time;
        try
        {
            time = report.Time?.In(settings.TimeZone);
        }
        catch (InvalidInputException error)
        {
            return new Refused(Refusal.Invalid, error.Message);
        }

        if (
            state is not null
            && (
                Resends.VerdictOn(state, report, time)
                ?? WhyRefused(state, report, time ?? TimeOfReceipt(state, wall.Now))
            )
                is { } verdict
        )
        {
            return verdict;
        }

        var latest = TimesWithin(report.Event).Append(time).Max();
        if (settings.Clock == Clock.Wall && latest > wall.Now + wall.AllowedSkew)
        {
            return new Refused(
                Refusal.Invalid,
                $"time {Words.Time(latest.Value)} is more than {Words.Count(wall.AllowedSkew.TotalMinutes, "minute")} "
                    + $"ahead of the clock ({Words.Time(wall.Now)}), so it would win over all that follows. "
                    + "Correct the sender's clock."
            );
        }

        var receipt = state is null ? wall.Now : TimeOfReceipt(state, wall.Now);
        var recorded = settings.Clock == Clock.Wall || time is null ? receipt : (DateTimeOffset?)null;
        var happened = report.Event.WithShortReason();
        var entry = new Entry(
            report.Recovery,
            (state?.Position ?? 0) + 1,
            report.Key,
            time ?? receipt,
            recorded,
            happened
        );
        var cut = happened == report.Event ? null : $"The reason was cut to {TextLimits.Reason} characters.";
        return new Accepted(entry with { By = report.By }).WithWarnings([report.Warning, cut]);
    }

    /// <summary>The entry for a plan, estimates or the passing of time: what the planner itself has to say.</summary>
    public static Entry Issue(RecoveryState state, RecoveryEvent happened, DateTimeOffset wallNow)
    {
        var now = state.Settings.Clock == Clock.Wall ? TimeOfReceipt(state, wallNow) : state.Now;
        var key = EventKey.OfPlanner(state.Id, EventTypes.NameOf(happened).Split('.')[0], state.Position + 1);
        return new Entry(state.Id, state.Position + 1, key, now, null, happened);
    }

    private static IEnumerable<DateTimeOffset?> TimesWithin(RecoveryEvent happened) =>
        happened switch
        {
            PowerBatch e => e.Reports.Select(each => each.Time),
            CrewsLocated e => e.Positions.Select(each => each.Time),
            _ => [],
        };

    private static DateTimeOffset TimeOfReceipt(RecoveryState state, DateTimeOffset wallNow) =>
        (state.Settings.Clock == Clock.Event && state.IsClockSet) || wallNow <= state.Now
            ? state.Now + Instant
            : wallNow;

    private static Refused? WhyRefused(RecoveryState state, Report report, DateTimeOffset time)
    {
        if (state.IsClosed && report.Event is not RecoveryReopened)
        {
            return new Refused(
                Refusal.Conflict,
                $"Recovery {Words.Quote(state.Id.Value)} is closed and takes no more events. "
                    + "Open a new one, or send recovery.reopened."
            )
            {
                Code = RefusalCode.RecoveryClosed,
            };
        }

        if (report.Condition?.ChangesIn(state) is [_, ..] changed)
        {
            return Refused.FailedCondition(changed);
        }

        var happened = state.Redirected(report.Event);
        if (happened is AssignmentPinned pin)
        {
            return PinRefusals.Of(state, pin);
        }

        if (happened is CrewsLocated { Positions: var positions })
        {
            var refusals = positions.Select(position => PositionEvolution.RefusalOf(state, position));
            return refusals.FirstOrDefault(refusal => refusal is not null);
        }

        var cause = WhyImpossible(state, happened, new Stamp(time, report.Key))
            ?? TextLimits.SkillsOverLimit(report.Event)
            ?? FoundDamage.Excess(state, report)
            ?? UnmatchedQuota.Excess(state, report)
            ?? SwitchOutOfReach(state, report);
        return cause is null ? null : new Refused(Refusal.Invalid, cause);
    }

    private static string? WhyImpossible(RecoveryState state, RecoveryEvent happened, Stamp stamp) =>
        happened switch
        {
            DamageReported e => UnknownComponent(
                state,
                e.Damage.Component,
                " For a job outside the network, send outage.reported."
            ),
            PowerReported e => WhyImpossible(state, e),
            PowerBatch e => e
                .Reports.Select(each => WhyImpossible(state, each.Report))
                .FirstOrDefault(cause => cause is not null),
            { SwitchNamed: { } id } => UnknownComponent(state, id, ""),
            OutageReported e when state.Case.Network.Find(e.Ticket.Component) is not null =>
                $"{Words.Quote(e.Ticket.Component.Value)} is a component of the network. "
                    + "Send damage.reported, or give the ticket its own id.",
            GeneratorChanged e => GeneratorEvents.WhyImpossible(state, e),
            EstimateSet e => PromiseEvents.WhyImpossible(state, e, stamp.Time),
            CrewAvailabilityChanged e => Stays.WhyImpossible(state, e, stamp.Time),
            JobAmended { Fields.Details.NotBefore: { } time } =>
                Waits.WhyUnusable("not_before", time, stamp.Time, state.Settings.TimeZone),
            RepairStarted or RepairCompleted => GuardWork.WhyImpossible(state, happened),
            RecoveryAmended e => CaseAmending.WhyInvalid(state, e, stamp),
            JobMerged e when e.Component == e.Into =>
                $"{Words.Quote(e.Into.Value)} cannot be merged into itself. Set 'into' to the job that stays.",
            _ => null,
        };

    private static string? WhyImpossible(RecoveryState state, PowerReported report)
    {
        if (state.Case.Network.Components.IsEmpty)
        {
            return "This recovery has no network, in which the customer could be placed. Send outage.reported.";
        }

        return report.Component is { } load ? UnknownComponent(state, load, " Name the customer's load.") : null;
    }

    /// <summary>A patrol may begin at a source.</summary>
    private static string? SwitchOutOfReach(RecoveryState state, Report report) =>
        report is { IsFromCrew: true, Event.SwitchNamed: { } id }
        && state.Case.Network.Find(id) is { IsDevice: false } part
        && !(part.IsSource && report.Event is PatrolCompleted)
            ? $"{Words.Quote(id.Value)} is no switch or device, so a crew cannot report on it. Call the dispatcher."
            : null;

    private static string? UnknownComponent(RecoveryState state, ComponentId id, string advice) =>
        state.Case.Network.Find(id) is null
            ? $"Unknown component {Words.Quote(id.Value)}: it is not in the network.{advice}"
            : null;
}
