using System.Text;
using CloudNative.CloudEvents.SystemTextJson;

namespace Recovery.Tests;

/// <summary>This text is in users' journals. A test here that has to change means a new format version.</summary>
public class CloudEventJsonTests
{
    [Theory]
    [InlineData("recovery.closed", "{}")]
    [InlineData("clock.advanced", "{}")]
    [InlineData(
        "damage.reported",
        """{"component":"L1","state":"minor","repair_hours":1.5,"skill":"cable","urgent":true}"""
    )]
    [InlineData(
        "outage.reported",
        """{"component":"T","customers":5,"priority":2,"lat":37.5,"lon":-121,"repair_hours":3,"skill":"tree","urgent":true}"""
    )]
    [InlineData("repair.started", """{"component":"L1","crew":"C1"}""")]
    [InlineData("repair.estimated", """{"component":"L1","remaining_hours":0}""")]
    [InlineData("repair.completed", """{"component":"007"}""")]
    [InlineData("repair.blocked", """{"component":"L1","reason":"Straße \"A\" <closed>"}""")]
    [InlineData("repair.unblocked", """{"component":"L1"}""")]
    [InlineData("assignment.accepted", """{"component":"L1","crew":"C1"}""")]
    [InlineData("assignment.declined", """{"component":"L1","crew":"C1","reason":"no parts"}""")]
    [InlineData("assignment.pinned", """{"component":"L1","crew":"C1"}""")]
    [InlineData("assignment.unpinned", """{"crew":"C1"}""")]
    [InlineData("crew.available", """{"crew":"C1","skills":["cable","line"],"x_km":1,"y_km":-2}""")]
    [InlineData("crew.unavailable", """{"crew":"C1"}""")]
    [InlineData("switch.operated", """{"component":"L1","open":false}""")]
    [InlineData("switch.blocked", """{"component":"L1","crew":"C1","reason":"jammed"}""")]
    [InlineData("generator.connected", """{"component":"L1","hours":6}""")]
    [InlineData("generator.removed", """{"component":"L1"}""")]
    [InlineData("road.closed", """{"way":"4227208","reason":"slide"}""")]
    [InlineData("road.opened", """{"lat":42.5,"lon":1.5,"radius_m":200}""")]
    [InlineData("switch.unblocked", """{"component":"L1"}""")]
    [InlineData(
        "recovery.opened",
        """
            {"settings":{"objective":"threshold","threshold":0.9,"preemption":true,"repair_times":"fixed","sigma":1,"travel_kmh":0,"detour":1.3,
            "repair_hours":{"distribution":{"minor":12,"moderate":24,"extensive":24,"complete":24},"pole":{"minor":2},
            "substation":{"minor":24,"moderate":72,"extensive":168,"complete":720},"ticket":{"minor":7,"moderate":7,"extensive":7,"complete":7},
            "transmission":{"minor":12,"moderate":24,"extensive":24,"complete":48}},"clock":"event","skills":{"pole":"line"},"customers_total":9,
            "start":"2027-03-04T00:00:00Z","time_zone":"Europe/Oslo"},
            "components":[{"id":"A","kind":"pole","connects_to":["S"],"customers":4,"priority":3,"open":true,"x_km":1,"y_km":0},{"id":"S","kind":"bus","source":true}],
            "damage":[{"component":"A","state":"minor"}],"crews":[{"id":"C1","skills":["line"],"shift_start":"06:00","shift_hours":12}]}
            """
    )]
    [InlineData(
        "plan.issued",
        """
            {"epoch":3,"policy":"ratio","rollouts":0,"elapsed_ms":0.5,
            "assignments":[{"crew":"C1","component":"A","reason":"r","since_epoch":2,"place":{"lat":1,"lon":2}}],
            "waiting":[{"component":"B","reason":"w"}],"waiting_total":1,"standing_by":[{"crew":"C2","reason":"s"}],"forecast":{"customer_hours":12.5},
            "basis":{"position":6,"time":"2027-03-04T01:00:00Z","seed":1,"rounds":0,"engine":"1","options":{"policy":"exact"}},"note":"n","fallback":"f"}
            """
    )]
    [InlineData(
        "estimates.issued",
        """
            {"epoch":3,"time":"2027-03-04T01:00:00Z","futures":16,"threshold":{"p10":1,"p50":2,"p90":3.5},"full":null,
            "groups":[{"loads":["A"],"hours":{"p10":1,"p50":2,"p90":3.5}},{"loads":["B"],"hours":null,"waits_for":"switching"}],
            "next":{"C1":[{"component":"A","chance":0.5}]}}
            """
    )]
    public void Each_event_is_read_and_written_back_to_the_letter(string type, string data)
    {
        var line = $$"""
            {"specversion":"1.0","id":"e1","source":"field","type":"{{type}}","subject":"storm","time":"2027-03-04T01:00:00.25Z",
            "datacontenttype":"application/json","sequence":7,"recordedtime":"2027-03-04T01:00:02Z","data":{{data}}}
            """.ReplaceLineEndings("");

        var written = CloudEventJson.Write(CloudEventJson.ReadEntry(Encoding.UTF8.GetBytes(line)));

        Assert.Equal(line, Encoding.UTF8.GetString(written));
        Assert.Equal(type, new JsonEventFormatter().DecodeStructuredModeMessage(written, null, null).Type);
    }

    [Theory]
    [InlineData("switch.unblocked", """{"component":"L1","crew":"C1"}""")]
    [InlineData("device.tripped", """{"component":"L1"}""")]
    [InlineData("patrol.completed", """{"component":"L1","crew":"C1"}""")]
    [InlineData("crew.clear", """{"component":"L1","crew":"C1"}""")]
    [InlineData("power.lost", """{"component":"L1","meter":"M1","note":"A bang"}""")]
    [InlineData("crew.located", """{"crew":"C1","lat":37,"lon":-121.5}""")]
    [InlineData("crew.located", """{"positions":[{"crew":"C1","x_km":1,"y_km":2,"time":"2027-03-04T00:59:00Z"}]}""")]
    [InlineData("crew.available", """{"crew":"C1","vehicle":"Truck 17"}""")]
    [InlineData("power.confirmed", """{"meter":"M1"}""")]
    [InlineData("power.batch", """{"reports":[{"meter":"M1","power":false,"time":"2027-03-04T00:59:00Z"}]}""")]
    [InlineData("outage.reported", """{"component":"T","customers":0,"at":"L1","wire_down":true}""")]
    [InlineData("job.amended", """{"component":"T","wire_down":false}""")]
    [InlineData("estimate.set", """{"back_by":"2027-03-05T18:00:00Z"}""")]
    [InlineData("estimate.set", """{"area":"North","back_by":"2027-03-05T18:00:00Z"}""")]
    [InlineData("estimate.set", """{"component":"L1","back_by":null}""")]
    [InlineData("estimates.withheld", """{"withheld":false}""")]
    [InlineData("repair.blocked", """{"component":"L1","reason":"flood","until":"2027-03-05T18:00:00Z"}""")]
    [InlineData("job.amended", """{"component":"T","area":"North","not_before":"2027-03-05T18:00:00Z"}""")]
    [InlineData("job.amended", """{"component":"T","not_before":null,"cause":null,"materials":null}""")]
    [InlineData("repair.completed", """{"component":"T","cause":"ice","equipment":"pole","attributes":{"a":"b"}}""")]
    [InlineData("repair.completed", """{"component":"T","materials":[{"item":"wire","quantity":2.5}]}""")]
    [InlineData("crew.available", """{"crew":"C1","company":"Acme","hourly_cost":95.5}""")]
    [InlineData("crew.available", """{"crew":"C1","available_from":null,"available_until":"2027-03-05T18:00:00Z"}""")]
    public void So_is_each_event_of_the_third_format(string type, string data)
    {
        var line = $$"""
            {"specversion":"1.0","id":"e1","source":"field","type":"{{type}}","subject":"storm","time":"2027-03-04T01:00:00Z",
            "datacontenttype":"application/json","sequence":7,"recoveryformat":3,"data":{{data}}}
            """.ReplaceLineEndings("");

        var written = CloudEventJson.Write(CloudEventJson.ReadEntry(Encoding.UTF8.GetBytes(line)));

        Assert.Equal(line, Encoding.UTF8.GetString(written));
    }

    [Fact]
    public void A_missing_id_is_a_hash_of_the_content_only_when_there_is_a_time()
    {
        var timed = Story.ReportOf("""{"type":"repair.completed","component":"A","time":"2027-03-04T01:00:00Z"}""");
        var hash = System.Security.Cryptography.SHA256.HashData(
            """2027-03-04T01:00:00Zrepair.completed{"component":"A"}"""u8
        );

        Assert.Equal(new EventKey("field", $"content-{Convert.ToHexStringLower(hash)[..16]}"), timed.Key);
        Assert.Equal("made-up", Story.ReportOf("""{"type":"repair.completed","component":"A"}""").Key.Id);
    }
}
