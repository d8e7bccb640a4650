using Microsoft.Playwright;
using Recovery.Api;

namespace Recovery.Tests;

public sealed class CustomerPageTests
{
    private const string Areas = """
        {"type": "FeatureCollection", "features": [
          {"type": "Feature", "properties": {"NAME": "<b>Northside</b>"},
           "geometry": {"type": "Polygon",
             "coordinates": [[[-122, 37], [-120, 37], [-120, 38], [-122, 38], [-122, 37]]]}},
          {"type": "Feature", "properties": {"name": "Saint Peña"},
           "geometry": {"type": "Polygon", "coordinates": [[[-122, 30], [-120, 30], [-120, 31], [-122, 30]]]}}]}
        """;

    [Fact]
    public async Task Anybody_reads_outages_by_area_with_their_time_and_no_crew_note_or_address()
    {
        await using var office = await Office.OpenAsync("'crews': [{'id': 'SecretCrew'}]", (settings, folder) =>
            settings with
            {
                Customers = new([Story.Id], CustomerAreas.Read(folder.With("areas.json", Areas)["areas.json"])),
            }
        );
        await office.Api.PutAsync("private", StormRoom.Parse(Office.Feeder));
        await office.ReportAsync(
            "outage.reported 'component': 'Secret1', 'customers': 40, "
                + "'lat': 37.123, 'lon': -121, 'address': 'Secret'",
            "outage.reported 'component': 'Secret2', 'customers': 1, 'lat': 37.2, 'lon': -121, 'parent': 'Secret1'",
            "outage.reported 'component': 'Secret3', 'customers': 2, 'lat': 36.9, 'lon': -121, 'note': 'Secret'",
            "repair.blocked 'component': 'Secret3', 'reason': 'Secret'"
        );

        var feed = await Until(
            () => office.Api.GetAsync("/api/customers"),
            reply => reply.Body.Contains("\"customers_without_time\":0")
        );
        var page = await office.Browser.OpenAsync(office.Served.Url, "customers");

        await page.ShowsAsync("#total", "42 customers without power");
        await Assertions.Expect(page.Locator("#areas strong")).ToHaveTextAsync(["<b>Northside</b>", "Other places"]);
        await Assertions.Expect(page.Locator("#areas li")).ToContainTextAsync(["ack by", "cannot give a time yet"]);
        Assert.Equal("storm", Assert.Single(feed.Json.EnumerateArray()).Text("recovery"));
        Assert.DoesNotContain("Secret", feed.Body);
        Assert.DoesNotContain("37.123", feed.Body);

        async Task SearchAsync(string words, string answer, params string[] areas)
        {
            await page.FillAsync("#search", words);
            await page.ShowsAsync("#answer", answer);
            await Assertions.Expect(page.Locator("#areas strong")).ToHaveTextAsync(areas);
        }

        await SearchAsync("Secret", "cannot tell whether your address", "<b>Northside</b>", "Other places");
        await SearchAsync("st. pena", "No outage is known in Saint Peña.");
        await SearchAsync("4 St Pena Road", "cannot tell whether your address", "<b>Northside</b>", "Other places");
        await SearchAsync("NORTHSIDE", "report it", "<b>Northside</b>");
        await office.ReportAsync("outage.reported 'component': 'Unplaced', 'customers': 0");
        await SearchAsync("st. pena", "We cannot tell yet whether Saint Peña is affected.");
        Assert.Equal("[]", (await office.Api.GetAsync("/api/customers/areas?q=Secret")).Body);
    }

    [Fact]
    public async Task It_is_off_unless_it_is_asked_for_and_then_needs_no_token()
    {
        using var folder = new Folder();
        LocalKey.Create(folder["key"]);
        var tokens = new TokenValidator(LocalKey.Read(folder["key"]));
        await using (var off = await Served.StartAsync(folder))
        {
            await off.Api.PutAsync("storm", StormRoom.Parse(Office.Feeder));
            Assert.Equal(404, (await off.Api.GetAsync("/api/customers")).Status);
        }

        await using var on = await Served.StartAsync(folder, change: settings =>
            settings with
            {
                Tokens = tokens,
                Customers = new([Story.Id], CustomerAreas.Grid),
            }
        );
        Assert.Equal(160, (await on.Api.GetAsync("/api/customers")).Json[0].Number("customers_out"));
    }

    [Theory]
    [InlineData("{}", "no features")]
    [InlineData("""{"features": [{"geometry": {"type": "Point", "coordinates": [1, 2]}}]}""", "no polygon")]
    [InlineData(
        """{"features": [{"geometry": {"type": "Polygon", "coordinates": [[[1, 2], [3, 4]]]}}]}""",
        "cannot be read"
    )]
    public void A_bad_file_of_areas_is_refused_with_its_cause(string text, string cause)
    {
        using var folder = new Folder().With("areas.json", text);

        Assert.Contains(
            cause,
            Assert.Throws<InvalidInputException>(() => CustomerAreas.Read(folder["areas.json"])).Message
        );
    }
}
