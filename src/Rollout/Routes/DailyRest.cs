using System.Runtime.CompilerServices;
using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>When a crew does not work. A loop is compiled for each kind, so crews with no shift pay nothing.</summary>
internal interface IRest<T>
    where T : unmanaged, IFloatVector<T>
{
    /// <summary>When a crew that begins at <paramref name="from"/> has worked for so many hours.</summary>
    T After(T from, T busy);
}

internal readonly struct NoRest<T> : IRest<T>
    where T : unmanaged, IFloatVector<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T After(T from, T busy) => from + busy;
}

/// <summary><see cref="ShiftCycle"/> for a vector of futures, and from any time on.</summary>
internal readonly struct DailyRest<T>(ShiftCycle shift) : IRest<T>
    where T : unmanaged, IFloatVector<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T After(T from, T busy)
    {
        var day = T.Broadcast(Shift.HoursInDay);
        var hours = T.Broadcast(shift.Hours);
        var intoFirstDay = T.Broadcast(shift.HoursIntoDay);
        var begin = from + intoFirstDay;
        var days = WholeTimesIn(begin, day);
        var worked = (days * hours) + T.Min(hours, T.Max(default, begin - (days * day))) + busy;
        return T.Max(from, worked + (WholeTimesIn(worked, hours) * (day - hours)) - intoFirstDay);
    }

    /// <summary>A period that ends exactly at the total is not yet past.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T WholeTimesIn(T total, T period) => T.Max(default, T.Ceiling(total / period) - T.Broadcast(1));
}
