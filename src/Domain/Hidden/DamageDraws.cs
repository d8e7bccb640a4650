namespace Recovery.Domain;

/// <summary>Draws hidden damage from the belief, one future after another. A seed fixes them all.</summary>
internal sealed class DamageDraws(DamageBelief belief, int seed)
{
    /// <summary>Zones that are less likely to be damaged are taken to be sound.</summary>
    private const double Negligible = 1e-7;

    private readonly Random random = new(seed);
    private readonly List<(Stretch Stretch, double Faults)>?[] stretches = new List<(Stretch, double)>?[
        belief.Tree.Count
    ];

    private readonly bool[] hasPower = new bool[belief.Tree.Count];
    private readonly bool[] isBehindDamage = new bool[belief.Tree.Count];
    private int future;

    /// <summary>Of the last future, for each zone of <see cref="Network.Zones"/>.</summary>
    public int[] Faults { get; } = new int[belief.Network.Zones.Count];

    /// <summary>Of the last future: those who would have no power even with all known damage repaired.</summary>
    public double CustomersOut { get; private set; }

    public void Next()
    {
        var tree = belief.Tree;
        var chances = belief.Chances[future++ % belief.Chances.Length];
        Array.Clear(Faults);
        CustomersOut = 0;
        for (var zone = 0; zone < tree.Count; zone++)
        {
            var parent = tree.ParentOf(zone);
            var isFed = belief.Evidence.Causes[zone] != KnownCause.Explained && (parent < 0 || hasPower[parent]);
            var chance = isFed ? chances.IfFed[zone] : chances.IfDark[zone];
            var isDamaged = chance > Negligible && random.NextDouble() < chance;
            hasPower[zone] = isFed && !isDamaged;
            isBehindDamage[zone] = isDamaged || (parent >= 0 && isBehindDamage[parent]);
            CustomersOut += isBehindDamage[zone] ? tree.Customers[zone] : 0;
            if (isDamaged)
            {
                PlaceFaults(zone, chances.Severity);
            }
        }
    }

    /// <summary>Given that the zone has one at least. A stretch's spans are taken to be alike.</summary>
    private void PlaceFaults(int zone, double severity)
    {
        var open = stretches[zone] ??= belief.OpenStretchesOf(zone);
        var faultsLeft = severity * open.Sum(each => each.Faults);
        var hasOne = false;
        foreach (var (stretch, faults) in open)
        {
            var ofSpan = severity * faults / Math.Max(1, stretch.Spans);
            var spans = Math.Max(1, stretch.Spans);
            while (true)
            {
                // The line up to the next fault, in expected faults. The first is drawn from within what is left.
                var within = hasOne ? 1 : 1 - Math.Exp(-faultsLeft);
                var gap = -Math.Log(1 - (within * random.NextDouble()));
                var passed = ofSpan > 0 ? Math.Floor(gap / ofSpan) : (hasOne ? spans : 0);
                if (passed >= spans)
                {
                    faultsLeft -= spans * ofSpan;
                    break;
                }

                Faults[stretch.Patrol]++;
                hasOne = true;
                spans -= (int)passed + 1;
            }
        }
    }
}
