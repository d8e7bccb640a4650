using System.Buffers.Text;
using System.Net.Http.Json;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Microsoft.Playwright;
using Recovery.Api;
using Recovery.Host;

namespace Recovery.Tests;

/// <summary>Against a push service on loopback, and a phone's half of RFC 8291.</summary>
public sealed class PushTests : IDisposable
{
    private readonly ECDiffieHellman phoneKey = ECDiffieHellman.Create(ECCurve.NamedCurves.nistP256);
    private readonly byte[] secret = RandomNumberGenerator.GetBytes(16);

    private byte[] PhonePoint =>
        [4, .. phoneKey.ExportParameters(false).Q.X!, .. phoneKey.ExportParameters(false).Q.Y!];

    public void Dispose() => phoneKey.Dispose();

    [Fact]
    public async Task A_phone_subscribes_and_gets_a_changed_order_signed_and_encrypted_and_shows_it()
    {
        await using var service = await StandIn.StartAsync();
        await using var office = await Office.OpenAsync(
            change: (settings, folder) => WithPush(settings, folder, service)
        );

        // Chromium would subscribe at its maker's service.
        var subscription = JsonSerializer.Serialize(SubscriptionAt(new Uri(service.Url, "phone")));
        var phone = await office.PhoneAsync(
            script: "Notification.requestPermission = async () => 'granted';"
                + $"PushManager.prototype.subscribe = async () => ({{ toJSON: () => ({subscription}) }});"
        );
        await phone.PressAsync("Got it");
        await phone.PressAsync("Push: off");
        await phone.ShowsAsync("#settings", "Push: on");
        await office.ReportAsync("job.amended 'component': 'C', 'hazard': 'Wire down'");
        await office.ReportAsync("assignment.pinned 'crew': 'C1', 'component': 'C'");

        var push = Assert.Single(await Until(service.Requests.ToArray, requests => requests.Length > 0));
        var message = Decrypt(push.Body);
        Assert.Equal("""{"title":"Your job: C","body":"Hazard: Wire down"}""", message);
        AssertSigned(push.Authorization, PushKey.ReadOrCreate(office.Folder["push.pem"]));

        await DeliverAsync(phone, message);
        await Until(
            () =>
                phone.EvaluateAsync<string[]>(
                    "navigator.serviceWorker.ready.then(worker => worker.getNotifications())"
                        + ".then(all => all.map(each => each.title))"
                ),
            titles => titles is ["Your job: C"]
        );
    }

    [Fact]
    public async Task A_push_that_fails_is_shown_and_made_again_and_a_withdrawn_or_unknown_phone_gets_none()
    {
        await using var service = await StandIn.StartAsync();
        using var folder = new Folder();
        LocalKey.Create(folder["key"]);
        var key = LocalKey.Read(folder["key"]);
        var expires = DateTimeOffset.UtcNow.AddHours(1);
        await using var served = await Served.StartAsync(folder, change: settings =>
            WithPush(settings, folder, service) with
            {
                Tokens = new TokenValidator(key),
            }
        );
        var desk = served.Api.SignedIn(key.Sign(new Caller("desk", Role.Dispatcher, Expires: expires)));
        await desk.PutAsync("storm", StormRoom.Parse(Office.Feeder));
        await desk.SettledAsync("storm");
        async Task<int> SubscribeAsync(string holder, Uri endpoint)
        {
            var token = key.Sign(new Caller(holder, Role.Crew, Story.Id, new CrewId("C1"), expires));
            using var body = JsonContent.Create(SubscriptionAt(endpoint));
            return (await desk.SendAsync(HttpMethod.Post, "storm/push-subscriptions", body, token)).Status;
        }

        Assert.Equal(400, await SubscribeAsync("kept", new Uri(served.Url, "health")));
        Assert.Equal(200, await SubscribeAsync("kept", new Uri(service.Url, "kept")));
        Assert.Equal(200, await SubscribeAsync("lost", new Uri(service.Url, "lost")));
        await desk.PostToAsync("/api/withdrawals", new { name = "lost" });
        service.Status = 503;
        await desk.PostAsync("storm", new { type = "repair.completed", component = "A" });
        await desk.PartIsAsync("push", "degraded", "crew C1");
        service.Status = 201;

        await desk.PartIsAsync("push", "up");
        Assert.True(service.Requests.Count >= 2);
        Assert.All(service.Requests, request => Assert.Equal("/kept", request.Path));
        Assert.Contains("Your job: B", Decrypt(service.Requests.Last().Body));
    }

    [Theory]
    [InlineData("https://fcm.googleapis.com/fcm/send/1", true)]
    [InlineData("https://web.push.apple.com/1", true)]
    [InlineData("http://fcm.googleapis.com/1", false)]
    [InlineData("https://fcm.googleapis.com.example/1", false)]
    [InlineData("https://fcm.googleapis.com@push.example/1", false)]
    [InlineData("https://notpush.apple.com/1", false)]
    public void Only_the_known_push_services_are_allowed(string endpoint, bool isAllowed) =>
        Assert.Equal(isAllowed, new PushSettings(null!, "").Allows(endpoint));

    /// <summary>Hands the service worker a push, as the browser would.</summary>
    private static async Task DeliverAsync(IPage phone, string message)
    {
        await phone.Context.GrantPermissionsAsync(["notifications"]);
        var tools = await phone.Context.NewCDPSessionAsync(phone);
        var registered = new TaskCompletionSource<string>();
        tools.Event("ServiceWorker.workerRegistrationUpdated").OnEvent += (_, update) =>
            update!.Value.Items("registrations").ForEach(each => registered.TrySetResult(each.Text("registrationId")!));
        await tools.SendAsync("ServiceWorker.enable");
        await tools.SendAsync(
            "ServiceWorker.deliverPushMessage",
            new()
            {
                ["origin"] = new Uri(phone.Url).GetLeftPart(UriPartial.Authority),
                ["registrationId"] = await registered.Task.WaitAsync(Patience, Cancel),
                ["data"] = message,
            }
        );
    }

    private static ServiceSettings WithPush(ServiceSettings settings, Folder folder, StandIn service) =>
        settings with
        {
            Push = new PushSettings(PushKey.ReadOrCreate(folder["push.pem"]), "mailto:ops@utility.example")
            {
                Services = [service.Url],
            },
        };

    private static ECParameters KeyAt(byte[] point) =>
        new() { Curve = ECCurve.NamedCurves.nistP256, Q = new ECPoint { X = point[1..33], Y = point[33..] } };

    private static void AssertSigned(string authorization, PushKey key)
    {
        var token = authorization.Split("t=")[1].Split(',')[0];
        using var verifier = ECDsa.Create(KeyAt(Base64Url.DecodeFromChars(key.Public)));
        var signed = Encoding.ASCII.GetBytes(token[..token.LastIndexOf('.')]);
        Assert.True(
            verifier.VerifyData(signed, Base64Url.DecodeFromChars(token.Split('.')[2]), HashAlgorithmName.SHA256)
        );
    }

    private object SubscriptionAt(Uri endpoint) =>
        new
        {
            endpoint,
            keys = new { p256dh = Base64Url.EncodeToString(PhonePoint), auth = Base64Url.EncodeToString(secret) },
        };

    /// <summary>One record: a salt, its size, the sender's key, and the text with a tag.</summary>
    private string Decrypt(byte[] body)
    {
        var (salt, sender, cipher, tag) = (body[..16], body[21..86], body[86..^16], body[^16..]);
        using var senderKey = ECDiffieHellman.Create(KeyAt(sender));
        var shared = phoneKey.DeriveRawSecretAgreement(senderKey.PublicKey);
        var material = HKDF.DeriveKey(
            HashAlgorithmName.SHA256,
            shared,
            32,
            secret,
            [.. "WebPush: info\0"u8, .. PhonePoint, .. sender]
        );
        byte[] Derive(string purpose, int length) =>
            HKDF.DeriveKey(
                HashAlgorithmName.SHA256,
                material,
                length,
                salt,
                Encoding.ASCII.GetBytes($"Content-Encoding: {purpose}\0")
            );
        var plain = new byte[cipher.Length];
        using var aes = new AesGcm(Derive("aes128gcm", 16), tag.Length);
        aes.Decrypt(Derive("nonce", 12), cipher, tag, plain);
        return Encoding.UTF8.GetString(plain).TrimEnd('\0').TrimEnd('\u0002');
    }
}
