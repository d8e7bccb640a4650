using System.Text;
using System.Text.Json;
using Recovery.Rollout;

namespace Recovery.Benchmarks;

/// <summary>
/// 500,000 components on 500 feeders, with a million meters and 500 crews. Each span of a trunk has a fused lateral of
/// four spans, each with a transformer for five meters. Every meter sends one message: that it is out, or has power.
/// </summary>
internal sealed class GreatStorm
{
    private const int Feeders = 500;
    private const int Laterals = 100;
    private const int Spans = 4;
    private const int MetersAtLoad = 5;
    private const int TrunkSpansInZone = 25;
    private const double SpanKm = 0.2;
    private const double PerKm = 0.05;

    private static readonly DateTimeOffset Start = new(2030, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly StringBuilder components = new("id,connects_to,source,protection,customers,length_km,x_km,y_km\n");
    private readonly StringBuilder meters = new("meter,component\n");
    private readonly StringBuilder crews = new("id,x_km,y_km\n");
    private readonly List<(string Meter, bool IsOut)> reports = [];
    private readonly Dice dice = new(1);

    public GreatStorm()
    {
        for (var feeder = 0; feeder < Feeders; feeder++)
        {
            AddFeeder(feeder);
        }
    }

    public int Messages => reports.Count;

    public int MetersOut => reports.Count(report => report.IsOut);

    public Dictionary<string, string> Files =>
        new()
        {
            ["case.json"] = JsonSerializer.Serialize(
                new
                {
                    clock = "event",
                    start = Start,
                    repair_hours = new { distribution = 3 },
                    hidden_damage = new { per_km = PerKm, report_share = 0.9, report_minutes = 5 },
                }
            ),
            ["components.csv"] = components.ToString(),
            ["meters.csv"] = meters.ToString(),
            ["crews.csv"] = crews.ToString(),
        };

    /// <summary>In a random order over half an hour, each an event of its own.</summary>
    public List<byte[]> Requests(int eventsInEach)
    {
        var shuffled = reports.ToArray();
        new Dice(2).Shuffle<(string, bool)>(shuffled, shuffled.Length);
        var events = shuffled.Select((report, number) => new
        {
            id = $"e{number}",
            type = report.IsOut ? "power.lost" : "power.confirmed",
            time = Start.AddSeconds(1 + (1800L * number / shuffled.Length)),
            meter = report.Meter,
        });
        return [.. events.Chunk(eventsInEach).Select(some => JsonSerializer.SerializeToUtf8Bytes(some))];
    }

    private void AddFeeder(int feeder)
    {
        var west = feeder % 10 * Laterals * SpanKm;
        var y = (double)(feeder / 10);
        var last = $"S{feeder}";
        var isOut = false;
        components.Append(null, $"{last},,true,,,0,{west},{y}\n");
        crews.Append(null, $"C{feeder},{west},{y}\n");
        for (var lateral = 0; lateral < Laterals; lateral++)
        {
            var x = west + (lateral * SpanKm);
            var trunk = $"T{feeder}-{lateral}";
            var protection = lateral % TrunkSpansInZone == 0 ? "recloser" : "";
            isOut |= protection != "" && IsDamaged(trunk, TrunkSpansInZone);
            components.Append(null, $"{trunk},{last},,{protection},,{SpanKm},{x:0.0},{y}\n");
            AddLateral($"{feeder}-{lateral}", trunk, x, y, isOut);
            last = trunk;
        }
    }

    private void AddLateral(string name, string trunk, double x, double y, bool isTrunkOut)
    {
        var last = $"F{name}";
        var isOut = isTrunkOut || IsDamaged(last, Spans);
        components.Append(null, $"{last},{trunk},,fuse,,0,{x:0.0},{y}\n");
        for (var span = 0; span < Spans; span++)
        {
            var line = $"P{name}-{span}";
            var load = $"L{name}-{span}";
            components.Append(null, $"{line},{last},,,,{SpanKm},{x:0.0},{y + (span * SpanKm):0.0}\n");
            components.Append(null, $"{load},{line},,,{MetersAtLoad},0,{x:0.0},{y + (span * SpanKm):0.0}\n");
            for (var count = 0; count < MetersAtLoad; count++)
            {
                reports.Add(($"M{reports.Count}", isOut));
                meters.Append(null, $"{reports[^1].Meter},{load}\n");
            }

            last = line;
        }
    }

    private bool IsDamaged(string zone, int spans) =>
        dice.For(zone).NextShare() < 1 - Math.Exp(-PerKm * spans * SpanKm);
}
