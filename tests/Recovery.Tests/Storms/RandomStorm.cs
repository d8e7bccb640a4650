using System.Text.Json;
using System.Text.Json.Nodes;

namespace Recovery.Tests;

/// <summary>
/// A small case and well-formed events of every type, with unknown ids, missing skills and times out of order.
/// </summary>
internal sealed class RandomStorm(int seed)
{
    private const int Parts = 8;

    /// <summary>How to draw the fields of each type of event, and how often it comes.</summary>
    public static readonly Dictionary<string, (int Weight, Func<RandomStorm, object> Fields)> Generators = new()
    {
        ["recovery.opened"] = (1, storm => storm.CaseData()),
        ["recovery.closed"] = (1, _ => new { }),
        ["recovery.reopened"] = (6, _ => new { }),
        ["recovery.amended"] = (6, storm => storm.CaseAmendment()),
        ["job.amended"] = (30, storm => storm.Amendment()),
        ["job.cancelled"] = (8, storm => new
        {
            component = storm.Job(),
            reason = storm.Sometimes(storm.Reason(), 0.5),
        }),
        ["job.merged"] = (15, storm => new { component = storm.Job(), into = storm.Job() }),
        ["job.reopened"] = (15, storm => new { component = storm.Job() }),
        ["alert.dismissed"] = (5, storm => new
        {
            kind = Words.Keyword(storm.OneOf(Enum.GetValues<AlertKind>())),
            component = storm.Sometimes(storm.Job(), 0.7),
            crew = storm.Sometimes(storm.Crew(), 0.2),
        }),
        ["clock.advanced"] = (5, _ => new { }),
        ["damage.reported"] = (30, storm => storm.WithDetails(storm.Damage())),
        ["outage.reported"] = (50, storm => storm.WithDetails(storm.Ticket())),
        ["repair.started"] = (40, storm => new { component = storm.Job(), crew = storm.Sometimes(storm.Crew(), 0.8) }),
        ["repair.estimated"] = (10, storm => new { component = storm.Job(), remaining_hours = storm.Hours() }),
        ["repair.completed"] = (20, storm => new
        {
            component = storm.Job(),
            crew = storm.Sometimes(storm.Crew(), 0.7),
            cause = storm.Sometimes("tree", 0.3),
            materials = storm.Chance(0.2) ? new[] { new { item = "pole", quantity = 2 } } : null,
        }),
        ["repair.blocked"] = (14, storm => new
        {
            component = storm.Job(),
            reason = storm.Reason(),
            until = storm.Chance(0.4) ? storm.Soon() : (DateTimeOffset?)null,
        }),
        ["repair.unblocked"] = (10, storm => new { component = storm.Job() }),
        ["assignment.accepted"] = (10, storm => storm.Assignment()),
        ["assignment.declined"] = (20, storm => storm.Assignment()),
        ["assignment.pinned"] = (30, storm => storm.Assignment()),
        ["assignment.unpinned"] = (10, storm => new { crew = storm.Crew() }),
        ["crew.available"] = (26, storm => storm.Chance(0.25) ? storm.Visit() : storm.Duty()),
        ["crew.unavailable"] = (20, storm => storm.Flagged(storm.Duty(), "removed")),
        ["crew.located"] = (15, storm => storm.At(storm.OneOf(0, 12, 29), 5, new { crew = storm.Crew() })),
        ["generator.connected"] = (5, storm => new { component = storm.Part(), hours = storm.OneOf<int?>(null, 0, 2) }),
        ["generator.removed"] = (2, storm => new { component = storm.Part() }),
        ["estimate.set"] = (8, storm => storm.Promise()),
        ["estimates.withheld"] = (3, storm => new { withheld = storm.Chance(0.5) }),
        ["switch.operated"] = (15, storm => new
        {
            component = storm.Part(),
            open = storm.Chance(0.5),
            crew = storm.Sometimes(storm.Crew(), 0.3),
        }),
        ["switch.blocked"] = (4, storm => storm.Tag()),
        ["switch.unblocked"] = (4, storm => storm.Flagged(storm.Tag(), "only_this")),
        ["device.tripped"] = (5, storm => new { component = storm.Part() }),
        ["patrol.completed"] = (5, storm => new { component = storm.Part() }),
        ["power.lost"] = (8, storm => storm.Customer()),
        ["power.confirmed"] = (4, storm => storm.Customer()),
        ["power.batch"] = (3, storm => new { reports = storm.Batch() }),
        ["crew.clear"] = (10, storm => new { crew = storm.Crew(), component = storm.Sometimes(storm.Job(), 0.5) }),
        ["road.closed"] = (8, storm => storm.Road()),
        ["road.opened"] = (3, storm => storm.Flagged(storm.Road(), "only_this")),
    };

    private static readonly string[] Types =
    [
        .. Generators.SelectMany(type => Enumerable.Repeat(type.Key, type.Value.Weight)),
    ];

    private readonly Random random = new(seed);
    private int sent;
    private bool hasSwitches;
    private bool hasNeeds;
    private bool hasRoads;

    public bool Chance(double share) => random.NextDouble() < share;

    public T OneOf<T>(params T[] values) => values[random.Next(values.Length)];

    public T[] Shuffled<T>(IEnumerable<T> values)
    {
        var shuffled = values.ToArray();
        random.Shuffle(shuffled);
        return shuffled;
    }

    public Case NextCase()
    {
        hasRoads = Chance(0.3);
        return Story.CaseOf(CaseData()).WithRoads(hasRoads ? Streets.Random(random, side: 7, blockKm: 4) : null);
    }

    /// <summary>
    /// Times drift forward, but each may be hours early or late, a few are far off, and some tie or are missing.
    /// </summary>
    public Report NextReport()
    {
        var type = OneOf(Types);
        double? hour = (++sent / 2) + OneOf(0, 0, 0, 0.25, -1, -3, -12, 2, Chance(0.05) ? OneOf(-900, 900) : 0);
        return Story.ReportOf($"e{sent}", Chance(0.05) ? null : hour, type, Generators[type].Fields(this));
    }

    private object CaseData()
    {
        var isPaperModel = Chance(0.25);
        var parts = Chance(0.8) ? Parts : 0;
        hasSwitches = Chance(0.4);
        hasNeeds = Chance(0.25);
        return new
        {
            settings = new
            {
                clock = OneOf("event", "event", "wall"),
                start = Chance(0.8) ? Story.Start : (DateTimeOffset?)null,
                preemption = isPaperModel || Chance(0.5),
                travel_kmh = isPaperModel ? 0 : OneOf(0, 40, 40),
                repair_times = isPaperModel ? "exponential" : OneOf("exponential", "lognormal", "fixed"),
                objective = OneOf("outage", "threshold", "benefit"),
                threshold = OneOf(0, 0.8, 0.8, 1),
                time_zone = OneOf(null, "America/Chicago"),
                handover = Chance(0.8),
                overtime_hours = OneOf(0, 0, 3),
                rest = !isPaperModel && Chance(0.25) ? Rest() : null,
                hidden_damage = Chance(0.2) ? HiddenDamage() : null,
            },
            meters = Meters(0, parts),
            components = Enumerable.Range(0, parts).Select(Component).ToList(),
            damage = Enumerable
                .Range(0, parts)
                .Where(_ => Chance(0.4))
                .Select(number => new { component = $"N{number}", state = "minor" })
                .ToList(),
            crews = Enumerable.Range(0, random.Next(4)).Select(number => Profile(number, isPaperModel)).ToList(),
        };
    }

    /// <summary>Some are islands, some second sources, some open, and some close a loop.</summary>
    private Dictionary<string, object?> Component(int number) =>
        At(random.Next(30), random.Next(30), new
        {
            id = $"N{number}",
            source = number == 0 || Chance(0.05),
            connects_to = Enumerable
                .Range(0, number == 0 ? 0 : OneOf(0, 1, 1, 1, 1, 2))
                .Select(_ => $"N{random.Next(number)}"),
            open = number > 0 && Chance(hasSwitches ? 0.15 : 0.05),
            @switch = hasSwitches ? OneOf(null, "manual", "remote") : null,
            protection = hasSwitches && Chance(0.1),
            kw = OneOf(0, 100, 3000),
            kv = 10,
            r_ohm = OneOf(0, 1, 5),
            rating_kva = OneOf(0, 2000),
            length_km = OneOf<double?>(null, null, 0, 3),
            damage_chance = OneOf<double?>(null, null, null, 0, 0.3, 1),
            customers = OneOf(0, 1, 10, 500),
            priority = OneOf(0, 1, 1, 1, 10),
            area = OneOf(null, "North", "South"),
            needs = hasNeeds && Chance(0.3) ? $"N{(number + random.Next(1, Parts - 1)) % Parts}" : null,
            backup_hours = hasNeeds ? OneOf(0, 0, 3) : 0,
        });

    private Dictionary<string, object?> Profile(int number, bool isAlike)
    {
        var hasShift = !isAlike && Chance(0.4);
        return At(0, 0, new
        {
            id = $"C{number}",
            skills = isAlike ? null : Skills(),
            shift_start = hasShift ? $"{random.Next(24)}:00" : null,
            shift_hours = hasShift ? OneOf(0.25, 8, 12, 24) : (double?)null,
            available_from = !isAlike && Chance(0.1) ? Story.Start.AddHours(6) : (DateTimeOffset?)null,
            available_until = !isAlike && Chance(0.1) ? Story.Start.AddHours(20) : (DateTimeOffset?)null,
        });
    }

    /// <summary>Some of the time.</summary>
    private JsonObject Flagged(object fields, string flag) =>
        JsonSerializer.SerializeToNode(fields)!.AsObject().WithFlag(flag, Chance(0.3));

    private object HiddenDamage() =>
        new
        {
            per_km = OneOf(0, 0.01, 0.2),
            report_share = OneOf(0.05, 0.5, 1),
            report_minutes = OneOf(0, 30),
            false_report_chance = OneOf(0, 0.001),
        };

    private List<object> Meters(int first, int count) =>
        [
            .. Enumerable
                .Range(first, count)
                .Where(_ => Chance(0.5))
                .Select(number => new { meter = $"M{number}", component = $"N{number}" }),
        ];

    private Dictionary<string, object?> Customer()
    {
        var meter = Sometimes($"M{random.Next(Parts + 2)}", 0.7);
        return new() { ["component"] = meter is null || Chance(0.6) ? Part() : null, ["meter"] = meter };
    }

    private List<Dictionary<string, object?>> Batch() =>
        [.. Enumerable.Range(0, random.Next(30)).Select(_ => new Dictionary<string, object?>(Customer())
        {
            ["power"] = Chance(0.2),
            ["time"] = Chance(0.5) ? Story.Start.AddHours((sent / 2) - random.Next(3)) : null,
        })];

    private object Rest() => new { after_hours = OneOf(2, 16), hours = OneOf(0.25, 8, 30) };

    /// <summary>Some have passed.</summary>
    private DateTimeOffset Soon() => Story.Start.AddHours((sent / 2) + OneOf(-1, 0.5, 3, 3, 20));

    private Dictionary<string, object?> Promise()
    {
        var all = new Dictionary<string, object?> { ["back_by"] = Chance(0.8) ? Soon() : null };
        var (name, value) = OneOf(("component", Job()), ("area", OneOf("north", "South", "Mars")), ("area", null));
        all[name] = value;
        return all;
    }

    private object Tag() => new { component = Part(), reason = Reason(), crew = Sometimes(Crew(), 0.6) };

    private object CaseAmendment() =>
        new
        {
            settings = OneOf<object?>(
                null,
                new { travel_kmh = OneOf(0, 40), repair_times = OneOf("exponential", "fixed") },
                new { handover = Chance(0.5), preemption = Chance(0.5) },
                new { skills = new { ticket = "line" }, repair_hours = new { distribution = new { minor = 2 } } },
                new { clock = OneOf("event", "wall"), start = Story.Start.AddHours(random.Next(-5, 5)) },
                new { road_kmh = OneOf<object>(5, new { service = 90 }) },
                new { hidden_damage = HiddenDamage() },
                new { rest = Rest() },
                new { sigma = 9 }
            ),
            meters = Meters(random.Next(Parts), random.Next(2)),
            components = Enumerable
                .Range(0, random.Next(3))
                .Select(_ => random.Next(Parts + 2))
                .Distinct()
                .Select(Component)
                .ToList(),
            crews = Enumerable.Range(0, random.Next(2)).Select(_ => Profile(random.Next(5), isAlike: false)).ToList(),
        };

    /// <summary>A few of the fields of a ticket or of damage.</summary>
    private Dictionary<string, object?> Amendment()
    {
        var all = WithDetails(Chance(0.7) ? Ticket() : Damage());
        return all.Where(field =>
                field.Key == "component"
                || field.Key.EndsWith("km", StringComparison.Ordinal)
                || field.Key is "lat" or "lon"
                || Chance(0.4)
            )
            .ToDictionary();
    }

    /// <summary>Links may name unknown jobs, close circles or be cleared.</summary>
    private Dictionary<string, object?> WithDetails(object fields)
    {
        var all = JsonSerializer.SerializeToElement(fields).Deserialize<Dictionary<string, object?>>()!;
        (string Name, object? Value)[] details =
        [
            ("after", OneOf<object?>(null, Job(), Job(), new[] { Job(), Job() })),
            ("crews_needed", OneOf<object?>(null, 1, 2, 2, 2, 3, 9, false)),
            ("parent", Sometimes(Job(), 0.9)),
            ("at", Sometimes(Part(), 0.9)),
            ("wire_down", OneOf<object?>(null, true, true, false)),
            ("not_before", Chance(0.8) ? Soon() : null),
            ("area", Sometimes("North", 0.9)),
            ("cause", Sometimes("wind", 0.9)),
            ("note", Sometimes(Reason(), 0.9)),
        ];
        return all.Concat(
                details.Where(_ => Chance(0.2)).Select(detail => KeyValuePair.Create(detail.Name, detail.Value))
            )
            .ToDictionary();
    }

    private object Damage() =>
        new
        {
            component = Part(),
            state = OneOf("none", "minor", "moderate", "complete"),
            repair_hours = Chance(0.5) ? Hours() : (double?)null,
            skill = Skill(),
            urgent = Chance(0.15),
        };

    private Dictionary<string, object?> Ticket() =>
        WithPlace(
            new
            {
                component = Chance(0.95) ? $"T{random.Next(4)}" : Part(),
                customers = OneOf(0, 0.5, 7, 300, Chance(0.1) ? 1e9 : 1),
                priority = OneOf(0, 1, 1, 1, 10),
                repair_hours = Chance(0.5) ? Hours() : (double?)null,
                skill = Skill(),
                urgent = Chance(0.15),
            }
        );

    private Dictionary<string, object?> Duty() =>
        WithPlace(
            Chance(0.8)
                ? new { crew = Crew(), skills = Skills(), vehicle = Sometimes("V1", 0.1) }
                : new
                {
                    crew = Crew(),
                    shift_start = $"{random.Next(24)}:00",
                    shift_hours = OneOf(1, 8, 12, 23.5),
                    overtime_hours = OneOf(0, 2, 24),
                }
        );

    private Dictionary<string, object?> Visit() =>
        WithPlace(
            new
            {
                crew = Crew(),
                available_from = Chance(0.6) ? Soon() : (DateTimeOffset?)null,
                available_until = Chance(0.6) ? Soon() : (DateTimeOffset?)null,
                company = Sometimes("Aid", 0.5),
                hourly_cost = OneOf<double?>(null, 0, 400),
            }
        );

    private object Assignment() =>
        new
        {
            crew = Crew(),
            component = Job(),
            reason = Sometimes(Reason(), 0.3),
            until = Chance(0.2) ? Story.Start.AddHours(random.Next(30)) : (DateTimeOffset?)null,
        };

    /// <summary>A place may be missing, far off, or of the other kind than the case's.</summary>
    private Dictionary<string, object?> WithPlace(object fields)
    {
        if (Chance(0.6))
        {
            return At(Chance(0.02) ? 15_000 : random.Next(30), random.Next(30), fields);
        }

        var all = JsonSerializer.SerializeToElement(fields).Deserialize<Dictionary<string, object?>>()!;
        if (Chance(0.2))
        {
            all["lat"] = OneOf(0, 37);
            all["lon"] = OneOf(0, -122, 122);
        }

        return all;
    }

    /// <summary>On the plane, or where there are roads on the globe.</summary>
    private Dictionary<string, object?> At(double eastKm, double northKm, object fields)
    {
        var all = JsonSerializer.SerializeToElement(fields).Deserialize<Dictionary<string, object?>>()!;
        all[hasRoads ? "lon" : "x_km"] = hasRoads ? Streets.At(eastKm, northKm).Lon : eastKm;
        all[hasRoads ? "lat" : "y_km"] = hasRoads ? Streets.At(eastKm, northKm).Lat : northKm;
        return all;
    }

    private object Road()
    {
        var place = Streets.At(OneOf(0, 10, 10, 20), OneOf(0, 10, 10, 20));
        return Chance(0.4)
            ? new { way = random.Next(80), reason = Reason() }
            : new { lat = place.Lat, lon = place.Lon, radius_m = OneOf(0, 2000, 6000) };
    }

    private string Part() => Chance(0.95) ? $"N{random.Next(Parts)}" : "nowhere";

    private string Job() => Chance(0.4) ? Part() : $"T{random.Next(5)}";

    private string Crew() => $"C{random.Next(5)}";

    private string? Skill() => OneOf(null, null, "line", "cable", "diving");

    private string[]? Skills() => OneOf<string[]?>(null, null, [], ["line"], ["cable"], ["line", "cable"], ["guard"]);

    private double Hours() => OneOf(0, 0.5, 3, 40, Chance(0.1) ? 1e5 : 1);

    private string Reason() => Chance(0.1) ? new string('w', 3000) : "flood";

    private string? Sometimes(string value, double share) => Chance(share) ? value : null;
}
