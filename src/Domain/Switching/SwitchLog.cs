using System.Collections.Immutable;

namespace Recovery.Domain;

/// <summary>A report of a switch's position.</summary>
internal sealed record SwitchMove(Stamp Stamp, bool Open) : IComparable<SwitchMove>
{
    public bool IsTrip { get; init; }

    /// <summary>Was it an opening that the plan in force at its time proposed?</summary>
    public bool WasProposed { get; init; }

    public CrewId? Crew { get; init; }

    /// <summary>A device that is closed onto a fault trips within the same second.</summary>
    public int CompareTo(SwitchMove? other) =>
        Stamp.Time == other!.Stamp.Time && IsTrip != other.IsTrip
            ? IsTrip.CompareTo(other.IsTrip)
            : Stamp.CompareTo(other.Stamp);
}

/// <summary>One holder's latest word on its tag.</summary>
/// <param name="Crew">Null for the office.</param>
/// <param name="Reason">Null once the tag is lifted.</param>
internal sealed record SwitchTag(CrewId? Crew, Stamp Stamp, string? Reason);

/// <summary>The time for which plans proposed to open a switch.</summary>
/// <param name="Until">Null while the plan in force does.</param>
internal sealed record ProposalPeriod(DateTimeOffset From, DateTimeOffset? Until);

/// <summary>All that has been said of one switch or device. It is the same in any order of arrival.</summary>
internal sealed record SwitchLog
{
    /// <summary>
    /// An opening that matches no period that is kept counts as not proposed, which is the safe side.
    /// </summary>
    private const int ProposalsKept = 16;

    public static SwitchLog None { get; } = new();

    /// <summary>In the order of time. They are kept since a late report can change what a later one means.</summary>
    public ImmutableList<SwitchMove> Moves { get; init; } = [];

    public DateTimeOffset? PatrolledAt { get; init; }

    /// <summary>In the order of their stamps, with those that are lifted.</summary>
    public ImmutableList<SwitchTag> TagReports { get; init; } = [];

    public Stamp? AllTagsLifted { get; init; }

    public ImmutableList<ProposalPeriod> Proposals { get; init; } = [];

    /// <summary>Null while it stands as the case has it.</summary>
    internal SwitchMove? LastMove => Moves.IsEmpty ? null : Moves[^1];

    /// <summary>Those that hang on it now, the latest last.</summary>
    internal IEnumerable<SwitchTag> Tags =>
        TagReports.Where(tag => tag.Reason is not null && Stamp.IsLater(tag.Stamp, AllTagsLifted));

    internal bool IsOpeningProposed => Proposals is [.., { Until: null }];

    /// <summary>
    /// Null if it stood as the case has it. A closing at that very time counts, since it may have caused what followed.
    /// </summary>
    public bool? WasOpenBefore(DateTimeOffset time) =>
        Moves.FindLast(move => move.Stamp.Time < time || (move.Stamp.Time == time && !move.Open))?.Open;

    public bool WasLiftedAt(DateTimeOffset time) =>
        AllTagsLifted?.Time == time || TagReports.Exists(tag => tag.Reason is null && tag.Stamp.Time == time);

    public SwitchLog After(RecoveryEvent happened, Stamp stamp) =>
        happened switch
        {
            SwitchOperated e => With(
                new SwitchMove(stamp, e.Open) { WasProposed = e.Open && WasProposedAt(stamp.Time), Crew = e.Crew }
            ),
            DeviceTripped => With(new SwitchMove(stamp, Open: true) { IsTrip = true }),
            PatrolCompleted => this with { PatrolledAt = Progress.Later(stamp.Time, PatrolledAt) },
            SwitchBlocked e => With(new SwitchTag(e.Crew, stamp, e.Reason)),
            SwitchUnblocked { LiftsAll: false } e => With(new SwitchTag(e.Crew, stamp, Reason: null)),
            SwitchUnblocked => this with { AllTagsLifted = Stamp.Latest(AllTagsLifted, stamp) },
            _ => this,
        };

    public SwitchLog WithOpeningProposed(DateTimeOffset from) =>
        this with
        {
            Proposals = [.. Proposals.TakeLast(ProposalsKept - 1), new ProposalPeriod(from, Until: null)],
        };

    public SwitchLog WithOpeningWithdrawn(DateTimeOffset time) =>
        this with
        {
            Proposals = Proposals.SetItem(Proposals.Count - 1, Proposals[^1] with { Until = time }),
        };

    public bool WasProposedAt(DateTimeOffset time) =>
        Proposals.Exists(period => period.From <= time && !(period.Until < time));

    private SwitchLog With(SwitchMove move)
    {
        var index = Moves.BinarySearch(move);
        return this with { Moves = Moves.Insert(index < 0 ? ~index : index, move) };
    }

    private SwitchLog With(SwitchTag tag) =>
        this with
        {
            TagReports =
            [
                .. TagReports
                    .Add(tag)
                    .GroupBy(each => each.Crew, (_, own) => own.MaxBy(each => each.Stamp)!)
                    .OrderBy(each => each.Stamp),
            ],
        };
}
