using System.Runtime.CompilerServices;
using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>A shift as seen from now.</summary>
/// <param name="DayHours">From one start to the next.</param>
/// <param name="NotBefore">When the crew has arrived, or is rested.</param>
internal readonly record struct DailyShift(float HoursIntoDay, float Hours, float DayHours, float NotBefore)
{
    public bool IsAllDay => Hours >= DayHours && NotBefore == 0;

    public double ShareOfDay => Hours / DayHours;

    public static DailyShift Of(Shift? shift, RecoveryState state, DateTimeOffset? arrival = null)
    {
        float HoursTo(DateTimeOffset time) => (float)(time - state.Now).TotalHours;

        var from = Progress.Later(Progress.Later(state.Now, arrival), shift?.Cycle?.Since);
        if (shift is not { IsAllDay: false })
        {
            return new(0, Shift.HoursInDay, Shift.HoursInDay, HoursTo(from));
        }

        var hoursIn = (float)(state with { Now = from }).HoursIntoShift(shift);
        return new(hoursIn - HoursTo(from), (float)shift.Hours, (float)shift.DayHours, HoursTo(from));
    }
}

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

/// <summary>
/// The fast copy of <see cref="DutyWindow.Finish"/>, for a vector of futures. It knows no overtime and no leaving,
/// and all its days are alike, so across a daylight-saving change it is an hour out.
/// </summary>
internal readonly struct DailyRest<T>(DailyShift shift) : IRest<T>
    where T : unmanaged, IFloatVector<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T After(T from, T busy)
    {
        from = T.Max(from, T.Broadcast(shift.NotBefore));
        var day = T.Broadcast(shift.DayHours);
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
