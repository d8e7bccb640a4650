using System.Xml.Linq;
using Recovery.Api;

namespace Recovery.Tests;

public sealed class OdinTests : IDisposable
{
    private static readonly XNamespace Names = "http://iec.ch/TC57/2014/PubOutages#";

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task A_published_recovery_gives_anybody_its_outages_by_area_and_nothing_private()
    {
        folder.With("areas.json", """
            {"features": [{"properties": {"name": "Cole", "odin_code": "29051", "odin_kind": "County"},
              "geometry": {"type": "Polygon",
                           "coordinates": [[[-93, 38], [-92, 38], [-92, 39], [-93, 39], [-93, 38]]]}}]}
            """);
        var customers = new CustomerSettings([Story.Id], CustomerAreas.Read(folder["areas.json"]))
        {
            UtilityId = "123",
            UtilityName = "Light & <Power>",
        };
        await using var served = await Served.StartWithTokensAsync(folder, each => each with { Customers = customers });
        var opening = StormRoom.Parse(
            "'components': [{'id': 'S', 'source': true, 'customers': 60, 'lat': 38.5, 'lon': -92.5}, "
                + "{'id': 'Secret-1', 'connects_to': 'S', 'customers': 40, 'lat': 38.5123, 'lon': -92.5}]",
            "'damage': [{'component': 'Secret-1', 'state': 'minor', 'address': 'Secret Road'}]",
            "'crews': [{'id': 'Secret-crew'}]"
        );
        await served.Api.PutAsync("storm", opening);
        await served.Api.PutAsync("drill", opening);
        using var stranger = new Api(served.Url);

        var reply = await Until(() => stranger.GetAsync("storm/odin"), answer => answer.Body.Contains("<ert>"));

        var outage = Assert.Single(XElement.Parse(reply.Body).Elements(Names + "Outage"));
        var told = (await stranger.GetAsync("/api/customers")).Json[0].Items("areas")[0].Text("all_back");
        Assert.Equal(
            $"29051|40|{told}|100|county|123|UtilityID|EIA|Light & <Power>|UtilityName|EIA",
            string.Join('|', outage.Descendants().Where(each => !each.HasElements).Skip(1).Select(each => each.Value))
        );
        Assert.Equal(401, (await stranger.GetAsync("drill/odin")).Status);
        Assert.Equal(401, (await stranger.GetAsync("storm/plan")).Status);
        Assert.Equal(200, (await served.Api.GetAsync("drill/odin")).Status);
        await served.Api.ReportAsync("recovery.closed");
        Assert.Empty(XElement.Parse((await stranger.GetAsync("storm/odin")).Body).Elements());
    }
}
