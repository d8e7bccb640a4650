namespace Recovery.Domain;

/// <summary>A place on a plane whose distances are hours of driving.</summary>
/// <param name="IsKnown">
/// 1, or 0 for no place and so no drive. It is a number so that vector code can multiply by it.
/// </param>
internal readonly record struct TravelPoint(float X, float Y, float IsKnown)
{
    public float HoursTo(TravelPoint other)
    {
        var east = X - other.X;
        var north = Y - other.Y;
        return MathF.Sqrt((east * east) + (north * north)) * IsKnown * other.IsKnown;
    }
}
