using System.Xml.Linq;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>The items of an <c>AVLChangedNotification</c> as positions of crews.</summary>
internal sealed class VehicleLocations(SoapMessage message, RecoveryState state)
{
    /// <summary>Where version 3.0 and then 4.1 name a vehicle.</summary>
    private static readonly string[] VehicleIds =
    [
        "AVLID",
        "vehicle/AVLID",
        "vehicle/@objectID",
        "vehicle/name",
        "vehicleID",
        "@objectID",
        "objectName",
    ];

    private ILookup<string?, Crew> ByVehicle => field ??= state.ListedCrews.ToLookup(crew => crew.Vehicle);

    public List<NotifiedItem> Read() => [.. message.Method.Elements("events").Elements().SelectMany(Read)];

    private static Place PlaceIn(XElement fix)
    {
        var gps = fix.Element("GPSLocation") ?? fix.Element("GPS");
        if (gps is null || gps.Keyword("GPSValidity", "@GPSValidity") is "FALSE" or "0")
        {
            throw new InvalidInputException("It has no valid GPS position.");
        }

        var row = new NamedValues("", [("lat", gps.Text("latitude")), ("lon", gps.Text("longitude"))], new Faults());
        var place = Place.Read(row) ?? row.Missing<Place?>("lat", null);
        row.Faults.ThrowIfAny();
        return place!;
    }

    private IEnumerable<NotifiedItem> Read(XElement vehicle)
    {
        var ids = vehicle.Texts(VehicleIds).ToList();
        var item = new NotifiedItem(vehicle.Name.LocalName, ids.FirstOrDefault());
        if (CrewsOf(ids) is not [_, ..] crews)
        {
            return [item with { Error = $"No crew has the vehicle or the id {Words.Quote(item.ObjectId ?? "")}." }];
        }

        // A position that is lost is made good by the next.
        return from fix in vehicle.Elements("AVLEvent").Concat(vehicle.Elements("AVLStateList").Elements("AVLState"))
               from crew in crews
               select item.Reading(fix, () => Read(item, fix, crew)) with { IsLost = false };
    }

    private NotifiedItem Read(NotifiedItem item, XElement fix, CrewId crew)
    {
        var located = new CrewsLocated([new CrewPosition(crew, PlaceIn(fix))]);
        return item.As(state, NotifiedItem.NewKey(), fix.Time("GMTTime", TimeZoneInfo.Utc), located);
    }

    /// <summary>A crew's own id counts only if it has no vehicle. Truck 7 need not be that of crew 7.</summary>
    private List<CrewId> CrewsOf(List<string> ids)
    {
        var byVehicle = ids.SelectMany(id => ByVehicle[id]).Select(crew => crew.Id).Distinct().ToList();
        var byId = ids.Select(id => new CrewId(id))
            .Where(id => state.Crews.TryGetValue(id, out var crew) && crew.Vehicle is null);
        return byVehicle.Count > 0 ? byVehicle : [.. byId.Take(1)];
    }
}
