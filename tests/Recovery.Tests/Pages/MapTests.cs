using Microsoft.Playwright;
using Recovery.Api;

namespace Recovery.Tests;

public sealed class MapTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Nothing_lies_over_the_map_on_a_small_screen(bool hasSwitches)
    {
        await using var office = await Office.OpenAsync(hasSwitches ? TwoFeeders.Parts("B:8") : Office.Feeder);
        var board = await office.BoardAsync();
        await board.SetViewportSizeAsync(1280, 720);
        await Assertions.Expect(board.Locator("#map")).ToBeInViewportAsync(new() { Ratio = 1 });

        var covering = await board.Locator("#map").EvaluateAsync<string[]>(
            """
            (map) => {
              const { left, top, right, bottom } = map.getBoundingClientRect();
              const overlaps = (box) => box.left < right && box.right > left && box.top < bottom && box.bottom > top;
              const others = [...map.parentElement.querySelectorAll("button, p, li")];
              return others.filter((each) => overlaps(each.getBoundingClientRect())).map((each) => each.textContent);
            }
            """
        );

        Assert.Empty(covering);
    }

    [Fact]
    public async Task Streets_tickets_and_closures_are_drawn_a_click_picks_a_place_and_list_and_map_select_together()
    {
        await using var office = await Office.OpenAsync(null);
        using var form = new MultipartFormDataContent
        {
            { new StringContent("{}"), "case" },
            { new StringContent(Streets.Valley), "roads", "roads.osm" },
        };
        await office.Api.PutAsync("storm", form);
        await office.ReportAsync(
            TicketAt("West", 0, 0, 1000),
            TicketAt("East", 6, 0, 1),
            TicketAt("Next", 6, 0.001, 5)
        );
        var board = await office.BoardAsync();
        var map = board.Locator("#map");
        await Until(() => map.PixelsAsync(MapColours.Road), count => count > 100);
        var box = (await map.BoundingBoxAsync())!;

        // The tickets span the map but for a margin of 30 pixels.
        Task ClickAtAsync(double eastKm, double northKm = 0) =>
            board.Mouse.ClickAsync(
                box.X + 30 + (float)(eastKm / 6 * (box.Width - 60)),
                box.Y + (box.Height / 2) - (float)(northKm / 6 * (box.Width - 60))
            );
        var inTheWest = await map.PixelsAsync(MapColours.Waiting, 0, 0.5);
        Assert.True(inTheWest > 5 * await map.PixelsAsync(MapColours.Waiting, 0.5, 1));
        await board.FillAsync("#jobs input", "West");
        await ClickAtAsync(6);
        await Assertions.Expect(board.Locator("#jobs [aria-selected=true] .id")).ToHaveTextAsync(["Next", "East"]);

        await ClickAtAsync(2);
        await board.DoAsync("Close the road here", ("reason", "Flooded"));
        await Until(() => map.PixelsAsync(MapColours.Alarm), count => count > 100);
        foreach (var eastKm in new[] { 0.7, 1.6, 2.4, 3.8 })
        {
            await board.Keyboard.PressAsync("Escape");
            await ClickAtAsync(eastKm, 0.08);
            await board.ShowsAsync("#details", "Flooded");
        }

        await board.PressAsync("Undo");
        await Until(() => map.PixelsAsync(MapColours.Alarm), count => count == 0);

        await board.Keyboard.PressAsync("Escape");
        await board.Keyboard.PressAsync("n");
        await board.PressAsync("Pick on the map");
        await ClickAtAsync(4, 1.5);
        await board.AnswerAsync(("component", "New"), ("customers", "2"));
        var place = (await office.Api.GetAsync("storm/jobs/New")).Json.GetProperty("place");
        Assert.InRange(
            Place.KmBetween(Streets.At(4, 1.5), Place.OnGlobe(place.Number("lat"), place.Number("lon"))),
            0,
            0.05
        );

        // A row that is selected brings its ticket into sight.
        await board.SelectAsync("East");
        await board.PressAsync("Go to selection");
        await Until(() => map.PixelsAsync(MapColours.Waiting), count => count is > 0 and < 400);
        await board.SelectAsync("West");
        await Until(() => map.PixelsAsync(MapColours.Waiting, 0.4, 0.6), count => count > 800);

        var yard = Streets.At(0, 0);
        await office.ReportAsync(
            "road.closed 'way': 1, 'reason': 'Bridge out'",
            "road.closed 'way': 4, 'reason': 'Far away'",
            FormattableString.Invariant($"crew.available 'crew': 'C1', 'lat': {yard.Lat}, 'lon': {yard.Lon}"),
            "assignment.pinned 'crew': 'C1', 'component': 'East'"
        );
        await board.OpenTabAsync("crews");
        await board.SelectAsync("C1");
        await board.PressAsync("Print work order");
        await board.ShowsAsync("#print tr:has-text('Bridge out')", "On the direct way");
        await board.ShowsAsync("#print", "Not listed: 1 road closure elsewhere");
    }

    [Fact]
    public async Task A_line_is_hit_along_its_whole_length_but_under_a_mark_and_names_come_with_the_zoom()
    {
        // Span runs 8 km from pole to pole. Beyond it are too many houses to name.
        var houses = Enumerable
            .Range(1, 400)
            .Select(house => $"{{'id': 'H{house}', 'kind': 'load', 'connects_to': 'P2', 'x_km': 10, 'y_km': 0}}");
        await using var office = await Office.OpenAsync(
            $$"""
            'components': [{'id': 'S', 'source': true, 'x_km': 0, 'y_km': 0},
              {'id': 'P1', 'kind': 'bus', 'connects_to': 'S', 'x_km': 1, 'y_km': 0},
              {'id': 'Span', 'connects_to': 'P1', 'x_km': 5, 'y_km': 0},
              {'id': 'P2', 'kind': 'bus', 'connects_to': 'Span', 'x_km': 9, 'y_km': 0}, {{string.Join(',', houses)}}]
            """
        );
        await office.ReportAsync("outage.reported 'component': 'Ticket', 'customers': 1, 'x_km': 3, 'y_km': 0");
        var board = await office.BoardAsync();
        await board.ShowsOutAsync(1);
        var box = (await board.Locator("#map").BoundingBoxAsync())!;
        Task ClickAtAsync(double km) =>
            board.Mouse.ClickAsync(box.X + 30 + (float)(km / 10 * (box.Width - 60)), box.Y + (box.Height / 2) + 7);
        Task SelectsAsync(string title) => board.ShowsAsync("#details-head h2", title);

        foreach (var km in new[] { 1.2, 2, 4, 5, 6.5, 8.8 })
        {
            await ClickAtAsync(3);
            await SelectsAsync("Ticket");
            await ClickAtAsync(km);
            await SelectsAsync("Span");
        }

        await board.ShowsAsync("#map-hint", "Span · click again for this place");
        await Assertions.Expect(board.Locator("#map")).ToHaveCSSAsync("cursor", "pointer");
        await ClickAtAsync(8.8);
        await SelectsAsync("At 8.");
        await board.PressAsync("Report a ticket here");
        await board.FillAsync("dialog input[name=at]", "");
        await board.PressAsync("Pick on the map");
        await ClickAtAsync(1.2);
        await Assertions.Expect(board.Locator("dialog input[name=at]")).ToHaveValueAsync("Span");
        await board.Keyboard.PressAsync("Escape");

        await board.EvaluateAsync(
            """
            () => {
              window.written = new Set();
              CanvasRenderingContext2D.prototype.fillText = (text) => written.add(text);
            }
            """
        );
        Task<string[]> NamesAsync() => board.EvaluateAsync<string[]>("[...written]");
        await board.PressAsync("Show all");
        await board.Clock.RunForAsync(100);
        Assert.Empty(await NamesAsync());
        await board.PressAsync("+: zoom in");
        await Until(NamesAsync, names => names.Order().SequenceEqual(["Span", "Ticket"]));
    }

    [Fact]
    public async Task Tiles_come_from_the_server_that_is_named_with_their_credit()
    {
        await using var tiles = await StandIn.StartAsync();
        tiles.Content = (
            "image/svg+xml",
            "<svg xmlns='http://www.w3.org/2000/svg' width='256' height='256'><path d='M0 0h256v256H0z'/></svg>"
        );
        await using var office = await Office.OpenAsync("'settings': {}", (settings, _) =>
            settings with
            {
                Tiles = MapTiles.Of($"{tiles.Url}{{z}}/{{x}}/{{y}}.svg", "<b>Our</b> tiles"),
            }
        );
        await office.ReportAsync("outage.reported 'component': 'T', 'customers': 1, 'lat': 51.5007, 'lon': -0.1246");
        var board = await office.BoardAsync();

        await board.ShowsAsync("#credit", "<b>Our</b> tiles");

        // The tile of that place, by the formula of the XYZ scheme.
        await Until(
            () => tiles.Requests.Select(request => request.Path).ToList(),
            paths => paths.Contains("/16/32745/21794.svg")
        );
        Assert.Contains("no address of tiles", (await Cli.RunAsync("demo", "--tiles", "tiles.example/1.png")).Errors);
    }

    private static string TicketAt(string id, double eastKm, double northKm, int customers)
    {
        var place = Streets.At(eastKm, northKm);
        return FormattableString.Invariant(
            $"outage.reported 'component': '{id}', 'customers': {customers}, 'lat': {place.Lat}, 'lon': {place.Lon}"
        );
    }
}
