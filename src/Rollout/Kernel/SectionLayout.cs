namespace Recovery.Rollout;

/// <summary>
/// A feeder section: jobs in series with no customer and no branch between them. Only the last of their finishes
/// matters, so the kernel keeps a section's figures in registers and stores them once.
/// </summary>
/// <param name="Parent">The section towards the source; the number of sections stands for the source itself.</param>
/// <param name="First">
/// Where its jobs begin in the model's path, and <paramref name="Count"/> how many they are.
/// </param>
/// <param name="Weight">The customers at its end as the objective counts them.</param>
internal readonly record struct Section(int Parent, int First, int Count, float Customers, float Weight);

/// <summary>A section that has service only once one of some others has. See <see cref="Need"/>.</summary>
internal readonly record struct SectionNeed(int Section, int[] Suppliers, float MetHours);

/// <summary>The network as the kernel reads it. <see cref="KernelModel"/> describes the members.</summary>
internal sealed record SectionLayout(Section[] Sections, int[] Path, int[] SectionOfStep, int[][]? Links)
{
    public static SectionLayout Of(WorkableJobs work, bool weighted) =>
        work.Paths.IsMesh || work.Graph.Dependents.Count > 0
            ? OfMesh(work, weighted)
            : OfTree(work, weighted ? work.Weight : work.Customers);

    /// <summary>Those of a mesh's sections that have a need which can be met.</summary>
    public static SectionNeed[] NeedsOf(WorkableJobs work)
    {
        if (work.Graph.Dependents.Count == 0)
        {
            return [];
        }

        var steps = work.Paths.Steps;
        var reachable = steps.Index().Where(step => !step.Item.IsStalled);
        var sectionAt = reachable.ToDictionary(step => step.Item.Node, step => step.Index);
        return
        [
            .. from step in steps.Index()
            where step.Item.Need != WorkableJobs.None
            let need = work.Graph.Nodes[step.Item.Node].Need!
            let sections = need.Nodes.Where(sectionAt.ContainsKey).Select(node => sectionAt[node])
            select new SectionNeed(step.Index, [.. sections], (float)need.MetHours),
        ];
    }

    private static SectionLayout OfTree(WorkableJobs work, double[] weights)
    {
        var children = new int[work.Count];
        foreach (var parent in work.Parent.Where(parent => parent != WorkableJobs.None))
        {
            children[parent]++;
        }

        bool IsEnd(int job) => children[job] != 1 || work.Customers[job] > 0 || weights[job] > 0;

        var ends = work.TopDown.Where(IsEnd).ToList();
        var sections = new Section[ends.Count];
        var path = new List<int>(work.Count);
        var sectionOf = new int[work.Count];
        int StretchAt(int job) => job == WorkableJobs.None ? ends.Count : sectionOf[job];
        foreach (var (index, end) in ends.Index())
        {
            var first = path.Count;
            var above = end;
            do
            {
                path.Add(above);
                sectionOf[above] = index;
                above = work.Parent[above];
            } while (above != WorkableJobs.None && !IsEnd(above));

            sections[index] = new Section(
                StretchAt(above),
                first,
                path.Count - first,
                (float)work.Customers[end],
                (float)weights[end]
            );
        }

        return new SectionLayout(
            sections,
            [.. path],
            [.. work.Paths.Steps.Select(step => StretchAt(step.LastJob))],
            null
        );
    }

    /// <summary>Power may come from either side, so each node is a section of its own, with one job or none.</summary>
    private static SectionLayout OfMesh(WorkableJobs work, bool weighted)
    {
        var steps = work.Paths.Steps;
        var sectionAt = steps.Index().ToDictionary(entry => entry.Item.Node, entry => entry.Index);
        return new SectionLayout(
            [
                .. steps.Select(
                    (step, index) =>
                        new Section(
                            sectionAt.GetValueOrDefault(step.From, steps.Count),
                            index,
                            step.IsJob ? 1 : 0,
                            (float)step.Customers,
                            (float)(weighted ? step.Weight : step.Customers)
                        )
                ),
            ],
            [.. steps.Select(step => step.Job)],
            [.. Enumerable.Range(0, steps.Count)],
            // Stalled work is no short cut for customers who can be reached without it.
            [
                .. steps.Select(step =>
                    work.Graph.Nodes[step.Node]
                        .Links.Select(link => sectionAt[link])
                        .Where(link => step.IsStalled || !steps[link].IsStalled)
                        .ToArray()
                ),
            ]
        );
    }
}
