using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>Holds each set time against the futures of the loads that are told it.</summary>
/// <param name="unknownFrom">So many hours, or more, are no estimate.</param>
internal sealed class PromiseOutlooks(RecoveryState state, double unknownFrom)
{
    /// <summary>In each future, the hours until the last of its loads has power.</summary>
    private readonly Dictionary<Promise, float[]> lastRestored = [];

    /// <param name="hours">Until these loads have power, in each future.</param>
    public void Add(IEnumerable<ComponentId> loads, float[] hours)
    {
        foreach (var promise in loads.SelectMany(OwedTo).Distinct())
        {
            var soFar = lastRestored.GetValueOrDefault(promise, hours);
            lastRestored[promise] = [.. soFar.Zip(hours, Math.Max)];
        }
    }

    public List<PromiseOutlook> ToList() => [.. state.Promises.All.Where(lastRestored.ContainsKey).Select(OutlookOf)];

    /// <summary>The time that it is told, and those that it has missed. One that was met is not owed again.</summary>
    private IEnumerable<Promise> OwedTo(ComponentId load)
    {
        foreach (var promise in state.PromisesTo(load))
        {
            if (promise.BackBy > state.KnownTime)
            {
                yield return promise;
                yield break;
            }

            if (LastOutlookOf(promise) is not null)
            {
                yield return promise;
            }
        }
    }

    private PromiseOutlook? LastOutlookOf(Promise promise) =>
        state.Estimates?.Promises?.FirstOrDefault(outlook => outlook.IsOf(promise));

    private PromiseOutlook OutlookOf(Promise promise)
    {
        var hours = lastRestored[promise].Order().ToList();
        var allowed = (promise.BackBy - state.Now).TotalHours + DutyWindow.Tolerance;
        var chance = Math.Round((double)hours.Count(until => until <= allowed) / hours.Count, 3);
        var median = hours[hours.Count / 2];
        var isKnown = median < Math.Min(unknownFrom, CustomerTime.MaxHours);
        return new PromiseOutlook(
            promise.Scope.Component,
            promise.Scope.Area,
            promise.BackBy,
            chance,
            isKnown ? state.Now.AddMinutes(Math.Round(median * 60)) : null,
            chance < 0.5 ? LastOutlookOf(promise)?.AtRiskSince ?? state.Now : null
        );
    }
}
