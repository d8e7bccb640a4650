using Recovery.Domain;
using Recovery.Routing;

namespace Recovery.Ingest;

/// <summary>What a way's tags in OpenStreetMap say to a utility's truck.</summary>
/// <param name="IsReversed">It is one-way against the order of its nodes.</param>
/// <param name="IsPrivate">It leads to the places along it, and is no way through.</param>
internal readonly record struct RoadTags(RoadClass Class, bool IsOneWay, bool IsReversed, bool IsPrivate)
{
    /// <summary>The most particular first. The first that a way has decides.</summary>
    private static readonly string[] Vehicles = ["hgv", "motorcar", "motor_vehicle", "vehicle"];

    private static readonly string[] AccessKeys = [.. Vehicles, "access"];
    private static readonly string[] ForwardKeys = KeysFor("forward");
    private static readonly string[] BackwardKeys = KeysFor("backward");
    private static readonly string[] OneWayKeys = [.. Vehicles.Select(vehicle => $"oneway:{vehicle}"), "oneway"];

    /// <summary>Any other, such as a gate or a toll booth, lets a truck pass unless its tags say otherwise.</summary>
    private static readonly string[] FixedBarriers = (
        "bollard block jersey_barrier planter chain log debris ditch fence wall guard_rail bus_trap sump_buster "
        + "cycle_barrier motorcycle_barrier kissing_gate stile turnstile full-height_turnstile"
    ).Split(' ');

    private enum Access
    {
        None,
        Private,
        Open,
    }

    public Roadside Roadside { get; private init; }

    public bool IsFerry { get; private init; }

    /// <summary>Of a ferry that says how long it takes.</summary>
    public int? Seconds { get; private init; }

    /// <summary>Null for a way that a truck may not use.</summary>
    public static RoadTags? Of(Func<string, string?> tag)
    {
        var isRoad = RoadSpeeds.ClassesByName.TryGetValue(tag("highway") ?? "", out var road);
        var isFerry = !isRoad && CarriesTrucks(tag);
        if (!(isRoad || isFerry) || tag("area") == "yes" || IsImpassable(tag))
        {
            return null;
        }

        road = isFerry ? RoadClass.Road : road;
        var (runsForward, runsBackward) = DirectionsOf(road, tag);
        var forward = runsForward ? AccessBy(ForwardKeys, tag) : Access.None;
        var backward = runsBackward ? AccessBy(BackwardKeys, tag) : Access.None;
        var best = forward > backward ? forward : backward;
        if (best == Access.None || (isFerry && best == Access.Private))
        {
            return null;
        }

        // A truck leaves a private road by the gate that it came in at.
        var isPrivate = best == Access.Private || tag("service") == "emergency_access";
        var isOneWay = !isPrivate && forward != backward;
        var isDeadEnd = isPrivate || (!isFerry && TruckSizeLimits.StopTrucks(tag));
        return new RoadTags(road, isOneWay, isOneWay && backward == best, isDeadEnd)
        {
            Roadside = isFerry ? Roadside.None : RoadsideOf(road, tag),
            IsFerry = isFerry,
            Seconds = isFerry ? FerryTime.Parse(tag("duration")) : null,
        };
    }

    /// <summary>For the tags of a node.</summary>
    public static bool IsBarrier(Func<string, string?> tag)
    {
        if (tag("barrier") is not { } barrier)
        {
            return false;
        }

        var isClosed = FirstOf(AccessKeys, tag) is null
            ? FixedBarriers.Contains(barrier) || tag("locked") == "yes"
            : AccessBy(AccessKeys, tag) != Access.Open;
        return isClosed || TruckSizeLimits.StopTrucks(tag);
    }

    /// <summary>The tags that are read as this way.</summary>
    public static IEnumerable<(string Key, string Value)> For(RoadWay way)
    {
        yield return ("oneway", way.IsOneWay ? "yes" : "no");
        if (way.FerrySeconds > 0)
        {
            yield return ("route", "ferry");
            yield return ("duration", FerryTime.Write(way.FerrySeconds));
            yield break;
        }

        yield return ("highway", Words.Keyword(way.Class));
        if (way.Roadside != Roadside.Open)
        {
            yield return (way.Roadside == Roadside.Fenced ? "motorroad" : "bridge", "yes");
        }
    }

    private static string[] KeysFor(string direction) =>
        [.. AccessKeys.SelectMany(key => new[] { $"{key}:{direction}", key })];

    private static string? FirstOf(string[] keys, Func<string, string?> tag) =>
        keys.Select(tag).FirstOrDefault(value => value is not null);

    /// <summary>A ferry that names only walkers or cyclists takes nothing else.</summary>
    private static bool CarriesTrucks(Func<string, string?> tag) =>
        tag("route") is "ferry" or "shuttle_train"
        && (FirstOf(Vehicles, tag) is not null || !IsForWalkers(tag));

    private static bool IsForWalkers(Func<string, string?> tag) =>
        tag("ferry") == "footway" || (tag("foot") ?? tag("bicycle")) is not (null or "no");

    private static bool IsImpassable(Func<string, string?> tag) =>
        tag("smoothness") == "impassable" || tag("status") == "impassable" || tag("impassable") == "yes";

    /// <summary>A reversible road changes its direction by the hour, so no plan can count on it.</summary>
    private static (bool Forward, bool Backward) DirectionsOf(RoadClass road, Func<string, string?> tag) =>
        FirstOf(OneWayKeys, tag) switch
        {
            "yes" or "true" or "1" => (true, false),
            "-1" or "reverse" => (false, true),
            "reversible" => (false, false),
            "no" or "false" or "0" or "alternating" => (true, true),
            _ => (true, road != RoadClass.Motorway && tag("junction") is not ("roundabout" or "circular")),
        };

    /// <summary>Of several values, as in <c>agricultural;forestry</c>, the one that allows most.</summary>
    private static Access AccessBy(string[] keys, Func<string, string?> tag) =>
        FirstOf(keys, tag)?.Split(';', StringSplitOptions.TrimEntries).Max(AccessOf) ?? Access.Open;

    private static Access AccessOf(string value) =>
        value switch
        {
            "no" or "psv" or "bus" => Access.None,
            "private" or "permit" or "customers" or "residents" => Access.Private,
            "agricultural" or "forestry" or "military" or "emergency" => Access.Private,
            _ => Access.Open,
        };

    private static Roadside RoadsideOf(RoadClass road, Func<string, string?> tag)
    {
        if (tag("bridge") is not (null or "no") || tag("tunnel") is not (null or "no" or "building_passage"))
        {
            return Roadside.None;
        }

        var isMotorway = road is RoadClass.Motorway or RoadClass.MotorwayLink || tag("motorroad") == "yes";
        return isMotorway ? Roadside.Fenced : Roadside.Open;
    }
}
