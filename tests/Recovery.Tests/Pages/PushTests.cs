using System.Text.Json;
using Microsoft.Playwright;
using Recovery.Api;

namespace Recovery.Tests;

/// <summary>The crew's page and its service worker, against a push service on loopback.</summary>
public sealed class PushTests : IDisposable
{
    private readonly PushPhone keys = new();

    public void Dispose() => keys.Dispose();

    [Fact]
    public async Task A_phone_subscribes_and_shows_a_changed_order_and_replaces_each_subscription_that_dies()
    {
        await using var service = await StandIn.StartAsync();
        await using var office = await Office.OpenAsync(
            change: (settings, folder) => PushPhone.WithPush(settings, folder, service),
            withTokens: true,
            withNotifications: true
        );
        var phone = await office.PhoneAsync(script: PushManagerAt(service.Url, "page"));
        async Task<StandIn.Request> PushOfPinAsync(string job)
        {
            var before = service.Requests.Count;
            await office.ReportAsync($"assignment.pinned 'crew': 'C1', 'component': '{job}'");
            return Assert.Single((await Until(service.Requests.ToArray, all => all.Length > before))[before..]);
        }

        async Task ReloadAsync(string state)
        {
            await phone.ReloadAsync();
            await phone.ShowsAsync("#settings", $"Push: {state}");
        }

        await phone.PressAsync("Got it");
        await phone.PressAsync("Push: off");
        await phone.ShowsAsync("#settings", "Push: on");
        await office.ReportAsync("job.amended 'component': 'C', 'hazard': 'Wire down'");
        var push = await PushOfPinAsync("C");
        var message = keys.Decrypt(push.Body);
        Assert.Equal("""{"title":"Your job: C","body":"Hazard: Wire down"}""", message);
        PushPhone.AssertSigned(push.Authorization, PushKey.ReadOrCreate(office.Folder["push.pem"]));

        // On a busy machine a delivery may show nothing, so it is repeated. Each replaces the one before.
        async Task<string[]> ShownAsync()
        {
            await DeliverAsync(phone, message);
            return await NotificationsAsync(phone);
        }

        await Until(ShownAsync, titles => titles is ["Your job: C"]);

        // Made for an earlier key, on a phone that subscribes only on a tap, and then on one that needs none.
        await phone.EvaluateAsync("localStorage.key_ = 'b2xk'; localStorage.needsTap = 'yes'");
        await ReloadAsync("off");
        await phone.EvaluateAsync("delete localStorage.needsTap");
        await ReloadAsync("on");

        // The browser still offers the one that its push service has ended.
        service.Status = 410;
        Assert.Equal("/page2", (await PushOfPinAsync("B")).Path);
        await Until(() => office.Served.Log, log => log.Contains("has ended a subscription", StringComparison.Ordinal));
        await ReloadAsync("on");
        Assert.Equal("/page3", (await PushOfPinAsync("A")).Path);

        // The worker's new subscription gets the order that the last one missed.
        service.Status = 201;
        await ChangeSubscriptionInWorkerAsync(phone, PushManagerAt(service.Url, "worker"));
        var missed = await Until(service.Requests.Last, request => request.Path == "/worker1");
        Assert.Contains("Your job: A", keys.Decrypt(missed.Body));

        await office.Api.PostToAsync("/api/withdrawals", new { recovery = "storm", crew = "C1" });
        await office.ReportAsync("crew.available 'crew': 'C2'");
        await Until(() => NotificationsAsync(phone), titles => titles is []);
        Assert.Equal(["crew-page"], await phone.EvaluateAsync<string[]>("caches.keys()"));
    }

    private static Task<string[]> NotificationsAsync(IPage phone) =>
        phone.EvaluateAsync<string[]>(
            "navigator.serviceWorker.ready.then(worker => worker.getNotifications())"
                + ".then(all => all.map(each => each.title))"
        );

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

    /// <summary>No tool makes Chromium send this event, so a script does, inside the running worker.</summary>
    private static async Task ChangeSubscriptionInWorkerAsync(IPage phone, string pushManager)
    {
        const string Change = """
            new Promise((done) => {
              const event = new Event("pushsubscriptionchange");
              event.waitUntil = done;
              dispatchEvent(event);
              done(Promise.reject(new Error("Nothing handles the event.")));
            })
            """;
        var tools = await phone.Context.NewCDPSessionAsync(phone);
        var targets = (await tools.SendAsync("Target.getTargets"))!.Value.Items("targetInfos");
        var worker = targets.Single(target => target.Text("type") == "service_worker").Text("targetId")!;
        var session = await tools.SendAsync("Target.attachToTarget", new() { ["targetId"] = worker });
        var answered = new TaskCompletionSource<string>();
        tools.Event("Target.receivedMessageFromTarget").OnEvent += (_, received) =>
            answered.TrySetResult(received!.Value.Text("message")!);
        var script = new { expression = $"self.localStorage = {{}}; {pushManager}; {Change}", awaitPromise = true };
        await tools.SendAsync(
            "Target.sendMessageToTarget",
            new()
            {
                ["sessionId"] = session!.Value.Text("sessionId")!,
                ["message"] = JsonSerializer.Serialize(new { id = 1, method = "Runtime.evaluate", @params = script }),
            }
        );
        Assert.DoesNotContain("exceptionDetails", await answered.Task.WaitAsync(Patience, Cancel));
    }

    /// <summary>Chromium would subscribe at its maker's service. Each endpoint is the name and a number.</summary>
    private string PushManagerAt(Uri service, string name) =>
        $$"""
        Notification.requestPermission = async () => "granted";
        Object.defineProperty(Notification, "permission", { value: "granted" });
        PushManager.prototype.getSubscription = async () => {
          const { key_, made } = localStorage;
          const bytes = key_ && atob(key_.replaceAll("-", "+").replaceAll("_", "/"));
          return !key_ ? null : {
            endpoint: "{{service}}{{name}}" + made,
            options: { applicationServerKey: Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)).buffer },
            toJSON() { return { endpoint: this.endpoint, keys: {{JsonSerializer.Serialize(keys.Keys)}} }; },
            unsubscribe: async () => delete localStorage.key_,
          };
        };
        PushManager.prototype.subscribe = async function ({ applicationServerKey }) {
          if (localStorage.needsTap) throw new Error("It takes a tap.");
          Object.assign(localStorage, { key_: applicationServerKey, made: Number(localStorage.made ?? 0) + 1 });
          return this.getSubscription();
        };
        """;
}
