using System.Diagnostics.CodeAnalysis;
using System.Text.Json.Serialization;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>
/// A snapshot of format 3. <see cref="SwitchLogs"/> takes the place of the earlier switches and blocks, which are
/// empty.
/// </summary>
internal sealed record SnapshotV3 : SnapshotV2
{
    public SnapshotV3() { }

    /// <summary>
    /// The migration. Each switch gets its last move, as one that no step proposed, and its block as the office's tag.
    /// </summary>
    [SetsRequiredMembers]
    public SnapshotV3(SnapshotV2 earlier)
        : base(earlier)
    {
        var blocks = earlier.SwitchBlocks ?? [];
        StoredSwitchLog LogOf(ComponentId id) =>
            new(
                earlier.Switches.TryGetValue(id, out var move) ? [new(move.Stamp, move.Value, false, false, null)] : [],
                PatrolledAt: null,
                blocks.TryGetValue(id, out var block) ? [new(Crew: null, block.Stamp, block.Value)] : [],
                AllTagsLifted: null,
                Proposals: []
            );

        SwitchLogs = earlier.Switches.Keys.Union(blocks.Keys).ToDictionary(id => id, LogOf);
        LineReports = [];
        ThirdReceipts = [];
    }

    public required Dictionary<ComponentId, StoredSwitchLog> SwitchLogs { get; init; }

    public required Dictionary<CrewId, List<StoredLineReport>> LineReports { get; init; }

    /// <summary>Of entries of format 3.</summary>
    public required Dictionary<string, Dictionary<string, StoredReceipt>> ThirdReceipts { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StoredPowerReports? PowerReports { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StoredPromises? Promises { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public StoredBackups? Backups { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool HasStays { get; init; }
}

internal sealed record StoredSwitchMove(StoredStamp Stamp, bool Open, bool IsTrip, bool WasProposed, CrewId? Crew);

internal sealed record StoredTag(CrewId? Crew, StoredStamp Stamp, string? Reason);

internal sealed record StoredProposal(DateTimeOffset From, DateTimeOffset? Until);

internal sealed record StoredSwitchLog(
    List<StoredSwitchMove> Moves,
    DateTimeOffset? PatrolledAt,
    List<StoredTag> Tags,
    StoredStamp? AllTagsLifted,
    List<StoredProposal> Proposals
)
{
    public static StoredSwitchLog Of(SwitchLog log) =>
        new(
            [
                .. log.Moves.Select(move => new StoredSwitchMove(
                    StoredStamp.Of(move.Stamp),
                    move.Open,
                    move.IsTrip,
                    move.WasProposed,
                    move.Crew
                )),
            ],
            log.PatrolledAt,
            [.. log.TagReports.Select(tag => new StoredTag(tag.Crew, StoredStamp.Of(tag.Stamp), tag.Reason))],
            log.AllTagsLifted is { } lifted ? StoredStamp.Of(lifted) : null,
            [.. log.Proposals.Select(period => new StoredProposal(period.From, period.Until))]
        );

    public SwitchLog ToLog() =>
        new()
        {
            Moves =
            [
                .. Moves.Select(move => new SwitchMove(move.Stamp.ToStamp(), move.Open)
                {
                    IsTrip = move.IsTrip,
                    WasProposed = move.WasProposed,
                    Crew = move.Crew,
                }),
            ],
            PatrolledAt = PatrolledAt,
            TagReports = [.. Tags.Select(tag => new SwitchTag(tag.Crew, tag.Stamp.ToStamp(), tag.Reason))],
            AllTagsLifted = AllTagsLifted?.ToStamp(),
            Proposals = [.. Proposals.Select(period => new ProposalPeriod(period.From, period.Until))],
        };
}

internal sealed record StoredSite(ComponentId? Component, ComponentId? At, Place? Place);

internal sealed record StoredLineReport(
    LineReportKind Kind,
    ComponentId? Job,
    DateTimeOffset Time,
    DateTimeOffset? SentAt,
    List<StoredSite> Sites,
    DateTimeOffset? EnergizedAt
)
{
    public static StoredLineReport Of(LineReport report) =>
        new(
            report.Kind,
            report.Job,
            report.Time,
            report.SentAt,
            [.. report.Sites.Select(site => new StoredSite(site.Component, site.At, site.Place))],
            report.EnergizedAt
        );

    public LineReport ToReport() =>
        new(Kind, Job, Time)
        {
            SentAt = SentAt,
            Sites = [.. Sites.Select(site => new JobSite(site.Component, site.At, site.Place))],
            EnergizedAt = EnergizedAt,
        };
}
