using System.Text.Json;

namespace Recovery.Tests;

public sealed class PositionTests : IDisposable
{
    private static readonly object Settings = new
    {
        clock = "event",
        start = Words.Time(Story.Start),
        travel_kmh = 60,
        detour = 1,
    };

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_position_moves_a_crew_and_changes_neither_its_duty_nor_the_plan()
    {
        await using var served = await StartAsync(crews: 2);
        await served.Api.ReportAsync("crew.unavailable 'crew': 'C0'");
        var epoch = (await served.Api.SettledAsync("storm", 1)).Number("epoch");

        var reply = await served.Api.PostAsync("storm", new[] { Located(0, 10, 7), Located(1, 10, 30) });

        Assert.Equal((2, epoch), (reply.Json.Number("accepted"), reply.Json.Number("epoch")));
        var crew = (await served.Api.GetAsync("storm/crews/C0")).Json;
        Assert.Equal(("off_duty", 7), (crew.Text("status"), crew.GetProperty("at").Number("x_km")));
    }

    [Fact]
    public async Task The_next_plan_uses_a_position_that_told_too_little_to_be_stored_when_it_came()
    {
        await using var served = await StartAsync(crews: 2);
        await served.Api.PostAsync("storm", new[] { Located(0, 10, 20), Located(1, 10, 10) });
        var later = (await served.Api.PostAsync("storm", Located(1, 600, 27))).Json;
        Assert.Equal((0, 1), (later.Number("accepted"), later.Number("duplicates")));
        Assert.Equal(27, (await served.Api.GetAsync("storm/crews/C1")).Json.GetProperty("at").Number("x_km"));

        await served.Api.ReportAsync("outage.reported 'component': 'T', 'customers': 5, 'x_km': 30, 'y_km': 0");
        await served.Api.SettledAsync("storm", 1);

        var sent = Assert.Single((await served.Api.GetAsync("storm/plan")).Json.Items("assignments"));
        Assert.Equal(("C1", 3), (sent.Text("crew"), sent.Number("drive_km")));
    }

    [Fact]
    public async Task Ten_minutes_of_3000_moving_trucks_are_one_entry_and_no_plan_and_the_board_has_the_last()
    {
        await using var served = await StartAsync(crews: 3000);
        var before = await served.Api.LogAsync("storm");

        for (var round = 1; round <= 60; round++)
        {
            var all = Enumerable.Range(0, 3000).Select(crew => Located(crew, 10 * round, round / 8.0));
            Assert.Equal(200, (await served.Api.PostAsync("storm", all.ToList())).Status);
        }

        var added = (await served.Api.LogAsync("storm")).Skip(before.Count).Select(entry => entry.Event);
        Assert.IsType<CrewsLocated>(Assert.Single(added, happened => happened is not EstimatesIssued));
        using var board = new StreamReader(await served.Api.Http.GetStreamAsync("storm/stream?view=desk", Cancel));
        var view = await Until(
            () => board.ReadLineAsync(Cancel).AsTask(),
            line => line!.Contains("C2999", StringComparison.Ordinal)
        );
        var crews = JsonElement.Parse(view!["data: ".Length..]).GetProperty("crews");
        Assert.Equal(7.5, crews.GetProperty("C2999").GetProperty("at").Number("x_km"));
    }

    [Fact]
    public void A_position_on_the_way_corrects_the_arrival_but_never_puts_off_when_the_crew_may_be_on_the_line()
    {
        var crews = new[] { new { id = "C0", x_km = 0, y_km = 0 } };
        var story = new Story(Story.CaseOf(new { settings = Settings, crews }));
        story.At(0, "outage.reported", new { component = "T", customers = 5, x_km = 60, y_km = 0 }).Planned();
        double Hours(DateTimeOffset time) => Math.Round((time - Story.Start).TotalHours, 3);
        (double Arrival, double Due) After(double hour, double km)
        {
            story.At(hour, "crew.located", new { crew = "C0", x_km = km, y_km = 0 });
            var crew = story.State.Crews.Values.Single();
            return (Hours(crew.Trip!.WorkFrom), Hours(CrewsOnLine.DueAt(story.State, crew)));
        }

        Assert.Equal((0.75, 0.75), After(0.25, 30));
        Assert.Equal((1, 0.75), After(0.5, 30));

        // It parks a kilometre off, and later fetches a pole. Its work counts from its arrival.
        Assert.Equal((1, 0.75), After(1.1, 59));
        Assert.Equal((1, 0.75), After(2, 20));
        Assert.False(story.State.NeedsPlan);
    }

    [Theory]
    [InlineData("'crew': 'C9', 'x_km': 1, 'y_km': 1", 422, "Unknown crew 'C9'")]
    [InlineData("'crew': 'C0', 'lat': 1, 'lon': 1", 422, "x_km and y_km")]
    [InlineData("'crew': 'C0'", 400, "'lat' is missing")]
    public async Task A_position_that_cannot_be_used_is_refused(string fields, int status, string cause)
    {
        await using var served = await StartAsync(crews: 1);

        var reply = await served.Api.ReportAsync($"crew.located {fields}");

        Assert.Equal(status, reply.Status);
        Assert.Contains(cause, reply.Json.Text("detail"), StringComparison.Ordinal);
    }

    private static object Located(int crew, int second, double km)
    {
        var time = Words.Time(Story.Start.AddSeconds(second));
        return new { type = "crew.located", crew = $"C{crew}", time, x_km = km, y_km = 0 };
    }

    private async Task<Served> StartAsync(int crews)
    {
        var served = await Served.StartAsync(folder);
        var rows = Enumerable.Range(0, crews).Select(crew => new { id = $"C{crew}", x_km = 0, y_km = 0 });
        Assert.Equal(201, (await served.Api.PutAsync("storm", new { settings = Settings, crews = rows })).Status);
        await served.Api.SettledAsync("storm");
        return served;
    }
}
