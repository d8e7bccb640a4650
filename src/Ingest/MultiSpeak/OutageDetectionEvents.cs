using System.Xml.Linq;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>The items of an <c>ODEventNotification</c> as customers' reports.</summary>
internal static class OutageDetectionEvents
{
    private const string Noun = "outageDetectionEvent";

    public static List<NotifiedItem> Read(SoapMessage message, RecoveryState state)
    {
        var elements = message.Method.Elements("ODEvents").Elements(Noun).ToList();
        var items = elements.ConvertAll(element =>
        {
            var id = element.Text("@objectID", "outageLocation/meterNo", "outageLocation/meterID");
            var item = new NotifiedItem(Noun, id);
            return item.Reading(element, () => Read(item, element, message, state));
        });
        return WithUndatedAsOne(items);
    }

    private static NotifiedItem Read(NotifiedItem item, XElement element, SoapMessage message, RecoveryState state)
    {
        if (HasPower(element) is not { } hasPower)
        {
            var type = Words.Quote(element.Text("outageEventType")!);
            return item with { Error = $"{type} does not tell whether the customer has power now, and is not stored." };
        }

        var isMeter = element.Keyword("outageDetectDeviceType", "outageDetectionDeviceType") is null or "METER";
        var device = isMeter ? element.Text("outageDetectDeviceID", "outageDetectionDeviceID") : null;
        List<XElement> parts = [.. element.Elements("outageLocation"), .. element.Elements("outageCustomer")];
        var (meter, load) = CustomerLocation.Of(parts, device, state.Case);
        var isListed = meter is not null && state.Case.Meters.Find(meter) is not null;
        var report = new PowerReported(hasPower, isListed ? null : load, meter, isMeter ? null : NoteOf(element));

        // The header's time may be that of a resend, so it serves only where nothing else would tell one.
        var zone = state.Settings.TimeZone;
        var time = element.Time("eventTime", zone)
            ?? (message.Id is null ? message.Header.Time("@TimeStamp", zone) : null);
        var occasion = time is { } known ? Words.Time(known) : message.Id;
        var key = occasion is null ? NotifiedItem.NewKey() : KeyOf(occasion, item, report);
        return item.As(state, key, time, report) with { Error = EventWarnings.WarningOn(report, state) };
    }

    private static EventKey KeyOf(string occasion, NotifiedItem item, PowerReported report) =>
        NotifiedItem.KeyOf(occasion, item.ObjectId, $"{Fingerprint.Of(report):x}");

    /// <summary>Null for a blink, and for a ping with no answer: a radio may fail while the line is live.</summary>
    private static bool? HasPower(XElement element) =>
        element.Keyword("outageEventType") switch
        {
            "OUTAGE" or "POWEROFF" or "INFERRED" => false,
            "RESTORATION" or "POWERON" => true,
            "INSTANTANEOUS" or "NORESPONSE" => null,
            var other => throw new InvalidInputException(
                $"outageEventType is {(other is null ? "missing" : Words.Quote(element.Text("outageEventType")!))}. "
                    + "Use Outage, Restoration, PowerOff, PowerOn or Inferred."
            ),
        };

    /// <summary>A caller may have seen a wire down, so what they said must reach a dispatcher.</summary>
    private static string? NoteOf(XElement element) =>
        element.Texts("problemCode", "comments").Concat(MessagesIn(element)).ToList() is [_, ..] said
            ? Words.Cut(string.Join(": ", said), TextLimits.Note)
            : null;

    private static IEnumerable<string> MessagesIn(XElement element) =>
        element.Elements("messageList").Elements("message").SelectMany(message => message.Texts("comments"));

    /// <summary>A report with no time is known again only by a receipt, and a batch needs just one.</summary>
    private static List<NotifiedItem> WithUndatedAsOne(List<NotifiedItem> items)
    {
        static bool IsUndated(NotifiedItem item) => item.Report is { Time: null, Event: PowerReported { Note: null } };

        var undated = items.Where(IsUndated).Select(item => item.Report!).ToList();
        if (undated.Count < 2)
        {
            return items;
        }

        var reports = undated.Select(each => new BatchedReport((PowerReported)each.Event, Id: null, Time: null));
        var batch = undated[0] with
        {
            Key = NotifiedItem.KeyOf(undated.Select(report => report.Key.Id)),
            Event = new PowerBatch([.. reports]),
        };
        return items.ConvertAll(item => IsUndated(item) ? item with { Report = batch } : item);
    }
}
