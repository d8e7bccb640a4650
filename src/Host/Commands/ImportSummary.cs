using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Projections;

namespace Recovery.Host;

/// <summary>What <c>import</c> tells of a network that it has written to <paramref name="path"/>.</summary>
internal sealed class ImportSummary(Imported imported, string path)
{
    public static string OfNeeds(Network network, string path) =>
        $"{path} has {Words.Count(network.Dependents.Count, "component")} with needs.";

    public string Page(List<string> warnings) =>
        ImportPage.Write(
            $"The network of {Path.GetFileName(Path.TrimEndingDirectorySeparator(path))}",
            imported.Network,
            imported.Trouble is { } trouble ? [trouble, Counts()] : [Counts()],
            ("Assumed", imported.Assumed),
            ("Warnings", warnings.FindAll(warning => warning != imported.Trouble)),
            ("Passed over", imported.PassedOver.Count > 0 ? [string.Join(", ", PassedOver())] : [])
        );

    /// <param name="whole">With the case's other networks.</param>
    public void Print(Terminal terminal, Network whole, RoadImport? cut)
    {
        var network = imported.Network;
        terminal.WriteLine(Counts());
        foreach (var assumption in imported.Assumed)
        {
            terminal.WriteLine($"Assumed: {assumption}");
        }

        if (imported.PassedOver.Count > 0)
        {
            terminal.WriteLine($"Passed over: {string.Join(", ", PassedOver().Take(40))}.");
        }

        terminal.WriteLine(
            $"Wrote {Words.Count(network.Components.Length, "component")} with "
                + $"{Words.Count(network.Customers, "customer")} to {path}."
        );
        if (whole.Dependents.Count > 0)
        {
            terminal.WriteLine(OfNeeds(whole, path));
        }

        if (cut is not null)
        {
            terminal.WriteLine(cut.Describe(path));
        }

        var hazard = network.Components.Any(part => part.Place?.Lat is not null) ? "--shakemap grid.xml" : "--pga 0.3";
        var curves = whole.Components.All(part => part.Lifeline.IsPower) ? "" : " --fragility curves.csv";
        terminal.WriteLine($"Next: recovery damage {path} {hazard}{curves}");
    }

    private IEnumerable<string> PassedOver() =>
        imported.PassedOver.Select(count => count.Value == 1 ? count.Key : $"{count.Key} ({count.Value:N0})");

    private string Counts() =>
        $"Read {imported.Format}: "
        + $"{string.Join(", ", imported.Read.Select(count => $"{count.Key} {count.Value:N0}"))}, "
        + $"loops {imported.Loops:N0}.";
}
