using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>What an OpenDSS load draws in a snapshot. The defaults are OpenDSS's.</summary>
internal static class DssLoads
{
    public static ImportedComponent PartOf(DssElement load, DssScript script, NetworkBuilder builder)
    {
        double? Number(string property) => load.Number(property, builder.Faults);

        var factor = Number("pf") ?? 0.88;
        var kw = load.SizedBy switch
        {
            "kva" => Number("kva") * Math.Abs(factor),
            "xfkva" => Number("xfkva") * (Number("allocationfactor") ?? 0.5) * Math.Abs(factor),
            "kwh" => Number("kwh") / (24 * (Number("kwhdays") ?? 30)) * (Number("cfactor") ?? 4),
            _ => Number("kw") ?? 10,
        };
        var kvar = load.HasOwnKvar ? load.Figure("kvar") : kw * Math.Sqrt(1 - (factor * factor)) / factor;
        var isFixedOrExempt = load["status"] is ['f' or 'F' or 'e' or 'E', ..];
        var multiplier = isFixedOrExempt ? 1 : script.Settings.LoadMultiplier;
        var part = new ImportedComponent(load.Id, "loads", Kinds.Load)
        {
            IsLoad = true,
            Customers = Number("numcust"),
            Kw = kw * multiplier,
            Equipment = new Equipment { Kvar = kvar * multiplier },
        };

        bool IsInKw(string shape) => DssLine.IsYes(script.Named("LoadShape", load[shape])?["useactual"] ?? "");
        if (Array.Exists(["yearly", "daily", "duty"], IsInKw))
        {
            builder.MarkUnread("a load shape in actual kW", part);
        }

        if (script.Settings.IsLaterYear)
        {
            builder.MarkUnread("the growth of load", at: null);
        }

        return part;
    }

    /// <summary>For an element that is passed over. A reactor is one only if it is a shunt.</summary>
    public static bool MayDrawPower(DssElement element) =>
        element.Type switch
        {
            "Storage" or "IndMach012" or "VSConverter" or "Isource" or "Fault" => true,
            "GICLine" or "GICTransformer" or "Equivalent" => true,
            "Reactor" => element.NodesOf(1).Count == 0 || element.PhaseNodesOf(1).Count > 0,
            "Generator" => element.Figure("kw") < 0,
            _ => false,
        };

    /// <summary>Of type <c>time</c>, or <c>follow</c>, which goes by a load shape.</summary>
    public static bool IsTimedCapacitorControl(DssElement element) =>
        element.Type == "CapControl" && element["type"] is ['t' or 'T' or 'f' or 'F', ..];

    /// <summary>What the steps that are on supply at the bus's nominal voltage.</summary>
    public static void AddCapacitor(DssElement capacitor, ImportedComponent bus, NetworkBuilder builder)
    {
        if ((capacitor["cuf"] ?? capacitor["cmatrix"]) is not null)
        {
            builder.MarkUnread("a capacitor in microfarads", bus);
            return;
        }

        var steps = DssLine.Numbers(capacitor["kvar"] ?? "1200");
        if (steps is [var whole] && capacitor.Figure("numsteps") is { } count and > 1 and <= 100)
        {
            steps = [.. Enumerable.Repeat(whole / count, (int)count)];
        }

        var states = DssLine.Numbers(capacitor["states"] ?? "");
        var rated = steps.Where((_, step) => states.ElementAtOrDefault(step) != 0).Sum();
        var isToNeutral = capacitor.Figure("phases") == 1 && capacitor.IsToNeutral(1, capacitor["conn"]);
        var ratedKv = (capacitor.Figure("kv") ?? 12.47) * (isToNeutral ? Math.Sqrt(3) : 1);
        var perUnit = (bus.Equipment.Kv / ratedKv) ?? 1;
        var kvar = rated * perUnit * perUnit;
        bus.Equipment = bus.Equipment with { ChargingKvar = (bus.Equipment.ChargingKvar ?? 0) + kvar };
    }
}
