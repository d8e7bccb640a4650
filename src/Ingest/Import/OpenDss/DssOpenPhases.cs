using Recovery.Domain;
using Recovery.Grid;

namespace Recovery.Ingest;

/// <summary>
/// A line with only some conductors open stays closed in a case. The loads that it leaves with no supply are opened.
/// </summary>
internal static class DssOpenPhases
{
    public static void CutOffLoads(
        List<DssBranch> branches,
        List<(DssElement Element, ImportedComponent Part)> loads,
        NetworkBuilder builder
    )
    {
        var partlyOpen = branches.FindAll(branch => !branch.Part.IsOpen && branch.OpenPhases != Phases.None);
        if (partlyOpen.Count == 0)
        {
            return;
        }

        partlyOpen.ForEach(branch => builder.MarkUnread("the unbalance behind an open conductor", branch.Part));
        var live = LivePhases(branches, builder);
        var cutOff = loads
            .Where(load => load.Part.Links is [var bus] && live.TryGetValue(bus, out var on) && !Runs(load.Element, on))
            .Select(load => load.Part)
            .ToList();
        cutOff.ForEach(load => load.IsOpen = true);
        if (cutOff.ConvertAll(load => load.Id) is [_, ..] ids)
        {
            builder.Assumed.Add($"These loads lie behind an open conductor, and are open: {Words.Few(ids)}.");
        }
    }

    private static Dictionary<ImportedComponent, Phases> LivePhases(List<DssBranch> branches, NetworkBuilder builder)
    {
        var branchesAt = DssBranch.ByBus(branches.Where(branch => !branch.Part.IsOpen));
        var fed = builder.Parts.Where(part => part.IsSource).SelectMany(source => source.Links).Distinct();
        var live = fed.ToDictionary(bus => bus, _ => Phases.All);
        var frontier = new Queue<ImportedComponent>(live.Keys);
        while (frontier.TryDequeue(out var bus))
        {
            foreach (var branch in branchesAt[bus])
            {
                foreach (var other in branch.Ends.Where(end => end != bus))
                {
                    var phases = live.GetValueOrDefault(other) | Passed(branch, bus, other, live[bus]);
                    if (!live.TryGetValue(other, out var before) || before != phases)
                    {
                        live[other] = phases;
                        frontier.Enqueue(other);
                    }
                }
            }
        }

        return live;
    }

    /// <summary>Behind a single-phase service transformer, the conductors are numbered anew.</summary>
    private static Phases Passed(DssBranch branch, ImportedComponent from, ImportedComponent to, Phases live)
    {
        var isService = branch.Ends.Exists(end => end.Equipment.Kv < DssEquipment.PrimaryKv);
        if (branch is not { IsTransformer: true, Phases: 1 } || !isService)
        {
            return live & ~branch.OpenPhases;
        }

        if (!live.HasFlag(branch.Element.PhasesAt(branch.TerminalAt(from), 1)))
        {
            return Phases.None;
        }

        return to.Equipment.Kv < from.Equipment.Kv ? Phases.All : branch.Element.PhasesAt(branch.TerminalAt(to), 1);
    }

    /// <summary>A single-phase load needs all its conductors. One of more phases keeps some of its supply.</summary>
    private static bool Runs(DssElement load, Phases live)
    {
        var count = (int)(load.Figure("phases") ?? 3);
        var used = load.PhasesAt(1, count);
        return count == 1 ? live.HasFlag(used) : (live & used) != Phases.None;
    }
}
