using System.Text;
using Recovery.Ingest;

namespace Recovery.Tests;

public class PayloadTests
{
    private static readonly Report Completion = new(
        Story.Id,
        new EventKey("field", "e1"),
        WrittenTime.Of(Story.Start),
        new RepairCompleted(new ComponentId("17"), new CrewId("C1"))
    );

    [Theory]
    [InlineData(
        """{"id":"e1","type":"repair.completed","time":"2027-03-04T00:00:00Z","component":17,"crew":"C1"}"""
    )]
    [InlineData(
        """[{"id":"e1","type":"repair.completed","time":"2027-03-04t00:00:00z","recovery":"storm","component":"17","crew":"C1"}]"""
    )]
    [InlineData(
        """{"specversion":"1.0","id":"e1","source":"field","subject":"storm","type":"repair.completed","time":"2027-03-04T00:00:00.000000000Z","data":{"component":"17","crew":"C1"}}"""
    )]
    [InlineData(
        """{"specversion":"1.0","id":"e1","type":"repair.completed","time":"2027-03-04T00:00:00Z","data_base64":"eyJjb21wb25lbnQiOiIxNyIsImNyZXciOiJDMSJ9"}"""
    )]
    [InlineData("\uFEFFid,time,type,component,crew,customers\r\ne1,2027-03-04 00:00Z,repair.completed,17,C1,\r\n")]
    [InlineData("id,time,type,component,crew\re1,2027-03-04T00:00Z,repair.completed,17,C1\r")]
    public void Read_gives_one_report_for_every_form(string body) =>
        Assert.Equal(Completion, Assert.Single(Read(body)).Report);

    [Fact]
    public void Read_takes_the_attributes_of_binary_mode_from_headers()
    {
        var headers = new Dictionary<string, string>
        {
            ["id"] = "e1",
            ["type"] = "repair.completed",
            ["time"] = "2027-03-04T00:00:00Z",
        };

        Assert.Equal(Completion, Assert.Single(Read("""{"component":"17","crew":"C1"}""", headers)).Report);
    }

    [Fact]
    public void Read_lets_each_line_stand_alone_with_an_id_of_its_own()
    {
        var arrivals = Read("{\"type\":\"clock.advanced\"}\n{\"type\":\n{\"type\":\"clock.advanced\"}\n");

        Assert.Equal(["place", null, "place-2"], arrivals.Select(arrival => arrival.Report?.Key.Id));
    }

    [Theory]
    [InlineData("", "empty")]
    [InlineData("{\"type\":", "Malformed JSON")]
    [InlineData("not json", "Malformed JSON")]
    [InlineData("42", "Expected a JSON object")]
    [InlineData("""{"type":"clock.advanced","type":"recovery.closed"}""", "Malformed JSON")]
    [InlineData("""{"component":"A"}""", "'type' is missing")]
    [InlineData(
        """{"type":"repair.complete","component":"A"}""",
        "Unknown event type 'repair.complete'. Did you mean 'repair.completed'?"
    )]
    [InlineData("""{"type":"plan.issued"}""", "issued by Recovery")]
    [InlineData("""{"type":"repair.completed"}""", "'component' is missing")]
    [InlineData("""{"type":"repair.completed","component":{"id":1}}""", "must be a single value")]
    [InlineData("""{"type":"repair.completed","component":"\ud800"}""", "surrogate")]
    [InlineData(
        """{"type":"repair.completed","component":"A","time":"03/04/2027"}""",
        "time '03/04/2027' is not a time"
    )]
    [InlineData("""{"type":"repair.completed","component":"A","time":"0001-01-01T00:00:00Z"}""", "is not a time")]
    [InlineData("""{"type":"outage.reported","component":"T","customers":1e999}""", "is not a number")]
    [InlineData("""{"type":"outage.reported","component":"T","customers":1,"lat":37}""", "'lon' is missing")]
    [InlineData("""{"type":"recovery.opened","clock":"event"}""", "goes inside 'settings'")]
    [InlineData("""{"type":"clock.advanced","recovery":"/b"}""", "cannot name a recovery")]
    public void Read_refuses_with_the_cause(string body, string cause) =>
        Assert.Contains(cause, Assert.Single(Read(body)).Refusal!.Cause);

    private static IReadOnlyList<Arrival> Read(string body, Dictionary<string, string>? headers = null) =>
        Payload.Read(
            Encoding.UTF8.GetBytes(body),
            name => headers?.GetValueOrDefault(name),
            new Origin("storm", "place")
        );
}
