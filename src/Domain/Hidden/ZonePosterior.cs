namespace Recovery.Domain;

/// <summary>
/// The exact chances of hidden damage on the tree of zones, for one severity and one report share. One pass gathers the
/// evidence towards the sources, and one hands the chances back. Likelihoods are logarithms, over that of the same
/// reports with power everywhere, so a thousand reports do not underflow.
/// </summary>
internal sealed class ZonePosterior
{
    /// <summary>Of damage since a patrol, or where no line is known. A few reports outweigh it.</summary>
    private const double ChanceAgainstPatrol = 1e-5;

    /// <summary>That the trip of a monitored device is not reported. Only a flood of reports outweighs it.</summary>
    private const double ChanceOfSilentTrip = 1e-9;

    /// <summary>Storms last, so after this a zone that had power is as likely as ever to be damaged.</summary>
    private const double HoursOfStorm = 6;

    /// <summary>Keeps the logarithms of shares finite.</summary>
    private const double Tiny = 1e-9;

    private readonly ZoneEvidence evidence;
    private readonly ZoneTree tree;
    private readonly double[] faultsUnseen;
    private readonly double[] faultsRuledOut;
    private readonly double[] leastChances;
    private readonly double[] sumsIfDark;
    private readonly double[] sumsIfFed;

    public ZonePosterior(ZoneEvidence evidence)
    {
        this.evidence = evidence;
        tree = evidence.Tree;
        faultsUnseen = new double[tree.Count];
        faultsRuledOut = new double[tree.Count];
        leastChances = new double[tree.Count];
        sumsIfDark = new double[tree.Count];
        sumsIfFed = new double[tree.Count];
        var lastSigns = Array.ConvertAll(evidence.Signs, signs => signs.Last);
        for (var zone = tree.Count - 1; zone >= 0; zone--)
        {
            NotePrior(zone, lastSigns[zone]);
            if (tree.ParentOf(zone) is not ZoneTree.None and var parent && lastSigns[zone] > lastSigns[parent])
            {
                lastSigns[parent] = lastSigns[zone];
            }
        }
    }

    /// <summary>The faults to expect on a stretch, beside those found, if nothing else were known.</summary>
    public double FaultsBeside(int zone, Stretch stretch)
    {
        var faults = stretch.Faults(evidence.Settings.PerKm);
        foreach (var found in evidence.Found[zone] ?? [])
        {
            faults -= found.Patrol == stretch.Patrol ? found.Faults(evidence.Settings.PerKm) : 0;
        }

        return Math.Max(0, faults);
    }

    /// <summary>Of all the evidence in these zones, up to a factor.</summary>
    /// <param name="zones">In ascending order, each with its parent.</param>
    public double LogLikelihood(int[] zones, double severity, double share) => Gather(zones, severity, share, null);

    public ZoneChances ChancesFor(int[] allZones, double severity, double share)
    {
        var chances = new ZoneChances(severity, new double[tree.Count], new double[tree.Count]);
        Gather(allZones, severity, share, chances);
        return chances;
    }

    private void NotePrior(int zone, DateTime lastSign)
    {
        var hadPowerAt = evidence.HadPowerAt[zone];
        var shareLeft = hadPowerAt == default ? 1 : Math.Clamp((lastSign - hadPowerAt).TotalHours / HoursOfStorm, 0, 1);
        var clearedAt = DateTime.MaxValue;
        foreach (var stretch in tree.Stretches[zone])
        {
            var patrolledAt = evidence.PatrolledAt[stretch.Patrol];
            var faults = FaultsBeside(zone, stretch);
            var unseen = patrolledAt == default ? shareLeft * faults : 0;
            faultsUnseen[zone] += unseen;
            faultsRuledOut[zone] += faults - unseen;
            clearedAt = patrolledAt < clearedAt ? patrolledAt : clearedAt;
        }

        leastChances[zone] = lastSign > clearedAt && lastSign > hadPowerAt ? ChanceAgainstPatrol : 0;
    }

    private double Gather(int[] zones, double severity, double share, ZoneChances? chances)
    {
        var total = 0.0;
        var falseChance = Math.Max(Tiny, evidence.Settings.FalseReportChance);
        var ofReport = Math.Log(share / falseChance);
        Array.ForEach(zones, zone => sumsIfDark[zone] = sumsIfFed[zone] = 0);
        for (var place = zones.Length - 1; place >= 0; place--)
        {
            var zone = zones[place];
            var prior = Math.Clamp(1 - Math.Exp(-severity * faultsUnseen[zone]), leastChances[zone], 1 - Tiny);
            total += OfWhatWasSeen(zone, severity);
            chances?.IfDark[zone] = prior;
            if (evidence.Causes[zone] == KnownCause.Explained)
            {
                continue;
            }

            if (evidence.Causes[zone] == KnownCause.Trip)
            {
                total += Math.Log(Math.Max(prior, ChanceAgainstPatrol));
                chances?.IfDark[zone] = 1;
                chances?.IfFed[zone] = 1;
                continue;
            }

            var ifDark = sumsIfDark[zone] + OfReports(zone, ofReport, Math.Min(share, 1 - Tiny), falseChance);
            var isSilent = tree.DeviceOf(zone).IsMonitored;
            var ifDamaged = Math.Log(isSilent ? prior * ChanceOfSilentTrip : prior) + ifDark;
            var ifSound = Math.Log(1 - prior) + sumsIfFed[zone];
            var ifFed = Math.Max(ifDamaged, ifSound) + Math.Log(1 + Math.Exp(-Math.Abs(ifDamaged - ifSound)));
            chances?.IfFed[zone] = Math.Exp(ifDamaged - ifFed);
            if (tree.ParentOf(zone) is not ZoneTree.None and var parent)
            {
                sumsIfDark[parent] += ifDark;
                sumsIfFed[parent] += ifFed;
            }
            else
            {
                total += ifFed;
            }
        }

        return total;
    }

    private double OfWhatWasSeen(int zone, double severity)
    {
        var sum = -severity * faultsRuledOut[zone];
        foreach (var found in evidence.Found[zone] ?? [])
        {
            var faults = found.Faults(evidence.Settings.PerKm);
            sum += faults > 0 ? Math.Log(1 - Math.Exp(-severity * faults) + double.Epsilon) : 0;
        }

        return sum;
    }

    /// <summary>Of the zone's own reports and silences, if it is dark.</summary>
    private double OfReports(int zone, double ofReport, double share, double falseChance)
    {
        var sum = 0.0;
        for (var place = evidence.FirstCounts[zone]; place < evidence.FirstCounts[zone + 1]; place++)
        {
            var (arrived, customers, reports) = evidence.Counts[place];
            var ofSilence = Math.Log((1 - (share * arrived)) / (1 - (falseChance * arrived)));
            sum += (reports * ofReport) + ((customers - reports) * ofSilence);
        }

        return sum;
    }
}

/// <summary>Each zone's chance of hidden damage, for one severity.</summary>
/// <param name="IfFed">Given that power reaches its device. Zero where the zone's cause is explained.</param>
/// <param name="IfDark">Given that it does not. Then the zone's reports tell nothing.</param>
internal sealed record ZoneChances(double Severity, double[] IfFed, double[] IfDark);
