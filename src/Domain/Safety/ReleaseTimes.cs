namespace Recovery.Domain;

/// <summary>
/// A report that frees a line cannot have happened after it arrived. If a fast clock dates it so, it would also
/// overrule the trip, the tag or the start that comes next.
/// </summary>
internal static class ReleaseTimes
{
    /// <summary>
    /// Its date; or if that lies ahead, the earliest time at which it frees all that it did on arrival.
    /// </summary>
    /// <param name="answered">
    /// The date of the latest report that it may answer, which the same clock may have made.
    /// </param>
    public static DateTimeOffset Of(Entry entry, Clock clock, DateTimeOffset? answered)
    {
        if (entry is not { Format.GuardsLines: true, Recorded: { } arrival } || clock != Clock.Wall)
        {
            return entry.Time;
        }

        var earliest = Progress.Later(arrival, answered?.AddTicks(1));
        return earliest < entry.Time ? earliest : entry.Time;
    }
}
