using Recovery.Domain;
using Message = Confluent.Kafka.ConsumeResult<byte[]?, byte[]?>;

namespace Recovery.Ingest;

/// <summary>The events of one message that are for one recovery.</summary>
internal sealed record MessagePart(Message Message, RecoveryId Recovery, List<Arrival> Arrivals)
{
    public IEnumerable<Report> Reports => Arrivals.Select(arrival => arrival.Report).OfType<Report>();

    /// <summary>
    /// A place for each report's verdict. Two reports of one message may be equal and still get different ones.
    /// </summary>
    public static Dictionary<Report, Verdict> NewVerdicts() => new(ReferenceEqualityComparer.Instance);

    /// <summary>Why not all of the events are in the journal; null if they are.</summary>
    public static string? CauseOf(List<Arrival> arrivals, Dictionary<Report, Verdict> verdicts)
    {
        var causes = RefusedOf(arrivals, verdicts).Select(arrival => arrival.Refusal!.Cause).Distinct().ToList();
        return causes.Count == 0 ? null : Words.Cut(string.Join('\n', causes), DeadLetterTopic.LongestCause);
    }

    /// <summary>Null if every event is in the journal.</summary>
    /// <param name="verdicts">For each of <see cref="Reports"/>.</param>
    public UnstoredMessage? Unstored(Dictionary<Report, Verdict> verdicts)
    {
        if (RefusedOf(Arrivals, verdicts).ToList() is not [var first, ..] refused)
        {
            return null;
        }

        return new UnstoredMessage(
            Message,
            Recovery,
            first.Report is null ? null : EventTypes.NameOf(first.Report.Event),
            CauseOf(Arrivals, verdicts)!,
            refused.Exists(arrival => arrival.Refusal!.Kind == Refusal.UnknownRecovery)
        );
    }

    private static IEnumerable<Arrival> RefusedOf(List<Arrival> arrivals, Dictionary<Report, Verdict> verdicts) =>
        arrivals
            .Select(arrival =>
                arrival.Report is null ? arrival : arrival with { Refusal = verdicts[arrival.Report] as Refused }
            )
            .Where(arrival => arrival.Refusal is not null);
}
