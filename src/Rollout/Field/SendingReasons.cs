using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>Why a crew gets its job in the field model. The earlier engines' words are kept to verify plans.</summary>
internal sealed class SendingReasons(DecisionProblem problem)
{
    private WorkableJobs Work => problem.Work;

    private bool IsEarlierEngine => problem.Options.Engine < EngineVersion.Three;

    public string Held => IsEarlierEngine ? "The crew stays until it is done." : "";

    public string BestReturn(int crew, int job) =>
        IsEarlierEngine ? "The best return on this crew's time, drive included." : Return(crew, job);

    public string BestTried(int crew, int job, int tried) =>
        IsEarlierEngine
            ? $"No other of the {tried} jobs simulated for this crew did clearly better."
            : Return(crew, job);

    /// <param name="route">It begins with the job.</param>
    public string StartOfRoute(int crew, int[] route)
    {
        if (IsEarlierEngine)
        {
            return "It begins this crew's part of the best routes that were found.";
        }

        if (route is not [var first, var next, ..] || SwitchingWork.Is(Work.Jobs[next].Id))
        {
            return Return(crew, route[0]);
        }

        var minutes = Math.Round(60 * Work.State.HoursToDrive(Work.Jobs[first].Place, Work.Jobs[next].Place));
        var drive = minutes < 1 ? "close by" : $"{Words.Count(minutes, "minute")} on";
        return $"{Return(crew, first)} {Work.Jobs[next].Id} is to follow, {drive}.".TrimStart();
    }

    public string Moved(ComponentId left) =>
        IsEarlierEngine
            ? $"Leaving {left} for it pays, drive included, beyond the noise of the simulation."
            : $"More customers get power sooner if {left} waits.";

    private string Return(int crew, int job)
    {
        var hours = Work.HoursLeft[job] + problem.Data.DriveHours(crew, job);
        var minutes = Math.Max(5, 5 * Math.Round(hours * 12));
        var time = minutes < 60 ? Words.Count(minutes, "minute") : Words.Count(Math.Round(hours, 1), "hour");
        return double.IsFinite(hours) ? $"It takes about {time} in all." : "";
    }
}
