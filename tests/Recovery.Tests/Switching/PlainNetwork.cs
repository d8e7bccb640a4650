using System.Numerics;

namespace Recovery.Tests;

/// <summary>A row of components.csv, by its column names.</summary>
internal sealed record PlainPart(string Id, params string[] ConnectsTo)
{
    public bool Source { get; init; }
    public bool Open { get; init; }
    public string? Switch { get; init; }
    public bool Protection { get; init; }
    public double Customers { get; init; }
    public double Kw { get; init; }
    public double Kvar { get; init; }
    public double Kv { get; init; } = 10;
    public double ROhm { get; init; }
    public double XOhm { get; init; }
    public double? RatingKva { get; init; }
    public string Phases { get; init; } = "ABC";
    public double XKm { get; init; }
    public double YKm { get; init; }
}

/// <summary>
/// Who has power and what may be switched, worked out the slow way with none of the product's code. Its load flow is of
/// another kind too: it iterates on complex currents and voltages.
/// </summary>
internal sealed class PlainNetwork
{
    private const double MinVoltage = 0.9;

    /// <summary>What the product documents for figures that the normal state already breaks, and a rounding.</summary>
    private const double Slack = 1.01e-4;

    private readonly Dictionary<string, PlainPart> parts;
    private readonly ILookup<string, string> links;
    private readonly HashSet<string> normallyOpen;
    private readonly Dictionary<string, (double Voltage, double Kva)> normal;

    public PlainNetwork(IEnumerable<PlainPart> rows, IEnumerable<string> damaged)
    {
        parts = rows.ToDictionary(part => part.Id);
        links = parts
            .Values.SelectMany(part =>
                part.ConnectsTo.SelectMany(other => new[] { (part.Id, other), (other, part.Id) })
            )
            .Distinct()
            .ToLookup(link => link.Item1, link => link.Item2);
        normallyOpen = [.. parts.Values.Where(part => part.Open).Select(part => part.Id)];
        Open = [.. normallyOpen];
        Damaged = [.. damaged];
        normal = Flow(Live(Open, [])) ?? [];
    }

    public HashSet<string> Open { get; }

    public HashSet<string> Damaged { get; }

    public HashSet<string> Blocked { get; } = [];

    public bool IsNormal => Open.SetEquals(normallyOpen);

    private IEnumerable<string> Sources => parts.Values.Where(part => part.Source).Select(part => part.Id);

    public HashSet<string> Live(HashSet<string> open, HashSet<string> damaged)
    {
        var hasProtection = parts.Values.Any(part => part.Protection);
        bool Clears(string id) => hasProtection ? parts[id].Protection : parts[id].Switch is not null;
        var zones = Reach(damaged.Where(id => parts[id] is { Switch: null, Protection: false }), id =>
            !open.Contains(id) && !Clears(id)
        );
        return Reach(Sources, id => !open.Contains(id) && !damaged.Contains(id) && !zones.Contains(id));
    }

    public double CustomersIn(IEnumerable<string> ids) => ids.Sum(id => parts[id].Customers);

    /// <summary>The voltage and the flow of each live part that is radial; null if they do not converge.</summary>
    public Dictionary<string, (double Voltage, double Kva)>? Flow(HashSet<string> live)
    {
        var results = new Dictionary<string, (double, double)>();
        foreach (var tree in Trees(live))
        {
            var volts = tree.ToDictionary(node => node.Id, _ => Complex.One);
            var amps = new Dictionary<string, Complex>();
            var change = 1.0;
            for (var round = 0; round < 500 && change > 1e-11; round++)
            {
                amps = tree.ToDictionary(
                    node => node.Id,
                    node =>
                        Complex.Conjugate(new Complex(parts[node.Id].Kw, parts[node.Id].Kvar) / 1000 / volts[node.Id])
                );
                Enumerable.Reverse(tree[1..]).ToList().ForEach(node => amps[node.From] += amps[node.Id]);
                change = 0;
                foreach (var (id, from) in tree[1..])
                {
                    var next =
                        volts[from]
                        - (amps[id] * new Complex(parts[id].ROhm, parts[id].XOhm) / Math.Pow(parts[id].Kv, 2));
                    change = Math.Max(change, (next - volts[id]).Magnitude);
                    volts[id] = next;
                }
            }

            if (!(change <= 1e-11))
            {
                return null;
            }

            tree.ForEach(node =>
                results[node.Id] = (
                    volts[node.Id].Magnitude,
                    1000 * amps[node.Id].Magnitude * volts[node.From].Magnitude
                )
            );
        }

        return results;
    }

    /// <summary>Moves a switch, and fails if that was not safe, now or after any of these repairs.</summary>
    public void Operate(string id, bool open, bool isChecked, IEnumerable<HashSet<string>> laterDamage)
    {
        Assert.True(parts[id].Switch is not null && !Blocked.Contains(id), $"{id} may not be moved");
        var before = Live(Open, Damaged);
        Assert.True(open ? Open.Add(id) : Open.Remove(id), $"{id} stands so already");
        if (!open)
        {
            // Only a fuse that faces its normal way may stand between the closing and a fault.
            var ways = Trees(Live(normallyOpen, [])).SelectMany(tree => tree).ToDictionary();
            var seen = new HashSet<string> { id };
            for (var frontier = new Stack<string>([id]); frontier.TryPop(out var here);)
            {
                Assert.False(Damaged.Contains(here), $"{id} is closed onto {here}");
                bool IsGuard(string next) =>
                    parts[next] is { Protection: true, Switch: null } && ways.GetValueOrDefault(next, here) == here;
                links[here]
                    .Where(next => !Open.Contains(next) && !before.Contains(next) && !IsGuard(next) && seen.Add(next))
                    .ToList()
                    .ForEach(frontier.Push);
            }
        }

        Assert.All(normallyOpen.Except(Open), tie => Assert.False(ClosesLoop(tie), $"{tie} closes a loop after {id}"));
        // What is meshed, normally or once all is repaired, goes unchecked.
        HashSet<string> Meshed(HashSet<string> live) =>
            [.. live.Except(Trees(live).SelectMany(tree => tree).Select(node => node.Id))];
        var meshed = Meshed(Live(Open, [])).Union(Meshed(Live(normallyOpen, []))).ToHashSet();
        Assert.False(
            isChecked && !open && Reach([id], Live(Open, []).Contains).Overlaps(meshed.Intersect(Sources)),
            $"{id} is called checked"
        );
        foreach (var damage in laterDamage.Append(Damaged).Append([]))
        {
            var live = Live(Open, damage);
            Assert.Null(Breach([.. live.Except(Reach(meshed.Intersect(Sources), live.Contains))], meshed));
        }
    }

    private string? Breach(HashSet<string> live, HashSet<string> meshed)
    {
        // Where the normal state does not converge, any part of it is no worse.
        if (normal.Count == 0 && !live.Overlaps(normallyOpen))
        {
            return null;
        }

        if (Flow(live) is not { } flow)
        {
            return "The load flow does not converge.";
        }

        foreach (var (id, (voltage, kva)) in flow.Where(part => Damaged.Count > 0 || !meshed.Contains(part.Key)))
        {
            var usual = normal.GetValueOrDefault(id, (1, 0));
            if (
                voltage < Math.Min(MinVoltage - 1e-7, usual.Voltage * (1 - Slack))
                || kva > Math.Max(parts[id].RatingKva + 1e-3 ?? 1e9, usual.Kva * (1 + Slack))
            )
            {
                return
                    normal.Count == 0
                    && !Trees(live)
                        .Any(tree =>
                            tree.Exists(node => node.Id == id) && tree.Exists(node => normallyOpen.Contains(node.Id))
                        )
                    ? null
                    : $"{id} is at {voltage} pu and {kva} kVA.";
            }
        }

        var needs = PhasesIn(Live(normallyOpen, []));
        return PhasesIn(live)
            .Where(has => needs.GetValueOrDefault(has.Key, "").Except(has.Value).Any())
            .Select(has => $"{has.Key} lacks a phase.")
            .FirstOrDefault();
    }

    private Dictionary<string, string> PhasesIn(HashSet<string> live)
    {
        var phases = new Dictionary<string, string>();
        foreach (var (id, from) in Trees(live).SelectMany(tree => tree))
        {
            phases[id] = string.Concat(parts[id].Phases.Intersect(phases.GetValueOrDefault(from, "ABC")));
        }

        return phases;
    }

    private bool ClosesLoop(string tie)
    {
        var sides = links[tie]
            .Where(id => !Open.Contains(id))
            .Select(side => Reach([side], id => id != tie && !Open.Contains(id)))
            .ToList();
        return sides.Count(side => side.Overlaps(Sources)) > 1
            || sides.Sum(side => side.Count) > sides.SelectMany(side => side).Distinct().Count();
    }

    /// <summary>What each source feeds, each part with its supplier. Meshed ones are left out.</summary>
    private IEnumerable<List<(string Id, string From)>> Trees(HashSet<string> live)
    {
        foreach (var source in Sources.Where(live.Contains))
        {
            var island = Reach([source], live.Contains);
            if (
                island.Sum(id => links[id].Count(island.Contains)) == 2 * (island.Count - 1)
                && Sources.Count(island.Contains) == 1
            )
            {
                List<(string Id, string From)> tree = [(source, source)];
                for (var place = 0; place < tree.Count; place++)
                {
                    var (id, from) = tree[place];
                    tree.AddRange(
                        links[id].Where(next => next != from && live.Contains(next)).Select(next => (next, id))
                    );
                }

                yield return tree;
            }
        }
    }

    private HashSet<string> Reach(IEnumerable<string> from, Func<string, bool> passes)
    {
        var seen = from.Where(passes).ToHashSet();
        for (var frontier = new Stack<string>(seen); frontier.TryPop(out var id);)
        {
            links[id].Where(next => passes(next) && seen.Add(next)).ToList().ForEach(frontier.Push);
        }

        return seen;
    }
}
