using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Recovery.Rollout;

/// <summary>
/// What a change of routes does to the weighted customer-hours, on average over <see cref="RouteFutures"/>. It holds
/// each job's finish under the present routes, and works out only what a change alters. Nothing here allocates.
/// </summary>
internal abstract class RouteCost
{
    public static RouteCost Create(RouteModel model, VectorWidth width) =>
        width switch
        {
            VectorWidth.Bits512 => new RouteCost<FloatVector512>(model),
            VectorWidth.Bits256 => new RouteCost<FloatVectorPair<FloatVector256>>(model),
            VectorWidth.Bits128 => new RouteCost<FloatVectorPair<FloatVector128>>(model),
            _ => new RouteCost<FloatScalar>(model),
        };

    /// <summary>
    /// The rise in cost if these routes replace their crews' present ones. A job that they drop keeps its finish.
    /// <see cref="Keep"/> or <see cref="Undo"/> must follow.
    /// </summary>
    public abstract float Try(Route one, Route? other);

    /// <summary>The same where others wait for what has changed, and so all routes are timed anew.</summary>
    public abstract float Try(ReadOnlySpan<Stop> schedule);

    public abstract void Keep();

    public abstract void Undo();
}

/// <summary>A future in each lane. A narrow vector takes several passes, and each pass has tables of its own.</summary>
internal sealed class RouteCost<T> : RouteCost
    where T : unmanaged, IFloatVector<T>
{
    private readonly RouteModel model;
    private readonly ForestCost<T> forest;
    private readonly KernelMemory memory;
    private readonly T[] freeAt;
    private readonly int[] sites;
    private readonly Leg[] retimed;
    private readonly T[] rises = new T[Passes];
    private int retimedCount;

    public RouteCost(RouteModel model)
    {
        this.model = model;
        forest = new ForestCost<T>(model.Forest);
        memory = KernelMemory.Of(Passes * model.JobCount * Unsafe.SizeOf<JobTimes<T>>());
        freeAt = new T[model.Crews.Length];
        sites = new int[model.Crews.Length];
        retimed = new Leg[model.JobCount];
        for (var pass = 0; pass < Passes; pass++)
        {
            for (var job = 0; job < model.JobCount; job++)
            {
                TimesIn(pass)[job].Work = T.Load(model.Work.AsSpan((job * SampleBlock.Size) + (pass * T.Count)));
            }
        }
    }

    private static int Passes => SampleBlock.Size / T.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override float Try(Route one, Route? other)
    {
        retimedCount = 0;
        rises.AsSpan().Clear();
        Retime(one);
        if (other is not null)
        {
            Retime(other);
        }

        return MeanRise();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override float Try(ReadOnlySpan<Stop> schedule)
    {
        retimedCount = 0;
        foreach (var stop in schedule)
        {
            if (stop.Team > 0)
            {
                retimed[retimedCount++].Job = stop.Job;
            }
        }

        for (var pass = 0; pass < Passes; pass++)
        {
            rises[pass] = Retime(schedule, TimesIn(pass));
        }

        return MeanRise();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Keep()
    {
        for (var pass = 0; pass < Passes; pass++)
        {
            var jobs = TimesIn(pass);
            foreach (var leg in retimed.AsSpan(0, retimedCount))
            {
                jobs[leg.Job].KeptFinish = jobs[leg.Job].Finish;
            }

            forest.Keep(pass);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Undo()
    {
        // Only the forest reads the finish of a job that has not just been timed.
        for (var pass = 0; pass < Passes && !forest.IsEmpty; pass++)
        {
            var jobs = TimesIn(pass);
            foreach (var leg in retimed.AsSpan(0, retimedCount))
            {
                jobs[leg.Job].Finish = jobs[leg.Job].KeptFinish;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<JobTimes<T>> TimesIn(int pass) =>
        memory.Slice<JobTimes<T>>(pass * retimed.Length * Unsafe.SizeOf<JobTimes<T>>(), retimed.Length);

    /// <summary>No other route may wait for these visits, so each has the number of its job.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Retime(Route route)
    {
        var legs = retimed.AsSpan(retimedCount, route.Count - route.FirstChange);
        retimedCount += legs.Length;
        model.Legs.List(route, legs);
        var shift = model.Crews[route.Crew].Shift;
        var previous = model.JobBeforeChange(route);
        for (var pass = 0; pass < Passes; pass++)
        {
            if (shift.IsAllDay)
            {
                Retime(legs, previous, default(NoRest<T>), TimesIn(pass), ref rises[pass]);
            }
            else
            {
                Retime(legs, previous, new DailyRest<T>(shift), TimesIn(pass), ref rises[pass]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Retime<TRest>(Span<Leg> legs, int previous, TRest rest, Span<JobTimes<T>> jobs, ref T total)
        where TRest : struct, IRest<T>
    {
        var clock = previous == WorkableJobs.None ? default : jobs[previous].KeptFinish;
        var rise = total;
        var links = model.Prerequisites is { Any: false, Timed: [] } ? null : model.Prerequisites;
        foreach (ref var leg in legs)
        {
            if (links is not null)
            {
                clock = T.Max(clock, T.Broadcast((float)links.EarliestStarts[leg.Job]));
                foreach (var first in links.Of(leg.Job))
                {
                    clock = T.Max(clock, jobs[first].KeptFinish);
                }
            }

            ref var time = ref jobs[leg.Job];
            clock = rest.After(clock, T.Broadcast(leg.DriveHours) + time.Work);
            time.Finish = clock;
            rise += T.Broadcast(leg.Weight) * (clock - time.KeptFinish);
        }

        total = rise;
    }

    /// <summary>A crew sets out once its job is ready, and the work begins when the whole team is there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Retime(ReadOnlySpan<Stop> schedule, Span<JobTimes<T>> jobs)
    {
        freeAt.AsSpan().Clear();
        sites.AsSpan().Fill(WorkableJobs.None);
        var rise = default(T);
        for (var index = 0; index < schedule.Length; index += schedule[index].Team)
        {
            var job = schedule[index].Job;
            var team = schedule.Slice(index, schedule[index].Team);
            var ready = T.Broadcast((float)model.Prerequisites.EarliestStarts[job]);
            foreach (var first in model.Prerequisites.Of(job))
            {
                ready = T.Max(ready, jobs[first].Finish);
            }

            var start = default(T);
            foreach (var stop in team)
            {
                var setsOut = T.Max(ready, freeAt[stop.Crew]);
                start = T.Max(start, After(stop.Crew, setsOut, T.Broadcast(DriveTo(stop))));
            }

            ref var time = ref jobs[job];
            time.Finish = default;
            foreach (var stop in team)
            {
                time.Finish = T.Max(time.Finish, After(stop.Crew, start, time.Work));
            }

            foreach (var stop in team)
            {
                freeAt[stop.Crew] = time.Finish;
            }

            rise += T.Broadcast(model.OwnWeight[job]) * (time.Finish - time.KeptFinish);
        }

        return rise;
    }

    /// <summary>Moves the crew there, and gives the hours that this takes.</summary>
    private float DriveTo(Stop stop)
    {
        var isFirst = sites[stop.Crew] == WorkableJobs.None;
        var from = isFirst ? model.Crews[stop.Crew].Site : sites[stop.Crew];
        sites[stop.Crew] = model.Drives.SiteAfter(from, stop.Job);
        return isFirst ? model.FirstDriveHours(stop.Crew, stop.Job) : model.Drives.Hours(from, stop.Job);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T After(int crew, T from, T busy) =>
        model.Crews[crew].Shift is { IsAllDay: false } shift ? new DailyRest<T>(shift).After(from, busy) : from + busy;

    /// <summary>The futures are added in one fixed order, so the sum is the same at every width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float MeanRise()
    {
        if (!forest.IsEmpty)
        {
            forest.Mark(retimed.AsSpan(0, retimedCount));
            for (var pass = 0; pass < Passes; pass++)
            {
                forest.AddRise(pass, TimesIn(pass), ref rises[pass]);
            }
        }

        var quarters = MemoryMarshal.Cast<T, Vector128<float>>(rises.AsSpan());
        var sums = quarters[0] + quarters[1] + (quarters[2] + quarters[3]);
        return (sums[0] + sums[1] + (sums[2] + sums[3])) / SampleBlock.Size;
    }
}

/// <summary>One job in as many futures as a vector holds. Times are hours from now.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct JobTimes<T>
    where T : unmanaged, IFloatVector<T>
{
    public T Work;

    /// <summary>Under the change that is being tried.</summary>
    public T Finish;

    public T KeptFinish;
}
