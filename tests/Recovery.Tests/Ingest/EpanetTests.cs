using Recovery.Ingest;

namespace Recovery.Tests;

public sealed class EpanetTests : IDisposable
{
    private static readonly string Town = File.ReadAllText(Path.Combine(Needs.Root, "samples/imports/town.inp"));

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_model_becomes_a_water_network_whose_nodes_and_links_keep_apart()
    {
        var imported = Import(Town);

        Assert.All(imported.Network.Components, part => Assert.Equal("water", part.Lifeline.Network));
        Assert.Equal(["Reservoir.River"], Ids(imported, part => part.IsSource));
        Assert.Equal(["Pipe.5"], Ids(imported, part => part.IsOpen));
        Assert.Equal(["Junction.1", "Junction.2"], Part(imported, "Pipe.1").ConnectsTo.Select(id => id.Value));
        Assert.Equal(("pump", "tank"), (Part(imported, "Pump.P1").Kind, Part(imported, "Tank.Hill").Kind));
        Assert.Equal(1.05, Part(imported, "Junction.2").Place!.XKm);
        Assert.Contains("Pipe.4, Pump.P1", string.Concat(imported.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", 864, 1)]
    [InlineData("[DEMANDS]\n2 1\n2 2 day ;shops", 432, 1)]
    [InlineData("[options]\nunits gpm", 55, 0.3048)]
    [InlineData("[OPTIONS]\nDemand Multiplier 0.5\nDemand Model PDA", 432, 1)]
    public void Customers_follow_the_mean_demand_and_lengths_the_units(string more, double customers, double km)
    {
        var imported = Import(With(more));

        Assert.Equal(customers, Part(imported, "Junction.2").Customers);
        Assert.Equal(km, Part(imported, "Pipe.1").Equipment.LengthKm);
    }

    [Theory]
    [InlineData("[STATUS]\n5 Open\n2 closed", "Pipe.2")]
    [InlineData("[CONTROLS]\nLINK 5 OPEN AT TIME 3", "")]
    [InlineData("[CONTROLS]\nLINK 5 OPEN AT TIME 3 DISABLED", "Pipe.5")]
    [InlineData("[RULES]\nRULE 1\nIF TANK Hill LEVEL BELOW 2\nTHEN PIPE 5 STATUS IS OPEN", "")]
    [InlineData("[RULES]\nRULE 1\nIF SYSTEM TIME > 2\nAND PIPE 5 STATUS IS OPEN\nTHEN PIPE 2 STATUS IS OPEN", "Pipe.5")]
    [InlineData("[STATUS]\nP1 Closed", "Pipe.5")]
    [InlineData("[VALVES]\nV 3 4 100 TCV 0\n[STATUS]\nV Closed", "Pipe.5 Valve.V")]
    public void A_link_passes_nothing_if_it_is_closed_for_good(string more, string closed) =>
        Assert.Equal(closed, string.Join(' ', Ids(Import(With(more)), part => part.IsOpen)));

    [Theory]
    [InlineData("1 0 0", "Tank.T")]
    [InlineData("1 0 -5", "Junction.1")]
    public void A_tank_is_a_source_only_where_there_is_no_reservoir_or_well(string junction, string source)
    {
        var imported = Import($"[JUNCTIONS]\n{junction}\n2 0 5\n[TANKS]\nT 1 1 1 2 3\n[PIPES]\na 1 2 9\nb 2 T 9");

        Assert.Equal([source], Ids(imported, part => part.IsSource));
    }

    [Fact]
    public void A_bent_pipe_lies_at_its_middle_vertex() =>
        Assert.Equal(0.3, Part(Import(With("[VERTICES]\n2 1100 9\n2 1500 300\n2 2000 9")), "Pipe.2").Place!.YKm);

    [Theory]
    [InlineData("[PIPES]\n9 1 7 10", "line 2: There is no node '7'")]
    [InlineData("[PIPES]\n9 1 2 1,5", "line 2: The length '1,5' is not a number")]
    [InlineData("[TANKS]\n1 1 1 1 2 3", "line 2: The id '1' is used twice")]
    [InlineData("[CONDUITS]\nC 1 2 10", "SWMM")]
    public void A_fault_is_named(string first, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InvalidInputException>(() => Import($"{first}\n{Town}")).Message,
            StringComparison.Ordinal
        );

    private static string With(string more) => Town.Replace("[END]", more, StringComparison.Ordinal);

    private static Component Part(Imported imported, string id) => imported.Network.Find(new ComponentId(id))!;

    private static List<string> Ids(Imported imported, Func<Component, bool> test) =>
        [.. imported.Network.Components.Where(test).Select(part => part.Id.Value).Order(StringComparer.Ordinal)];

    private Imported Import(string text) => Imported.From([folder.With("town.inp", text)["town.inp"]], new());
}
