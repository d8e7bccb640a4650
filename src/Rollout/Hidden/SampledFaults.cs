using Recovery.Domain;

namespace Recovery.Rollout;

/// <summary>Which hidden jobs exist in each future. Blocks read a pool of draws from the belief in turn.</summary>
internal sealed class SampledFaults
{
    private const int MinBlocks = 4;
    private const int MaxBlocks = 128;

    /// <summary>Each draw goes through all zones, so a large network has fewer.</summary>
    private const int MaxZonesDrawn = 2_000_000;

    private readonly int blocks;

    /// <summary>For each hidden job, the faults that it stands for in each future of the pool.</summary>
    private readonly (int Job, byte[] Faults)[] rows;

    public SampledFaults(WorkableJobs work, Dice dice)
    {
        var belief = work.Hidden!.Belief;
        var jobs = work.HiddenJobs;
        blocks = Math.Clamp(MaxZonesDrawn / SampleBlock.Size / belief.Tree.Count, MinBlocks, MaxBlocks);
        rows = [.. jobs.Select(each => (each.Job, new byte[blocks * SampleBlock.Size]))];
        var draws = new DamageDraws(belief, dice.NextBelow(int.MaxValue));
        for (var future = 0; future < blocks * SampleBlock.Size; future++)
        {
            draws.Next();
            for (var row = 0; row < rows.Length; row++)
            {
                var hidden = jobs[row].Hidden;
                var fromItsOwn = draws.Faults[hidden.Patrol.Zone] - hidden.Rank + 1;
                rows[row].Faults[future] = (byte)Math.Clamp(fromItsOwn, 0, hidden.IsLast ? byte.MaxValue : 1);
            }
        }
    }

    /// <param name="hours">A row of futures for each job. One that does not exist gets no work.</param>
    public void ApplyTo(Span<float> hours, int block)
    {
        foreach (var (job, faults) in rows)
        {
            var drawn = faults.AsSpan(block % blocks * SampleBlock.Size, SampleBlock.Size);
            for (var future = 0; future < drawn.Length; future++)
            {
                hours[(job * SampleBlock.Size) + future] *= drawn[future];
            }
        }
    }
}
