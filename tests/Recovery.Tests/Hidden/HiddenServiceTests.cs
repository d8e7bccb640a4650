using System.Text.Json;
using System.Text.Json.Nodes;

namespace Recovery.Tests;

/// <summary>Customers' reports in the running service, on the network of <see cref="CallCentre"/>.</summary>
public sealed class HiddenServiceTests : IDisposable
{
    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_flood_is_one_entry_counts_once_and_gives_the_same_belief_after_a_restart()
    {
        var flood = Enumerable.Range(0, 45).Select(n => Report("power.lost", $"M{1 + (n % 3)}-{n / 3}", 10)).ToList();
        string before;
        await using (var earlier = await StartAsync())
        {
            Assert.Equal(45, (await earlier.Api.PostAsync("storm", flood)).Json.Number("accepted"));
            await earlier.Api.SettledAsync("storm", 1);
            before = await ZonesAsync(earlier);
        }

        await using var served = await Served.StartAsync(folder);
        var again = (await served.Api.PostAsync("storm", flood)).Json;

        Assert.Equal((0, 45), (again.Number("accepted"), again.Number("duplicates")));
        Assert.Equal(before, await ZonesAsync(served));
        var batch = Assert.Single((await served.Api.LogAsync("storm")).Select(each => each.Event).OfType<PowerBatch>());
        Assert.Equal(45, batch.Reports.Length);
        var plan = (await served.Api.GetAsync("storm/plan")).Json;
        var patrol = Assert.Single(plan.Items("assignments"));
        Assert.Equal(("CB", "patrol"), (patrol.Text("component"), patrol.Text("task")));
    }

    [Fact]
    public async Task A_bad_report_in_a_flood_loses_none_of_the_others()
    {
        await using var served = await StartAsync();
        var flood = Enumerable.Range(0, 20).Select(n => Report("power.lost", $"M1-{n}", 10)).ToList();
        flood.Insert(7, StormRoom.Parse("'type': 'power.lost', 'component': 'nowhere'"));
        flood.Insert(9, Report("power.lost", "stranger", 10));

        var reply = (await served.Api.PostAsync("storm", flood)).Json;

        Assert.Equal(21, reply.Number("accepted"));
        Assert.Contains("nowhere", Assert.Single(reply.Items("refused")).Text("cause"), StringComparison.Ordinal);
        Assert.Contains("stranger", Assert.Single(reply.Items("warnings")).GetString(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_customer_who_stays_out_beside_one_with_power_has_a_ticket_until_the_meter_is_back()
    {
        await using var served = await StartAsync();

        await served.Api.PostAsync("storm", Report("power.lost", "M2-3", 10));
        await served.Api.PostAsync("storm", Report("power.confirmed", "M2-4", 30));

        var job = await Until(() => served.Api.GetAsync("storm/jobs/meter-M2-3"), reply => reply.Status == 200);
        Assert.Contains("L2", job.Body, StringComparison.Ordinal);
        Assert.Equal(1, (await served.Api.SettledAsync("storm", 3)).Number("customers_out"));

        await served.Api.PostAsync("storm", Report("power.confirmed", "M2-3", 60));

        var status = await Until(() => served.Api.GetAsync("storm"), reply => reply.Json.Number("damaged") == 0);
        Assert.Equal(50.0 / 60, status.Json.Number("customer_hours"), 1e-3);
    }

    private static JsonObject Report(string type, string meter, int minute) =>
        StormRoom.Parse(
            $"'id': '{type} {meter}', 'type': '{type}', 'meter': '{meter}'",
            $"'time': '{Words.Time(Story.Start.AddMinutes(minute))}'"
        );

    private static async Task<string> ZonesAsync(Served served) =>
        JsonSerializer.Serialize((await served.Api.GetAsync("storm/predictions")).Json.Items("zones"));

    private async Task<Served> StartAsync()
    {
        var served = await Served.StartAsync(folder);
        var settings = $"'settings': {{'clock': 'event', 'start': '{Words.Time(Story.Start)}', {CallCentre.Settings}}}";
        var opening = StormRoom.Parse(new CallCentre().Parts, settings, "'crews': [{'id': 'A'}, {'id': 'B'}]");
        Assert.Equal(201, (await served.Api.PutAsync("storm", opening)).Status);
        return served;
    }
}
