using Recovery.Domain;
using Recovery.Grid;
using Recovery.Rollout;

namespace Recovery.Scenarios;

/// <summary>
/// Six made-up feeders of 12.47 kV. Three run east from one substation and meet three from another, at remote ties.
/// Manual ties join neighbours. Each has a breaker, a recloser, two manual switches, and a fused lateral at every pole.
/// A trunk can carry about one and a half feeders, so limits matter.
/// </summary>
internal sealed class SyntheticFeeders
{
    private const int Poles = 12;
    private const int RecloserPole = 6;
    private const double SpanKm = 0.7;
    private const double LateralSpanKm = 0.45;
    private const double RowKm = 3.6;
    private const double KwOfCustomer = 3.5;
    private const double KvarOfCustomer = 1.1;

    private static readonly int[] SwitchPoles = [3, 9];
    private static readonly int[] TiePoles = [5, 11];
    private static readonly Equipment Manual = new() { Switch = SwitchKind.Manual };
    private static readonly Equipment Recloser = new() { Switch = SwitchKind.Remote, IsProtective = true };

    private readonly List<Component> components = [];
    private readonly Dictionary<(string Feeder, int Number), Component> poles = [];

    public SyntheticFeeders()
    {
        AddSubstation("West", -1, ["A", "B", "C"]);
        AddSubstation("East", 1, ["D", "E", "F"]);
        foreach (var pair in (string[])["AD", "BE", "CF"])
        {
            AddTie(pair, Poles, SwitchKind.Remote);
        }

        foreach (var pair in (string[])["AB", "BC", "DE", "EF"])
        {
            Array.ForEach(TiePoles, pole => AddTie(pair, pole, SwitchKind.Manual));
        }

        Network = new Network(components);
    }

    public static Place Depot { get; } = Place.OnPlane(-4, -1.8);

    public Network Network { get; }

    /// <summary>Each span that a storm can bring down, and the tree beside it.</summary>
    public List<(ComponentId Span, ComponentId Tree, bool IsTrunk)> Spans { get; } = [];

    /// <param name="side">-1 for the west, and 1 for the east.</param>
    private void AddSubstation(string name, int side, string[] feeders)
    {
        var place = Place.OnPlane(side * (Poles + 1.5) * SpanKm, 0);
        var transformer = new Equipment
        {
            Kv = 12.47,
            ROhm = 0.02,
            XOhm = 0.3,
            RatingKva = 16_000,
            VoltagePu = 1.04,
        };
        var substation = Add(
            new Component(new ComponentId(name))
            {
                Kind = Kinds.Substation,
                IsSource = true,
                Place = place,
                Equipment = transformer,
            }
        );
        foreach (var (row, feeder) in feeders.Index())
        {
            var y = (1 - row) * RowKm;
            Place At(double pole) => Place.OnPlane(Math.Round(side * (Poles + 0.5 - pole) * SpanKm, 3), y);

            var last = Add($"{feeder}-breaker", substation, At(0), Recloser);
            for (var pole = 1; pole <= Poles; pole++)
            {
                last = AddSpan($"{feeder}{pole}", last, At(pole - 0.5), Trunk(SpanKm), isTrunk: true);
                last = Add(
                    new Component(new ComponentId($"{feeder}{pole}-pole"))
                    {
                        Kind = Kinds.Bus,
                        ConnectsTo = [last.Id],
                        Place = At(pole),
                    }
                );
                poles[(feeder, pole)] = last;
                AddLateral($"{feeder}{pole}", last, pole);
                last = pole == RecloserPole ? Add($"{feeder}-recloser", last, At(pole + 0.15), Recloser) : last;
                last = SwitchPoles.Contains(pole) ? Add($"{feeder}{pole}-switch", last, At(pole + 0.15), Manual) : last;
            }
        }
    }

    private void AddLateral(string name, Component pole, int number)
    {
        var dice = new Dice(0).For(name);
        var phase = (Phases)(1 << (number % 3));
        var direction = number % 2 == 0 ? 1 : -1;
        Place At(double spans) =>
            Place.OnPlane(
                pole.Place!.XKm!.Value + (0.05 * spans),
                Math.Round(pole.Place.YKm!.Value + (direction * spans * LateralSpanKm), 3)
            );

        // One phase with a thin wire, as its balanced equivalent.
        var wire = new Equipment
        {
            ROhm = 3 * LateralSpanKm,
            XOhm = 2 * LateralSpanKm,
            RatingKva = 1000,
            Phases = phase,
        };
        var last = Add($"{name}-fuse", pole, At(0.2), new Equipment { IsProtective = true, Phases = phase });
        foreach (var letter in "abc"[..(2 + dice.NextBelow(2))])
        {
            var spans = letter - 'a' + 1;
            var customers = 15 + dice.NextBelow(36);
            last = AddSpan($"{name}{letter}", last, At(spans - 0.4), wire, isTrunk: false);
            last = Add(
                new Component(new ComponentId($"{name}{letter}-homes"))
                {
                    Kind = Kinds.Load,
                    ConnectsTo = [last.Id],
                    Customers = customers,
                    Place = At(spans),
                    Equipment = new Equipment
                    {
                        Kw = KwOfCustomer * customers,
                        Kvar = Math.Round(KvarOfCustomer * customers, 1),
                    },
                }
            );
        }
    }

    private void AddTie(string pair, int pole, SwitchKind kind)
    {
        var one = poles[(pair[..1], pole)];
        var other = poles[(pair[1..], pole)];
        var line = Trunk(Place.KmBetween(one.Place, other.Place)) with { Switch = kind };
        var id = new ComponentId($"tie-{pair}{(kind == SwitchKind.Manual ? $"{pole}" : "")}");
        var middle = one.Place!.Toward(other.Place!, 0.5);
        var place = kind == SwitchKind.Manual ? Place.OnPlane(middle.XKm!.Value - 0.25, middle.YKm!.Value) : middle;
        Add(
            new Component(id)
            {
                ConnectsTo = [one.Id, other.Id],
                IsOpen = true,
                Place = place,
                Equipment = line,
            }
        );
    }

    private Component AddSpan(string name, Component from, Place place, Equipment wire, bool isTrunk)
    {
        var span = Add(name, from, place, wire);
        Spans.Add((span.Id, Add($"{name}-tree", span, place, Equipment.None).Id, isTrunk));
        return span;
    }

    private static Equipment Trunk(double km) =>
        new()
        {
            ROhm = Math.Round(0.19 * km, 3),
            XOhm = Math.Round(0.39 * km, 3),
            RatingKva = 6000,
        };

    private Component Add(string name, Component from, Place place, Equipment equipment) =>
        Add(
            new Component(new ComponentId(name))
            {
                ConnectsTo = [from.Id],
                Place = place,
                Equipment = equipment,
            }
        );

    private Component Add(Component component)
    {
        components.Add(component);
        return component;
    }
}
