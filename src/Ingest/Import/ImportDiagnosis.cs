using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Tells why an import has no customers, or reaches few of them, and what mends that.</summary>
internal static class ImportDiagnosis
{
    public static string? Of(Network network, NetworkBuilder builder)
    {
        var total = network.Components.Sum(part => part.Customers);
        if (total == 0)
        {
            var cutOff = network.Components.Where((_, index) => !network.IsReachable(index)).Count();
            return "There are no customers, so every plan is as good as another. "
                + $"Name their column with {builder.Wording.Columns("customers=HEADING")}, "
                + "or add the file that has the loads."
                + (
                    2 * cutOff > network.Components.Length
                        ? $" Most components cannot be reached from a source either. {CauseOfIslands(builder)}"
                        : ""
                );
        }

        return 2 * network.UnreachableCustomers > total
            ? $"Most customers cannot be reached from a source. {LikelyCause(network, builder)}"
            : null;
    }

    private static string LikelyCause(Network network, NetworkBuilder builder)
    {
        var allClosed = new Network(network.Components.Select(part => part with { IsOpen = false }));
        if (2 * allClosed.UnreachableCustomers < network.UnreachableCustomers)
        {
            var open = network.Components.Where(part => part.IsOpen).Select(part => part.Id.Value);
            return $"They lie behind what is open: {Words.Few([.. open])}. If a column was misread as the state, "
                + $"name the right one with {builder.Wording.Columns("status=HEADING")}. "
                + $"Else clear 'open' in {builder.Wording.ComponentsFile}.";
        }

        return CauseOfIslands(builder);
    }

    private static string CauseOfIslands(NetworkBuilder builder) =>
        builder.IsJoinedByGeometry
            ? $"The lines may not quite touch: raise {builder.Wording.Name("snap-metres")}. "
                + $"If there are more sources, name each with {builder.Wording.Name("source")}."
            : $"Their part of the network has no source: name each with {builder.Wording.Name("source")}, "
                + "or add the file that joins it.";
}
