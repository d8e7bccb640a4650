using System.Buffers.Text;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Recovery.Domain;
using Recovery.Planner;
using Recovery.Projections;

namespace Recovery.Api;

/// <summary>The route by which a phone asks for Web Push. To end that, it unsubscribes at its push service.</summary>
internal static class PushRoutes
{
    private const int MaxEndpoint = 2000;

    // RFC 8291 fixes these.
    private const int AuthBytes = 16;
    private const int CoordinateBytes = 32;

    public static void MapPush(this WebApplication app) =>
        app.MapPost($"{ReadRoutes.Recoveries}/{{id}}/push-subscriptions", SubscribeAsync)
            .RequireAuthorization(AccessPolicies.Reporters)
            .AllowOwnWork()
            .WithMetadata(
                new ApiDocument.Body(
                    "A crew, the members of the browser's PushSubscription, and the endpoint that it replaces, if any",
                    """{"crew": "C7", "endpoint": "https://push.example/1", "keys": {"p256dh": "", "auth": ""}}""",
                    "application/json"
                )
            )
            .Gives<Subscribed>("Pushes a crew's changed orders to a phone; 404 unless it is switched on");

    private static async Task<IResult> SubscribeAsync(
        string id,
        HttpRequest request,
        Caller caller,
        ApiSettings settings,
        ReadModel model,
        PushSubscriptionTable table,
        PushSender sender
    )
    {
        if (settings.Push is not { } push)
        {
            return ProblemResults.Of(StatusCodes.Status404NotFound, "This service was started without --push-key.");
        }

        var body = await SmallJsonBody.ReadAsync(request);
        var crewId = caller.Crew ?? new CrewId(body.Id("crew"));
        var endpoint = body.Text("endpoint") ?? "";
        if (endpoint.Length > MaxEndpoint || !push.Allows(endpoint))
        {
            body.Fault("endpoint is not at a known push service. The operator can allow one with --push-service.");
        }

        var keys = body.Child("keys");
        var details = new PhoneDetails(
            keys?.Text("p256dh") ?? "",
            keys?.Text("auth") ?? "",
            caller,
            caller.TokenId,
            caller.IssuedAt
        );
        if (!AreKeys(details))
        {
            body.Fault("keys must have p256dh and auth, as the browser gives them.");
        }

        var replaces = body.Text("replaces");
        body.Faults.ThrowIfAny();
        var state = await model.StateAsync(RecoveryId.From(id));
        if (state?.Crews.GetValueOrDefault(crewId) is not { } crew)
        {
            return ProblemResults.Of(
                StatusCodes.Status404NotFound,
                $"There is no crew {Words.Quote(crewId.Value)} here."
            );
        }

        var cancel = request.HttpContext.RequestAborted;
        var own = (await table.ListAsync(state.Id, cancel)).FindAll(phone => phone.Crew == crew.Id);
        var replaced = own.Find(phone => phone.Endpoint == replaces);

        // An open page shows the orders. A phone that renews its subscription by itself may have missed some.
        var told = replaces is null ? PushedOrders.Of(state, crew).Summary : replaced?.Told ?? "";
        await table.AddAsync(new StoredSubscription(endpoint, state.Id, crew.Id, details.ToJson(), told), cancel);
        if (replaced is not null && replaced.Endpoint != endpoint)
        {
            await table.RemoveAsync(replaced.Endpoint, cancel);
        }

        if (replaces is not null)
        {
            sender.Wake(state.Id);
        }

        var wasGone = own.Exists(phone => phone.Endpoint == endpoint && PhoneDetails.Of(phone).IsGone);
        return ReadRoutes.Ok(new Subscribed(crew.Id, wasGone));
    }

    private static bool AreKeys(PhoneDetails details)
    {
        try
        {
            var point = Base64Url.DecodeFromChars(details.P256dh);
            if (point.Length != 1 + (2 * CoordinateBytes) || point[0] != PushKey.Uncompressed)
            {
                return false;
            }

            var place = new ECPoint { X = point[1..^CoordinateBytes], Y = point[^CoordinateBytes..] };
            using var onCurve = ECDiffieHellman.Create(
                new ECParameters { Curve = ECCurve.NamedCurves.nistP256, Q = place }
            );
            return Base64Url.DecodeFromChars(details.Auth).Length == AuthBytes;
        }
        catch (Exception error)
            when (error is FormatException or CryptographicException or PlatformNotSupportedException)
        {
            return false;
        }
    }

    /// <param name="WasGone">The push service has said that this subscription is no more. Make a new one.</param>
    internal sealed record Subscribed(CrewId Crew, bool WasGone);
}
