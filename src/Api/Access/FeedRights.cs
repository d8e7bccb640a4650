using Recovery.Domain;
using Recovery.Ingest;

namespace Recovery.Api;

/// <summary>What a feed may send: outages, meters, trips, and the positions of switches and vehicles.</summary>
internal static class FeedRights
{
    public const string InWords =
        "A feed may send only outage.reported, power.lost, power.confirmed, power.batch, device.tripped, "
        + "switch.operated with no crew, and crew.located";

    /// <summary>The report as it is stored; null if a feed may not make it.</summary>
    /// <param name="mappedIn">
    /// The recovery, if a mapping has made the report. An outage system then also changes and ends tickets.
    /// </param>
    public static Report? AsSent(Report report, RecoveryState? mappedIn)
    {
        bool IsTicket(ComponentId id) =>
            mappedIn is not null && mappedIn.Case.Network.Find(mappedIn.OriginalOf(id)) is null;

        var isAllowed = report.Event switch
        {
            OutageReported or PowerReported or PowerBatch or DeviceTripped or CrewsLocated => true,
            SwitchOperated { Crew: null } => true,
            JobAmended or JobCancelled or RepairCompleted { Crew: null } => IsTicket(report.Event.Job!.Value),
            _ => false,
        };

        // The answer to a condition shows values that a feed may not read.
        if (!isAllowed || report.Condition is not null)
        {
            return null;
        }

        var limited = FeedLimits.WithoutAllClear(report.Event);
        const string Kept = "A feed cannot clear wire_down or hazard, so those stay as they are.";
        return limited == report.Event
            ? report
            : report with { Event = limited, Warning = $"{report.Warning} {Kept}".Trim() };
    }
}
