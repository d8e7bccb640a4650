using Recovery.Domain;
using static Recovery.Scenarios.GilroyFacts;

namespace Recovery.Scenarios;

/// <summary>
/// A radial network for the reconstruction: a feed to Llagas, a trunk east and west along the substation's row of
/// cells, and laterals north and south from it. Each cell's people are supplied at its centre.
/// </summary>
internal static class GilroyNetwork
{
    private const int FeedSpans = 4;
    private const double FeedSpanKm = 0.1;
    private const double CellHeightKm = 0.9;
    private const double CellWidthKm = AreaKm2 / (CellsASide * CellsASide) / CellHeightKm;

    // The grid is laid so that it holds every block group. Llagas then lies in the third row, between the two eastern
    // columns.
    private const double WestEdge = -121.6305;
    private const int TrunkRow = 2;

    /// <summary>How far a block group's people are spread around its centre.</summary>
    private const double SpreadKm = 0.5;

    public static Network Build()
    {
        var components = Feed().ToList();
        var people = PeopleByCell();
        var lines = Lines().ToList();
        var spans = Apportion(
            Components - components.Count,
            [.. lines.Select(line => Place.KmBetween(PlaceOf(line.From), CentreOf(line.To)))]
        );
        var substation = components[^1].Id;
        var ends = new Dictionary<Cell, ComponentId>();
        foreach (var (line, count) in lines.Zip(spans))
        {
            var above = line.From is { } cell ? ends[cell] : substation;
            for (var span = 1; span <= count; span++)
            {
                components.Add(
                    new Component(new ComponentId($"L{components.Count - FeedSpans}"))
                    {
                        ConnectsTo = [above],
                        Customers = span == count ? people[line.To] : 0,
                        Place = Rounded(PlaceOf(line.From).Toward(CentreOf(line.To), (double)span / count)),
                    }
                );
                above = components[^1].Id;
                ends[line.To] = above;
            }
        }

        return new Network(components);
    }

    private static IEnumerable<Component> Feed() =>
        Enumerable
            .Range(1, FeedSpans + 1)
            .Select(number => new Component(FeedId(number))
            {
                Kind = number > FeedSpans ? Kinds.Substation : Kinds.Transmission,
                IsSource = number == 1,
                ConnectsTo = number == 1 ? [] : [FeedId(number - 1)],
                Place = Rounded(
                    Llagas.Toward(
                        GilroyFoods,
                        (FeedSpans + 1 - number) * FeedSpanKm / Place.KmBetween(Llagas, GilroyFoods)
                    )
                ),
            });

    private static ComponentId FeedId(int number) => new(number > FeedSpans ? "Llagas" : $"T{number}");

    /// <summary>Each line comes after the one that feeds it. A line from no cell starts at the substation.</summary>
    private static IEnumerable<(Cell? From, Cell To)> Lines()
    {
        for (var column = CellsASide - 1; column >= 0; column--)
        {
            yield return (column >= CellsASide - 2 ? null : new Cell(column + 1, TrunkRow), new Cell(column, TrunkRow));
            foreach (
                var row in Enumerable
                    .Range(0, CellsASide)
                    .Where(row => row != TrunkRow)
                    .OrderBy(row => (row < TrunkRow, Math.Abs(row - TrunkRow)))
            )
            {
                yield return (new Cell(column, row - Math.Sign(row - TrunkRow)), new Cell(column, row));
            }
        }
    }

    private static Dictionary<Cell, int> PeopleByCell()
    {
        var cells = Lines().Select(line => line.To).ToList();
        var shares = new double[cells.Count];
        foreach (var (people, lat, lon) in BlockGroups)
        {
            var nearness = cells
                .Select(cell =>
                    Math.Exp(-0.5 * Math.Pow(Place.KmBetween(CentreOf(cell), Place.OnGlobe(lat, lon)) / SpreadKm, 2))
                )
                .ToList();
            shares = [.. shares.Zip(nearness, (share, near) => share + (people * near / nearness.Sum()))];
        }

        // Everyone in the paper's count is somewhere, and no cell is empty.
        return cells.Zip(Apportion(People - cells.Count, shares), (cell, count) => (cell, count + 1)).ToDictionary();
    }

    /// <summary>
    /// Whole numbers in proportion to <paramref name="shares"/> that add up to <paramref name="total"/>.
    /// </summary>
    private static int[] Apportion(int total, double[] shares)
    {
        int UpTo(int count) => (int)Math.Round(total * shares.Take(count).Sum() / shares.Sum());
        return [.. shares.Select((_, index) => UpTo(index + 1) - UpTo(index))];
    }

    private static Place PlaceOf(Cell? cell) => cell is { } known ? CentreOf(known) : Llagas;

    private static Place CentreOf(Cell cell) =>
        Place.OnGlobe(
            Llagas.Lat!.Value + ((cell.Row - TrunkRow) * CellHeightKm / Place.KmPerDegree),
            WestEdge + ((cell.Column + 0.5) * CellWidthKm / (Place.KmPerDegree * double.CosPi(Llagas.Lat.Value / 180)))
        );

    // Rounding also keeps the last bit of a platform's trigonometry out of the case.
    private static Place Rounded(Place place) =>
        Place.OnGlobe(Math.Round(place.Lat!.Value, 6), Math.Round(place.Lon!.Value, 6));

    private readonly record struct Cell(int Column, int Row);
}
