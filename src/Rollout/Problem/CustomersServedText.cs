using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>Whom a job serves, in a dispatcher's words.</summary>
internal static class CustomersServedText
{
    public static string CustomersServed(WorkableJobs work, int job)
    {
        if (work.Prerequisites.FollowersOf(job).ToArray() is not [_, ..] followers)
        {
            return OwnCustomers(work, job);
        }

        var behind = followers.Sum(follower => work.CustomersBehind[follower]);
        var clears =
            $"Must be done before {Words.Few([.. followers.Select(follower => work.Jobs[follower].Id.Value)])}"
            + (behind > 0 ? $", with {Customers(behind)}." : ".");
        return work.CustomersBehind[job] > 0 ? $"{OwnCustomers(work, job)} {clears}" : clears;
    }

    private static string OwnCustomers(WorkableJobs work, int job)
    {
        var own = work.Customers[job];
        var behind = work.CustomersBehind[job];
        var priority = work.WeightBehind[job] > behind * (1 + 1e-9) ? ", priority loads among them" : "";
        if (behind == 0 && work.WeightBehind[job] > 0)
        {
            return "Its customers also wait for a job that nobody can do now.";
        }

        if (behind == 0)
        {
            if (work.State.Case.Network.HasSwitches)
            {
                return "With the switching and the other repairs, no customer waits for it.";
            }

            return work.Paths.IsMesh ? "No customer's quickest path needs it." : "Restores no customer.";
        }

        if (work.Parent[job] != WorkableJobs.None)
        {
            return $"Needed for {Customers(behind)}{priority}, who also wait for {work.Jobs[work.Parent[job]].Id}.";
        }

        if (own == behind)
        {
            return $"Restores {Customers(own)}{priority}.";
        }

        if (own == 0)
        {
            return $"First of the repairs for {Customers(behind)}{priority}.";
        }

        return $"Restores {Customers(own)}, and is needed for {Words.Number(behind - own)} more{priority}.";
    }

    private static string Customers(double count) => Words.Count(count, "customer");
}
