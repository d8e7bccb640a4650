using System.Runtime.CompilerServices;
using System.Xml.Linq;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>The items of a <c>SCADAStatusChangedNotification</c> as trips and positions of switches.</summary>
internal sealed class ScadaStatuses(SoapMessage message, RecoveryState state)
{
    private const string Noun = "scadaStatus";

    private static readonly ConditionalWeakTable<Network, ILookup<string?, Component>> Points = [];

    /// <summary>How the earlier items of the message have left their devices.</summary>
    private readonly Dictionary<ComponentId, bool> moved = [];

    public List<NotifiedItem> Read() =>
        [
            .. from element in message.Method.Elements("scadaStatuses").Append(message.Method).Elements(Noun)
            let item = new NotifiedItem(Noun, element.Text("@objectID"))
            select item.Reading(element, () => Read(item, element)),
        ];

    private static ILookup<string?, Component> PointsOf(Network network) =>
        network.Components.ToLookup(part => part.Equipment.ScadaPoint);

    /// <summary>Only what was measured counts. A line is never taken to be dead, or live, on an old value.</summary>
    private static bool IsOpen(XElement element, Component device)
    {
        if (element.Keyword("quality") is not (null or "MEASURED" or "CALCULATED"))
        {
            var quality = Words.Quote(element.Text("quality")!);
            throw new InvalidInputException($"The position of {device.Id} is not known: its quality is {quality}.");
        }

        return element.Keyword("status") switch
        {
            "OPEN" => true,
            "CLOSED" => false,
            _ => throw new InvalidInputException(
                $"The position of {device.Id} is not known: its status is {Words.Quote(element.Text("status") ?? "")}."
            ),
        };
    }

    private NotifiedItem Read(NotifiedItem item, XElement element)
    {
        var point = item.ObjectId ?? throw new InvalidInputException("objectID is missing. Give the point's id.");
        return Points.GetValue(state.Case.Network, PointsOf)[point].ToList() switch
        {
            [] => item with { Error = $"No component has the scada_point {Words.Quote(point)}." },
            [{ IsDevice: true } device] => Read(item, element, device),
            [var other] => throw new InvalidInputException(
                $"{other.Id} has the scada_point {Words.Quote(point)}, but is no switch or protective device."
            ),
            var several => throw new InvalidInputException(
                $"{Words.Few(several.ConvertAll(part => part.Id.Value))} all have the scada_point {Words.Quote(point)}."
            ),
        };
    }

    private NotifiedItem Read(NotifiedItem item, XElement element, Component device)
    {
        var isOpen = IsOpen(element, device);
        var time = element.Time("timeStamp", state.Settings.TimeZone);
        var occasion = time is { } known ? Words.Time(known) : message.Id;
        var key = occasion is null
            ? NotifiedItem.NewKey()
            : NotifiedItem.KeyOf(occasion, item.ObjectId, isOpen ? "open" : "closed", element.Text("changeCounter"));
        var log = state.LogOf(device.Id);
        var wasOpen = moved.GetValueOrDefault(device.Id, state.IsOpenSwitch(device));

        // A dated repeat is stored, since a move before it may still be on its way.
        if (log.Moves.Exists(move => move.Stamp.Key == key) || (time is null && isOpen == wasOpen))
        {
            return item;
        }

        moved[device.Id] = isOpen;
        var wasProposed = time is { } dated ? log.WasProposedAt(dated) : log.IsOpeningProposed;
        var isTrip = isOpen && !wasOpen && device.Equipment.IsProtective && !wasProposed;
        return item.As(state, key, time, isTrip ? new DeviceTripped(device.Id) : new SwitchOperated(device.Id, isOpen));
    }
}
