using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>Whom a job serves, in a dispatcher's words.</summary>
internal static class Reasons
{
    public static string Serves(Workload work, int job)
    {
        var (own, behind) = (work.Customers[job], work.CustomersBehind[job]);
        var priority = work.WeightBehind[job] > behind * (1 + 1e-9) ? ", priority loads among them" : "";
        return behind == 0 && work.WeightBehind[job] > 0 ? "Its customers also wait for a job that nobody can do now."
            : behind == 0
                ? work.Paths.IsMesh ? "No customer's quickest path needs it."
                    : "Restores no customer."
            : work.Parent[job] != Workload.None
                ? $"Needed for {Customers(behind)}{priority}, who also wait for {work.Jobs[work.Parent[job]].Id}."
            : own == behind ? $"Restores {Customers(own)}{priority}."
            : own == 0 ? $"First of the repairs for {Customers(behind)}{priority}."
            : $"Restores {Customers(own)}, and is needed for {Words.Number(behind - own)} more{priority}.";
    }

    private static string Customers(double count) => Words.Count(count, "customer");
}
