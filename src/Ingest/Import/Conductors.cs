using System.Numerics;

namespace Recovery.Ingest;

/// <summary>The impedance of a line that is known only by its wire and its spacing.</summary>
internal static class Conductors
{
    /// <summary>
    /// Ohms of reactance for each kilometre at 60 Hz, to be multiplied by the log of spacing over radius.
    /// </summary>
    private const double ReactanceFactor = 0.0754;

    /// <param name="spacing">To the next conductor, in the unit of the wire's geometric mean radius.</param>
    public static Complex? OhmsPerKm(double? resistance, double? radius, double? spacing) =>
        resistance is { } ohms && spacing / radius is > 1 and var ratio
            ? new Complex(ohms, ReactanceFactor * Math.Log(ratio))
            : null;

    /// <summary>The geometric mean of the distances between two or three conductors.</summary>
    public static double? MeanSpacing(List<Complex> places) =>
        places switch
        {
            [var a, var b] => (a - b).Magnitude,
            [var a, var b, var c] => Math.Cbrt((a - b).Magnitude * (b - c).Magnitude * (c - a).Magnitude),
            _ => null,
        };
}
