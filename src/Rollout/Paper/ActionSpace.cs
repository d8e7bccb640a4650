using MathNet.Numerics;

namespace Recovery.Rollout;

/// <summary>The ways to give every crew a job of its own. Committed jobs are in all of them.</summary>
internal sealed class ActionSpace(WorkableJobs work)
{
    private readonly int[] free = [.. work.All.Except(work.Committed)];
    private readonly int choices = work.CrewCount - work.Committed.Length;

    /// <summary>How many there are; infinite beyond the range of a double.</summary>
    public double Count => Math.Round(Math.Exp(SpecialFunctions.BinomialLn(free.Length, choices)));

    /// <summary>The jobs that a policy may choose among.</summary>
    public int FreeJobs => free.Length;

    public List<int[]> All()
    {
        var actions = new List<int[]>();
        var places = Enumerable.Range(0, choices).ToArray();
        for (var moving = 0; moving >= 0;)
        {
            actions.Add([.. work.Committed, .. places.Select(place => free[place])]);
            for (moving = choices - 1; moving >= 0 && places[moving] == free.Length - choices + moving;)
            {
                moving--;
            }

            for (var place = moving; moving >= 0 && place < choices; place++)
            {
                places[place] = place == moving ? places[place] + 1 : places[place - 1] + 1;
            }
        }

        return actions;
    }

    /// <summary>Actions drawn uniformly, with replacement.</summary>
    public int[][] Draw(int count, Dice dice)
    {
        var jobs = free.ToArray();
        var actions = new int[count][];
        for (var index = 0; index < count; index++)
        {
            dice.Shuffle<int>(jobs, choices);
            actions[index] = [.. work.Committed, .. jobs.AsSpan(0, choices)];
        }

        return actions;
    }
}
