namespace Recovery.Rollout;

/// <summary>
/// The jobs whose customers also wait for other jobs, or on which other jobs' customers wait. They stand in depth-first
/// order, so all that lies behind a job is one range of positions.
/// </summary>
internal sealed class RepairForest
{
    private const int None = WorkableJobs.None;

    public RepairForest(WorkableJobs work)
    {
        var sizes = work.All.Select(_ => 1).ToArray();
        foreach (var job in Enumerable.Reverse(work.TopDown).Where(job => work.Parent[job] != None))
        {
            sizes[work.Parent[job]] += sizes[job];
        }

        var members = Array.FindAll(work.TopDown, job => work.Parent[job] != None || sizes[job] > 1);
        PositionOf = [.. work.All.Select(_ => None)];
        Nodes = new Node[members.Length];

        // The next free position behind each node. The source comes after them all.
        var source = members.Length;
        var next = new int[members.Length + 1];
        foreach (var job in members)
        {
            var parent = work.Parent[job] == None ? source : PositionOf[work.Parent[job]];
            var position = next[parent];
            next[parent] += sizes[job];
            next[position] = position + 1;
            PositionOf[job] = position;
            Nodes[position] = new Node(job, parent, position + sizes[job], (float)work.Weight[job]);
        }
    }

    /// <summary>By job; none for one that stands alone.</summary>
    public int[] PositionOf { get; }

    public Node[] Nodes { get; }

    /// <param name="Parent">A position. The number of nodes stands for the source.</param>
    /// <param name="End">The position after the last job behind this one.</param>
    internal readonly record struct Node(int Job, int Parent, int End, float Weight);
}
