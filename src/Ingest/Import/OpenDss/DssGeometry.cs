using System.Numerics;

namespace Recovery.Ingest;

/// <summary>A line that is described by its conductors and their places: a geometry, or a spacing and wires.</summary>
internal static class DssGeometry
{
    /// <summary>The geometric mean radius of a solid round wire, over its radius.</summary>
    private const double SolidWire = 0.7788;

    private const double AcOverDc = 1.02;
    private const double EmergencyOverNormal = 1.5;

    /// <param name="holder">A LineGeometry, or a line with a spacing.</param>
    public static double? Amperes(DssElement holder, DssScript script)
    {
        var wire = WireOf(holder, script);
        return holder.Figure("normamps") ?? wire?.Figure("normamps") ?? wire?.Figure("emergamps") / EmergencyOverNormal;
    }

    /// <inheritdoc cref="Amperes"/>
    public static Complex? OhmsPerKm(DssElement holder, DssScript script)
    {
        if (WireOf(holder, script) is not { } wire)
        {
            return null;
        }

        var perLength = wire.Figure("rac") ?? (AcOverDc * wire.Figure("rdc"));
        var resistance = perLength / (DssUnits.Km(wire["runits"]) ?? DssUnits.KmInMetre);
        var radius = wire.Figure("gmrac") ?? (SolidWire * (wire.Figure("radius") ?? (wire.Figure("diam") / 2)));
        var radiusKm = radius * (DssUnits.Km(wire["gmrunits"] ?? wire["radunits"]) ?? DssUnits.KmInMetre);

        // The current of a single cable returns through its own screen.
        var screenKm =
            wire.Figure("diacable") / 2 * (DssUnits.Km(wire["radunits"] ?? wire["gmrunits"]) ?? DssUnits.KmInMetre);
        var layout = script.Named("LineSpacing", holder["spacing"]) ?? holder;
        var spacingKm = (layout.Figure("nphases") == 1 ? screenKm : null) ?? SpacingKm(layout);
        return Conductors.OhmsPerKm(resistance, radiusKm, spacingKm) is { } ohms
            ? new Complex(ohms.Real, ohms.Imaginary * script.Settings.Hertz / 60)
            : null;
    }

    /// <summary>That of the first phase stands for all.</summary>
    private static DssElement? WireOf(DssElement holder, DssScript script) =>
        script.Named("CNData", holder["cncable1"])
        ?? script.Named("TSData", holder["tscable1"])
        ?? script.Named("WireData", holder["wire1"]);

    /// <summary>Between the phases, or from a single phase to its neutral.</summary>
    private static double? SpacingKm(DssElement layout)
    {
        // A geometry's unit holds for the conductors that follow, until one has another.
        var km = DssUnits.Km(layout["units"]) ?? DssUnits.KmInFoot;
        var places = new List<Complex>();
        foreach (var conductor in Enumerable.Range(1, layout.Figure("nphases") is 1 or 2 ? 2 : 3))
        {
            km = DssUnits.Km(layout[$"units{conductor}"]) ?? km;
            if ((layout[$"x{conductor}"] ?? layout[$"h{conductor}"]) is not null)
            {
                places.Add(km * new Complex(layout.Figure($"x{conductor}") ?? 0, layout.Figure($"h{conductor}") ?? 0));
            }
        }

        return Conductors.MeanSpacing(places);
    }
}
