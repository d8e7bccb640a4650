using System.Runtime.CompilerServices;

namespace Recovery.Rollout;

/// <summary>
/// From when jobs finish to when customers have service for good, where sections have needs. It is the fast copy of
/// <see cref="Domain.LifelineSupply.Settle"/>: all needs are first taken as met, and each section is then put off
/// until its need is, until no future changes. It notes the last job on each way, as the savings need.
/// </summary>
internal sealed class ServiceTimes<T>
    where T : unmanaged, IFloatVector<T>
{
    private readonly KernelModel model;

    /// <summary>By section: what it waits for, apart from its link.</summary>
    private readonly SectionLanes<T>[] own;

    /// <summary>By section: the hours for which the backups on its way last. Empty if there is none at all.</summary>
    private readonly float[] backupHours = [];

    /// <summary>By section: when it would have service if those lasted for ever.</summary>
    private readonly T[] onBackupAt = [];

    public ServiceTimes(KernelModel model)
    {
        this.model = model;
        own = new SectionLanes<T>[model.Sections.Length];
        var met = model.Needs.Where(need => need.MetHours > 0);
        var backed = met.ToDictionary(need => need.Section, need => need.MetHours);
        if (backed.Count == 0)
        {
            return;
        }

        onBackupAt = new T[own.Length];
        backupHours = [.. Enumerable.Repeat(float.MaxValue, own.Length + 1)];
        foreach (var (index, section) in model.Sections.Index())
        {
            backupHours[index] = Math.Min(backupHours[section.Parent], backed.GetValueOrDefault(index, float.MaxValue));
        }
    }

    /// <summary>The customer-hours before those times in which backups give service all the same.</summary>
    public T SparedCustomerHours { get; private set; }

    /// <summary>The same, weighted.</summary>
    public T SparedWeight { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Propagate(Span<JobLanes<T>> jobs, Span<SectionLanes<T>> lanes)
    {
        for (var index = 0; index < own.Length; index++)
        {
            own[index] = model.Path[index] is >= 0 and var job
                ? new() { PoweredAt = jobs[job].Finish, LastJobStart = jobs[job].Start, LastJob = T.Broadcast(job) }
                : default;
        }

        Settle(lanes, backupsLast: true);
        if (onBackupAt.Length == 0)
        {
            return;
        }

        for (var index = 0; index < own.Length; index++)
        {
            onBackupAt[index] = lanes[index].PoweredAt;
        }

        Settle(lanes, backupsLast: false);
        SparedCustomerHours = default;
        SparedWeight = default;
        for (var index = 0; index < own.Length; index++)
        {
            var lostAt = T.Min(lanes[index].PoweredAt, T.Broadcast(backupHours[index]));
            var hours = backupHours[index] == float.MaxValue ? default : T.Max(default, lostAt - onBackupAt[index]);
            SparedCustomerHours += hours * T.Broadcast(model.Sections[index].Customers);
            SparedWeight += hours * T.Broadcast(model.Sections[index].Weight);
        }
    }

    /// <summary>For what waits for both. One job may be the last of both.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static SectionLanes<T> Later(in SectionLanes<T> one, in SectionLanes<T> other)
    {
        var isLater = T.GreaterThan(one.PoweredAt, other.PoweredAt);
        var sooner = T.Min(one.PoweredAt, other.PoweredAt);
        var later = T.Max(one.PoweredAt, other.PoweredAt);
        var second = T.Max(one.SecondLatestFinish, other.SecondLatestFinish);
        return new()
        {
            PoweredAt = later,
            SecondLatestFinish = T.Max(second, sooner & T.GreaterThan(later, sooner)),
            LastJobStart = T.Select(isLater, one.LastJobStart, other.LastJobStart),
            LastJob = T.Select(isLater, one.LastJob, other.LastJob),
        };
    }

    /// <returns>Is the other way sooner in any future?</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TakeIfSooner(ref SectionLanes<T> best, in SectionLanes<T> other)
    {
        var isSooner = T.GreaterThan(best.PoweredAt, other.PoweredAt);
        best.PoweredAt = T.Min(best.PoweredAt, other.PoweredAt);
        best.SecondLatestFinish = T.Select(isSooner, other.SecondLatestFinish, best.SecondLatestFinish);
        best.LastJobStart = T.Select(isSooner, other.LastJobStart, best.LastJobStart);
        best.LastJob = T.Select(isSooner, other.LastJob, best.LastJob);
        return T.Any(isSooner);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Settle(Span<SectionLanes<T>> lanes, bool backupsLast)
    {
        var isPutOff = true;
        while (isPutOff)
        {
            FollowLinks(lanes);
            isPutOff = false;
            foreach (var (section, suppliers, metHours) in model.Needs)
            {
                var soonest = lanes[suppliers[0]];
                foreach (var supplier in suppliers.AsSpan(1))
                {
                    TakeIfSooner(ref soonest, lanes[supplier]);
                }

                var lasts = T.Broadcast(backupsLast && metHours > 0 ? float.MaxValue : metHours);
                var isTooLate = T.GreaterThan(soonest.PoweredAt, lasts);
                soonest.PoweredAt &= isTooLate;
                soonest.SecondLatestFinish &= isTooLate;
                isPutOff |= T.Any(T.GreaterThan(soonest.PoweredAt, own[section].PoweredAt));
                own[section] = Later(soonest, own[section]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FollowLinks(Span<SectionLanes<T>> lanes)
    {
        for (var index = 0; index < own.Length; index++)
        {
            lanes[index] = Later(own[index], lanes[model.Sections[index].Parent]);
        }

        var isSettled = false;
        for (var sweep = 0; !isSettled; sweep++)
        {
            isSettled = true;
            for (var step = 0; step < own.Length; step++)
            {
                var index = sweep % 2 == 0 ? own.Length - 1 - step : step;
                foreach (var link in model.Links![index])
                {
                    isSettled &= !TakeIfSooner(ref lanes[index], Later(own[index], lanes[link]));
                }
            }
        }
    }
}
