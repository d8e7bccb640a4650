namespace Recovery.Domain;

/// <summary>Tells a report that was stored before from another that only has the same id.</summary>
internal static class Resends
{
    /// <summary>Null for a report that is new.</summary>
    public static Verdict? VerdictOn(RecoveryState state, Report report, DateTimeOffset? time)
    {
        if (report.Event is RecoveryOpened)
        {
            return IsSameCase(state, report.Event)
                ? new Duplicate()
                : new Refused(
                    Refusal.Conflict,
                    $"Recovery {Words.Quote(state.Id.Value)} is already open with another case. Use a new id."
                );
        }

        if (ReceiptOf(state, report) is not { } receipt)
        {
            return null;
        }

        return IsSameEvent(receipt, report.Event) && (time ?? receipt.Time) == receipt.Time
            ? new Duplicate()
            : new Refused(
                Refusal.Conflict,
                $"id {Words.Quote(report.Key.Id)} from source {Words.Quote(report.Key.Source)} "
                    + "was already used for an event with different content. Give each event its own id."
            );
    }

    /// <summary>
    /// A gateway that resends a report may spell out as null or false what the first sending left out.
    /// </summary>
    public static ulong FingerprintOf(RecoveryEvent happened) =>
        Fingerprint.Of(
            happened switch
            {
                DamageReported { Cleared: not JobField.None } e => new DamageReported(e.Damage),
                OutageReported { Cleared: not JobField.None } e => new OutageReported(e.Ticket),
                _ => happened,
            }
        );

    private static bool IsSameCase(RecoveryState state, RecoveryEvent opening)
    {
        var stored = state.Amendments?.OpeningFingerprint ?? Fingerprint.Of(new RecoveryOpened(state.Case));
        var given = ((RecoveryOpened)opening).Case;
        var withoutLearning = new RecoveryOpened(given with { Settings = given.Settings with { Learning = null } });
        return new[] { opening, withoutLearning, FirstFormat.Stored(opening) }.Any(form =>
            stored == Fingerprint.Of(form)
        );
    }

    private static Receipt? ReceiptOf(RecoveryState state, Report report)
    {
        if (!state.Receipts.TryGetValue(report.Key.Source, out var receipts))
        {
            return null;
        }

        if (receipts.TryGetValue(report.Key.Id, out var receipt))
        {
            return receipt;
        }

        // An event with no id is known by its content, of which the first format stored less.
        return
            report.Time is { } time
            && ReportReader.IsContentId(report.Key.Id)
            && receipts.TryGetValue(ReportReader.ContentId(FirstFormat.Stored(report.Event), time), out var earlier)
            && earlier.IsOfFirstFormat
            ? earlier
            : null;
    }

    /// <summary>The first format kept reasons whole.</summary>
    private static bool IsSameEvent(Receipt receipt, RecoveryEvent happened) =>
        receipt.Fingerprint
        == FingerprintOf(receipt.IsOfFirstFormat ? FirstFormat.Stored(happened) : happened.WithShortReason());
}
