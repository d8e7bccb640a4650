using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>Why a crew gets its job in the field model.</summary>
internal sealed class SendingReasons(DecisionProblem problem)
{
    private WorkableJobs Work => problem.Work;

    public static string Moved(string left) => $"More customers get power sooner if {left} waits.";

    public string TimeInAll(int crew, int job)
    {
        var hours = Work.HoursLeft[job] + problem.Data.DriveHours(crew, job);
        var minutes = Math.Max(5, 5 * Math.Round(hours * 12));
        var time = minutes < 60 ? Words.Count(minutes, "minute") : Words.Count(Math.Round(hours, 1), "hour");
        return double.IsFinite(hours) ? $"It takes about {time} in all." : "";
    }

    /// <param name="route">It begins with the job.</param>
    public string StartOfRoute(int crew, int[] route)
    {
        if (route is not [var first, var next, ..] || PlanningTask.Is(Work.Jobs[next].Id))
        {
            return TimeInAll(crew, route[0]);
        }

        var minutes = Math.Round(60 * Work.State.HoursToDrive(Work.Jobs[first].Place, Work.Jobs[next].Place));
        var drive = minutes < 1 ? "close by" : $"{Words.Count(minutes, "minute")} on";
        return $"{TimeInAll(crew, first)} {Work.Jobs[next].Id} is to follow, {drive}.".TrimStart();
    }
}
