using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>Whom a job serves, in a dispatcher's words.</summary>
/// <param name="switches">Does the plan count on switching?</param>
internal sealed class CustomersServedText(WorkableJobs work, EngineVersion engine, bool switches)
{
    /// <summary>The repairs further up a feeder are counted up to here.</summary>
    private const int MaxCounted = 1000;

    private const string OneOfSeveralWays = "With other repairs, it opens one of several ways to customers.";

    private readonly ServiceText? services = work.State.Case.Network.IsPowerAlone ? null : new(work);

    /// <param name="describe">Names another job that the same customers wait for.</param>
    public string Of(int job, Func<ComponentId, string> describe)
    {
        if (work.Prerequisites.FollowersOf(job).ToArray() is not [_, ..] followers)
        {
            return OwnCustomers(job, describe);
        }

        var behind = followers.Sum(follower => work.CustomersBehind[follower]);
        var clears =
            $"Must be done before {Words.Few([.. followers.Select(follower => work.Jobs[follower].Id.Value)])}"
            + (behind > 0 ? $", with {Customers(behind)}." : ".");

        // Its own customers are then among those of the job that it clears the way for.
        var isCounted = engine >= EngineVersion.Three && followers.Contains(work.Parent[job]);
        return work.CustomersBehind[job] > 0 && !isCounted ? $"{OwnCustomers(job, describe)} {clears}" : clears;
    }

    private string OwnCustomers(int job, Func<ComponentId, string> describe)
    {
        if (services is not null)
        {
            return services.Of(job) ?? (work.WeightBehind[job] > 0 ? OneOfSeveralWays : "Restores no customer.");
        }

        var own = work.Customers[job];
        var behind = work.CustomersBehind[job];
        var priority = work.WeightBehind[job] > behind * (1 + 1e-9) ? ", priority loads among them" : "";
        if (behind == 0)
        {
            return WhyNoCustomers(job);
        }

        var parent = work.Parent[job];
        if (parent != WorkableJobs.None && engine < EngineVersion.Three)
        {
            return $"Needed for {Customers(behind)}{priority}, who also wait for {work.Jobs[parent].Id}.";
        }

        var with = parent == WorkableJobs.None ? "" : $" with {describe(work.Jobs[parent].Id)}{RepairsAbove(parent)}";
        if (own == behind)
        {
            return $"Restores {Customers(own)}{with}{priority}.";
        }

        if (own > 0)
        {
            return $"Restores {Customers(own)}{with}, and is needed for {Words.Number(behind - own)} more{priority}.";
        }

        return parent == WorkableJobs.None
            ? $"First of the repairs for {Customers(behind)}{priority}."
            : $"Needed for {Customers(behind)} further on,{with}{priority}.";
    }

    private string WhyNoCustomers(int job)
    {
        if (work.WeightBehind[job] > 0)
        {
            return "Its customers also wait for a job that nobody can do now.";
        }

        var isSwitched = engine < EngineVersion.Three || (switches && work.Jobs[job].Ticket is null);
        if (work.State.Case.Network.HasSwitches && isSwitched)
        {
            return "With the switching and the other repairs, no customer waits for it.";
        }

        return work.Paths.IsMesh ? "No customer's quickest path needs it." : "Restores no customer.";
    }

    private string RepairsAbove(int job)
    {
        var count = 0;
        for (var above = work.Parent[job]; above != WorkableJobs.None && count < MaxCounted; above = work.Parent[above])
        {
            count++;
        }

        return count == 0 ? "" : $" and {Words.Count(count, "more repair")}";
    }

    private static string Customers(double count) => Words.Count(count, "customer");
}
