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

        if (report.Event is PowerReported said)
        {
            var dated = new BatchedReport(said, PowerEvents.IdOf(report.Key), time);
            var isKnown =
                state.PowerReports.Has(dated, state.Case.Meters)
                || (time is null && ReceiptOf(state, report) is { } earlier && IsSameEvent(earlier, said));
            return isKnown ? new Duplicate() : null;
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
            )
            {
                IsIdUsed = true,
            };
    }

    /// <summary>
    /// Positions and customers' reports come in floods, and a repeat changes nothing. But a customer's report with no
    /// time would be dated anew.
    /// </summary>
    public static bool NeedsReceipt(Entry entry) =>
        entry.Event switch
        {
            CrewsLocated => false,
            PowerReported => entry.Time == entry.Recorded,
            PowerBatch batch => batch.Reports.Any(each => each.Time is null),
            var other => !other.Type.IsIssued,
        };

    public static RecoveryState WithReceipt(this RecoveryState state, Entry entry)
    {
        var receipt = new Receipt(FingerprintOf(entry.Event), entry.Time, entry.Format);
        var ofSource = state.Receipts.GetValueOrDefault(entry.Key.Source, []).SetItem(entry.Key.Id, receipt);
        return state with { Receipts = state.Receipts.SetItem(entry.Key.Source, ofSource) };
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
        bool IsStored(RecoveryEvent form)
        {
            var given = ((RecoveryOpened)form).Case;
            var withoutLearning = given with { Settings = given.Settings with { Learning = null } };
            return stored == Fingerprint.Of(form) || stored == Fingerprint.Of(new RecoveryOpened(withoutLearning));
        }

        RecoveryEvent AsSecondFormat() =>
            SecondFormat.Stored(SecondFormat.WithStoredRoads((RecoveryOpened)opening, state.Case.Roads));

        return IsStored(opening)
            || stored == Fingerprint.Of(FirstFormat.Stored(opening))
            || (state.HasReceiptOf(format => format == EntryFormat.Two) && IsStored(AsSecondFormat()));
    }

    public static bool HasReceiptOf(this RecoveryState state, Func<EntryFormat, bool> counts) =>
        state.Receipts.Values.Any(source => source.Values.Any(receipt => counts(receipt.Format)));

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

        if (report.Time is not { } time || !ReportReader.IsContentId(report.Key.Id))
        {
            return null;
        }

        // An event with no id is known by its content, of which earlier formats stored less.
        foreach (var format in Enum.GetValues<EntryFormat>()[..^1])
        {
            var id = ReportReader.ContentId(format.Stored(report.Event), time);
            if (receipts.TryGetValue(id, out var earlier) && earlier.Format == format)
            {
                return earlier;
            }
        }

        return null;
    }

    private static bool IsSameEvent(Receipt receipt, RecoveryEvent happened)
    {
        var stored = receipt.Format.Stored(happened);
        return receipt.Fingerprint
            == FingerprintOf(receipt.Format.LimitsSenders ? stored.WithShortReason() : stored);
    }
}
