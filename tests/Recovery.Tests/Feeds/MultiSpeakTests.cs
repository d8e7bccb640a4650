using System.Text;
using System.Text.Json;
using System.Xml.Linq;
using Recovery.Api;
using Recovery.Host;
using Recovery.Ingest;

namespace Recovery.Tests;

/// <summary>On samples/meters, whose meter 2003 is the third of transformer TX-2.</summary>
public sealed class MultiSpeakTests : IDisposable
{
    private const string Outages = "ODEventNotification";
    private const string Statuses = "SCADAStatusChangedNotification";
    private const string Positions = "AVLChangedNotification";
    private const string Breaker = "SUB1.CB1.STATUS";

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("3.0", "1.1")]
    [InlineData("4.1", "1.2")]
    public async Task A_storm_with_hidden_damage_is_found_and_ended_with_only_crews_reporting_otherwise(
        string version,
        string soap
    )
    {
        await using var served = await StartAsync();
        using var client = new SoapClient(served.Url, version, soap);
        using var phone = new SoapClient(served.Url, "3.0");
        client.Header = new { UserID = "head end", Pwd = Token(Role.Feed) };
        phone.Password = Token(Role.Feed);
        Task<JsonElement> AskAsync() =>
            phone.CallAsync("GetOutageEventStatusByOutageLocation", new { location = new { meterNo = "2003" } });
        Assert.Equal("Unknown", (await AskAsync()).Text("outageStatus"));

        // A tree on the main line trips the breaker, and another lies on the hill. The truck is out of the yard.
        var damage = new Dictionary<string, string> { ["Breaker"] = "Main-2", ["Hill-fuse"] = "Hill-2" };
        Assert.Empty(await client.NotifyAsync(Positions, Position(version, "Truck 17", 38.51, -92.49, At(1))));
        Assert.Empty(await client.NotifyAsync(Outages, Meters(version, "Outage", 2, "1001", "1002", "2001", "2002")));
        var assumed = await Until(AskAsync, answer => answer.TryGetProperty("ETOR", out _));
        Assert.Equal("Assumed", assumed.Text("outageStatus"));
        Assert.True(assumed.GetProperty("crewDispatched").GetBoolean());
        var active = (await phone.CallAsync("GetActiveOutages")).Items("string").Select(id => id.GetString());
        Assert.Contains(assumed.GetProperty("attributes").Text("objectID"), active);
        await served.Api.PostAsync("meters", new { type = "estimates.withheld", withheld = true });
        Assert.False((await AskAsync()).TryGetProperty("ETOR", out _));
        await served.Api.PostAsync("meters", new { type = "estimate.set", back_by = Story.Start.AddDays(2) });
        Assert.StartsWith("2027-03-06T00:00:00", (await AskAsync()).Text("ETOR"));
        Assert.Empty(await client.NotifyAsync(Statuses, Status("Open", 5)));
        Assert.Empty(await client.NotifyAsync(Outages, Meters(version, "Outage", 6, "3001", "3002", "4001", "4003")));
        Assert.Equal("Confirmed", (await AskAsync()).Text("outageStatus"));

        // The crew does as it is told, and the control room closes what the plan proposes.
        var minute = 10;
        var patrolled = new List<string>();
        while ((await served.Api.SettledAsync("meters")).Number("customers_out") > 0 || damage.Count > 0)
        {
            minute += 30;
            Assert.True(minute < 600, (await served.Api.GetAsync("meters/plan")).Body);
            var plan = (await served.Api.GetAsync("meters/plan")).Json;
            if (plan.Items("switching").Exists(step => step.Text("by") == "remote" && step.Number("step") == 1))
            {
                var open = plan.Items("switching")[0].GetProperty("open").GetBoolean();
                Assert.Empty(await client.NotifyAsync(Statuses, Status(open ? "Open" : "Closed", minute)));

                // The head end pings its meters after a closing.
                var hill = damage.ContainsKey("Hill-fuse") ? "PowerOff" : "PowerOn";
                Assert.Empty(await client.NotifyAsync(Outages, Meters(version, hill, minute + 1, "1001", "2002")));
                Assert.Empty(await client.NotifyAsync(Outages, Meters(version, "PowerOn", minute + 1, "3001", "4003")));
                continue;
            }

            var orders = (await served.Api.GetAsync("meters/crews/Line-1")).Json;
            var reports = ReportsOn(orders, damage, patrolled).Select((report, index) =>
                StormRoom.Parse(report, $"'time': '{At(minute + index)}'")
            );
            Assert.Equal(200, (await served.Api.PostAsync("meters", reports.ToList())).Status);
        }

        string[] all = ["1001", "1002", "2001", "2002", "3001", "3002", "4001", "4003"];
        Assert.Empty(await client.NotifyAsync(Outages, Meters(version, "Restoration", minute + 10, all)));
        await served.Api.SettledAsync("meters");
        Assert.Equal(["Breaker", "Hill-fuse"], patrolled.Intersect(["Breaker", "Hill-fuse"]).Order());
        Assert.Equal("Restored", (await AskAsync()).Text("outageStatus"));
        Assert.Equal(JsonValueKind.Null, (await phone.CallAsync("GetActiveOutages")).ValueKind);
        var log = await served.Api.LogAsync("meters");
        Assert.Equal("head end", Assert.Single(log, entry => entry.Event is DeviceTripped).By);
        Assert.Single(log, entry => entry.Event is CrewsLocated);
    }

    [Theory]
    [InlineData("3.0")]
    [InlineData("4.1")]
    public async Task Bad_items_come_back_and_the_others_are_stored_once_however_often_they_are_sent(string version)
    {
        await using var served = await StartAsync();
        using var client = new SoapClient(served.Url, version) { Password = Token(Role.Feed) };
        object[] events =
        [
            Event(version, "Outage", At(1), "1001"),
            Event(version, "Outage", At(1), "7777"),
            Event(version, "NoResponse", At(1), "1002"),
            Event(version, "Outage", "2027-03-04T25:00:00Z", "1003"),
            new { attributes = new { objectID = "nobody" }, outageEventType = "Outage" },
            new
            {
                comments = "Wire on the road",
                eventTime = At(2),
                outageEventType = "Outage",
                outageDetectDeviceType = version == "3.0" ? "Call" : null,
                outageDetectionDeviceType = version == "3.0" ? null : "Call",
                outageLocation = new { accountNumber = "a-31" },
            },
        ];
        object[] statuses =
        [
            Point(Breaker, "Open", At(3)),
            Point("SUB9.FAN", "Open", At(3)),
            Point(Breaker, "Closed", At(4), quality: "Failed"),
            Point(Breaker, "Travel", At(5)),
        ];
        async Task<List<string>> SendAllAsync() =>
            [
                .. await client.NotifyAsync(Outages, new { ODEvents = new { outageDetectionEvent = events } }),
                .. await client.NotifyAsync(Statuses, new { scadaStatuses = new { scadaStatus = statuses } }),
                .. await client.NotifyAsync(Positions, Position(version, "Truck 99", 38.5, -92.5, At(6))),
                .. await client.NotifyAsync(Positions, Position(version, "Truck 17", 0, 0, At(6))),
            ];

        var errors = await SendAllAsync();
        var stored = await InputsAsync(served);

        string[] expected =
        [
            "7777: Unknown meter '7777'. This is kept",
            "1002: 'NoResponse' does not tell",
            "1003: eventTime '2027-03-04T25:00:00Z' is not a time",
            "nobody: It names no customer",
            "SUB9.FAN: No component has the scada_point",
            $"{Breaker}: The position of Breaker is not known: its quality is 'Failed'",
            $"{Breaker}: The position of Breaker is not known: its status is 'Travel'",
            "Truck 99: No crew has the vehicle",
            "Truck 17: lat 0, lon 0",
        ];
        Assert.Equal(expected, errors, (start, error) => error.StartsWith(start, StringComparison.Ordinal));
        RecoveryEvent[] meant =
        [
            new PowerReported(false, null, "1001"),
            new PowerReported(false, null, "7777"),
            new PowerReported(false, null, "3001", "Wire on the road"),
            new DeviceTripped(new ComponentId("Breaker")),
        ];
        Assert.Equal(meant, stored);
        Assert.Equal(errors, await SendAllAsync());
        Assert.Equal(meant, await InputsAsync(served));
    }

    [Theory]
    [InlineData("1001")]
    [InlineData("1001", "1002")]
    public async Task A_message_with_no_times_takes_effect_once_also_after_newer_ones_and_a_restart(params string[] ids)
    {
        async Task SendAsync(Served to, string type, string message)
        {
            using var client = new SoapClient(to.Url, "3.0");
            client.Header = new { MessageID = message, Pwd = Token(Role.Feed) };
            var events = ids.Select(meter => Event("3.0", type, null, meter));
            Assert.Empty(await client.NotifyAsync(Outages, new { ODEvents = new { outageDetectionEvent = events } }));
        }

        await using (var earlier = await StartAsync())
        {
            await SendAsync(earlier, "Outage", "m1");
            await SendAsync(earlier, "PowerOn", "m2");
        }

        await using var served = await StartAsync();
        await SendAsync(served, "Outage", "m1");
        Assert.Equal(2, (await InputsAsync(served)).Count);
        await SendAsync(served, "Outage", "m3");
        Assert.Equal(3, (await InputsAsync(served)).Count);
    }

    [Fact]
    public async Task A_status_by_point_is_a_trip_only_if_a_closed_device_opens()
    {
        await using var served = await StartAsync();
        using var client = new SoapClient(served.Url, "3.0") { Password = Token(Role.Feed) };
        Task<JsonElement> SendAsync(string point, string status, int minute) =>
            client.CallAsync($"{Statuses}ByPointID", new { scadaStatus = Point(point, status, At(minute)) });

        await SendAsync(Breaker, "Open", 1);
        await SendAsync(Breaker, "Open", 9);
        await SendAsync(Breaker, "Closed", 5);
        var unknown = await SendAsync("SUB9.FAN", "Open", 1);

        var types = (await InputsAsync(served)).Select(EventTypes.NameOf);
        Assert.Equal(["device.tripped", "switch.operated", "switch.operated"], types);
        Assert.Equal(12, (await served.Api.GetAsync("meters")).Json.Number("customers_out"));
        Assert.Contains("SUB9.FAN", unknown.GetProperty("fault").Text("faultstring"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("3.0", "1.1", 8)]
    [InlineData("4.1", "1.2", 6)]
    public async Task Each_refusal_is_a_fault_that_names_its_cause(string version, string soap, int methods)
    {
        await using var served = await StartAsync();
        using var client = new SoapClient(served.Url, version, soap);
        async Task RefusedAsync(string method, int status, string cause)
        {
            var args = method == Outages ? Meters(version, "Outage", 1, "1001") : null;
            var outcome = await client.CallAsync(method, args);
            Assert.Equal(status, outcome.Number("status"));
            Assert.Equal(JsonValueKind.Object, outcome.GetProperty("fault").ValueKind);
            Assert.Contains(cause, outcome.GetProperty("fault").GetRawText(), StringComparison.Ordinal);
        }

        await RefusedAsync("PingURL", 401, "as Pwd in the MultiSpeakMsgHeader");
        client.Header = new { Pwd = "secret" };
        await RefusedAsync(Outages, 401, "not valid");
        client.Header = new { Pwd = Token(Role.Feed, "other") };
        await RefusedAsync(Outages, 403, "alone");
        client.Header = new { Pwd = Token(Role.Viewer) };
        await RefusedAsync(Outages, 403, "A viewer may only ask");
        await RefusedAsync("GetPublishMethods", 500, "no method");

        Assert.Equal(JsonValueKind.Null, (await client.CallAsync("PingURL")).ValueKind);
        Assert.Equal(methods, (await client.CallAsync("GetMethods")).Items("string").Count);
        Assert.Empty(await InputsAsync(served));
    }

    [Theory]
    [InlineData("<!DOCTYPE a [<!ENTITY b 'c'>]><a>&b;</a>", 400, "DOCTYPE")]
    [InlineData("{}", 400, "Malformed XML")]
    [InlineData("", 400, "Malformed XML")]
    [InlineData("<Envelope/>", 400, "no envelope of SOAP")]
    [InlineData("deep", 400, "levels of XML elements")]
    [InlineData("large", 413, "too large")]
    [InlineData("other items", 500, "holds no item")]
    public async Task Xml_is_held_to_the_limits(string body, int status, string cause)
    {
        await using var served = await StartAsync();
        var sample = await File.ReadAllTextAsync(Sample("last-gasps.xml"), Cancel);
        body = body switch
        {
            "deep" => string.Concat(Enumerable.Repeat("<a>", 100_000)),
            "large" => sample + new string(' ', 17 << 20),
            "other items" => sample.Replace("outageDetectionEvent", "event", StringComparison.Ordinal),
            _ => body,
        };
        served.Api.Http.DefaultRequestHeaders.ExpectContinue = true;

        var reply = await served.Api.SendAsync(HttpMethod.Post, "meters/multispeak", new StringContent(body));

        Assert.Equal((status, "text/xml"), (reply.Status, reply.MediaType));
        var fault = XElement.Parse(reply.Body).Descendants("faultstring").Single();
        Assert.Contains(cause, fault.Value, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_large_message_in_utf16_is_read_whole_after_its_password()
    {
        await using var served = await StartAsync();
        var sample = (await File.ReadAllTextAsync(Sample("last-gasps.xml"), Cancel))
            .Replace("MessageID=", $"Pwd='{Token(Role.Feed)}' MessageID=", StringComparison.Ordinal)
            .Replace("<ODEvents>", $"<ODEvents>{new string(' ', 2 << 20)}", StringComparison.Ordinal);
        using var stranger = new Api(served.Url);

        var content = new ByteArrayContent([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(sample)]);
        var reply = await stranger.SendAsync(HttpMethod.Post, "meters/multispeak", content);

        Assert.Equal(200, reply.Status);
        Assert.Equal(5, Assert.IsType<PowerBatch>(Assert.Single(await InputsAsync(served))).Reports.Length);
    }

    [Theory]
    [InlineData("<meterNo>2001</meterNo>", "2001", "TX-2")]
    [InlineData("<meterID meterNo='2001' serviceType='Electric'>guid</meterID>", "2001", "TX-2")]
    [InlineData("<meterNo>new</meterNo><servLoc>TX-3</servLoc>", "new", "TX-3")]
    [InlineData("<serviceLocationID>A-42</serviceLocationID>", "4002", "TX-4")]
    [InlineData("<telephoneNumber><localNumber>555-0113</localNumber></telephoneNumber>", "1003", "TX-1")]
    [InlineData("<areaCode>314</areaCode><phone>5550113</phone>", null, null)]
    [InlineData("<meterID serviceType='Water'>2001</meterID>", null, null)]
    public void A_customer_is_found_by_whatever_names_them(string location, string? meter, string? load)
    {
        CustomerLocation Find() =>
            CustomerLocation.Of([XElement.Parse($"<l>{location}</l>")], null, CaseFiles.ReadFolder(Sample("")).Case);

        if (load is null)
        {
            Assert.Throws<InvalidInputException>(Find);
        }
        else
        {
            Assert.Equal(new CustomerLocation(meter, new ComponentId(load)), Find());
        }
    }

    private static string Sample(string file) => Path.Combine(Needs.Root, "samples", "meters", file);

    private static string At(int minute) => Words.Time(Story.Start.AddMinutes(minute));

    private static async Task<List<RecoveryEvent>> InputsAsync(Served served) =>
        [
            .. (await served.Api.LogAsync("meters"))
                .Where(entry => entry.Key.Source == "multispeak")
                .Select(entry => entry.Event),
        ];

    private static List<string> ReportsOn(JsonElement orders, Dictionary<string, string> damage, List<string> patrolled)
    {
        var target = orders.Text("component");
        var own = $"'crew': 'Line-1', 'component': '{target}'";
        if (orders.TryGetProperty("task", out var task) && task.GetString() == "patrol")
        {
            patrolled.Add(target!);
            var done = $"'type': 'patrol.completed', {own}";
            return damage.Remove(target!, out var span)
                ? [$"'type': 'damage.reported', 'component': '{span}', 'state': 'minor'", done]
                : [done];
        }

        if (orders.TryGetProperty("open", out var open) && open.ValueKind != JsonValueKind.Null)
        {
            return [$"'type': 'switch.operated', {own}, 'open': {open.GetRawText()}"];
        }

        return target is null
            ? ["'type': 'clock.advanced'"]
            : [$"'type': 'repair.started', {own}", $"'type': 'repair.completed', {own}"];
    }

    private static Dictionary<string, object> Event(string version, string type, string? time, string meter)
    {
        var detection = new Dictionary<string, object> { ["attributes"] = new { objectID = meter } };
        if (time is not null)
        {
            detection["eventTime"] = time;
        }

        detection["outageEventType"] = type;
        detection["outageLocation"] = version == "3.0"
            ? new { meterNo = meter }
            : new { meterID = new { attributes = new { meterNo = meter, serviceType = "Electric" } } };
        return detection;
    }

    private static object Meters(string version, string type, int minute, params string[] meters) =>
        new { ODEvents = new { outageDetectionEvent = meters.Select(id => Event(version, type, At(minute), id)) } };

    private static object Point(string point, string status, string timeStamp, string quality = "Measured") =>
        new { attributes = new { objectID = point }, quality, status, timeStamp };

    private static object Status(string status, int minute) =>
        new { scadaStatuses = new { scadaStatus = new[] { Point(Breaker, status, At(minute)) } } };

    private static object Position(string version, string vehicle, double latitude, double longitude, string time)
    {
        var gps = new { latitude, longitude };
        var fix = new { GMTTime = time, GPS = gps };
        var states = new { AVLState = new { GMTTime = time, GPSLocation = gps } };
        return version == "3.0"
            ? new { events = new { AVLLocation = new { AVLID = vehicle, AVLEvent = fix } } }
            : new { events = new { AVLLog = new { vehicleID = vehicle, AVLStateList = states } } };
    }

    private string Token(Role role, string recovery = "meters") =>
        LocalKey
            .Read(folder["key"])
            .Sign(new Caller("head end", role, new RecoveryId(recovery), Expires: DateTimeOffset.UtcNow.AddHours(1)));

    private async Task<Served> StartAsync()
    {
        var opening = CaseFiles.ReadFolder(Sample("")).Case;
        opening = opening with { Settings = opening.Settings with { Clock = Clock.Event, Start = Story.Start } };
        var served = await Served.StartWithTokensAsync(folder, settings =>
            settings with { Cases = [new NamedCase(new RecoveryId("meters"), "meters", 1, _ => opening)] }
        );
        await served.Api.SettledAsync("meters");
        return served;
    }
}
