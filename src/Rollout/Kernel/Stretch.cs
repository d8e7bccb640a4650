namespace Recovery.Rollout;

/// <summary>
/// Jobs in series with no customer and no branch between them. Only the last of their finishes matters,
/// so the kernel keeps a stretch's figures in registers and stores them once.
/// </summary>
/// <param name="Parent">The stretch towards the source; the number of stretches stands for the source itself.</param>
/// <param name="First">Where its jobs begin in the model's path, and <paramref name="Count"/> how many they are.</param>
/// <param name="Weight">The customers at its end as the objective counts them.</param>
internal readonly record struct Stretch(int Parent, int First, int Count, float Customers, float Weight)
{
    public static (Stretch[] Stretches, int[] Path) Divide(Workload work, double[] weights)
    {
        var children = new int[work.Count];
        foreach (var parent in work.Parent.Where(parent => parent != Workload.None))
        {
            children[parent]++;
        }

        bool IsEnd(int job) => children[job] != 1 || work.Customers[job] > 0 || weights[job] > 0;

        var ends = work.TopDown.Where(IsEnd).ToList();
        var (stretches, path, stretchOf) = (new Stretch[ends.Count], new List<int>(work.Count), new int[work.Count]);
        foreach (var (index, end) in ends.Index())
        {
            var (first, above) = (path.Count, end);
            do
            {
                path.Add(above);
                above = work.Parent[above];
            }
            while (above != Workload.None && !IsEnd(above));

            stretchOf[end] = index;
            stretches[index] = new Stretch(above == Workload.None ? ends.Count : stretchOf[above], first, path.Count - first, (float)work.Customers[end], (float)weights[end]);
        }

        return (stretches, [.. path]);
    }
}
