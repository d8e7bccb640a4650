using System.Collections;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using QRCoder;
using QRCoder.Exceptions;
using Recovery.Domain;
using Recovery.Projections;

namespace Recovery.Api;

/// <summary>The route by which a dispatcher hands a crew its page.</summary>
internal static class CrewLinkRoutes
{
    private const double MaxHours = 14 * 24;

    public static void MapCrewLinks(this WebApplication app) =>
        app.MapPost($"{ReadRoutes.Recoveries}/{{id}}/links", MakeAsync)
            .RequireAuthorization(AccessPolicies.Dispatchers)
            .WithMetadata(
                new ApiDocument.Body(
                    "A crew, the address at which phones reach the service, and how many hours the link lasts",
                    """{"crew": "C7", "base": "https://dispatch.example/", "hours": 72}""",
                    "application/json"
                )
            )
            .Gives<CrewLink>("Makes a crew's link, with a token if the service has a key, and its QR code");

    private static async Task<IResult> MakeAsync(string id, HttpRequest request, ReadModel model, ApiSettings settings)
    {
        var body = await SmallBody.ReadAsync(request);
        var crew = new CrewId(body.Id("crew"));
        var hours = body.Number("hours", 0, MaxHours) ?? LocalKey.DefaultHours;
        var root = body.Text("base") ?? $"{request.Scheme}://{request.Host}/";
        if (!Uri.TryCreate(root, UriKind.Absolute, out var address) || address.Scheme is not ("http" or "https"))
        {
            body.Fault("base is not an HTTP address.");
        }

        body.Faults.ThrowIfAny();
        return await ReadRoutes.WithAsync(id, model, state =>
            state.Crews.ContainsKey(crew)
                ? ReadRoutes.Ok(LinkFor(state.Id, crew, new Uri(address!, "crew"), hours, settings.Tokens))
                : ProblemResults.Of(StatusCodes.Status404NotFound, $"Unknown crew {Words.Quote(crew.Value)}.")
        );
    }

    private static CrewLink LinkFor(RecoveryId recovery, CrewId crew, Uri page, double hours, TokenValidator? tokens)
    {
        if (tokens?.Key is { } key)
        {
            var holder = new Caller(crew.Value, Role.Crew, recovery, crew, DateTimeOffset.UtcNow.AddHours(hours));
            var signed = $"{page.AbsoluteUri}#token={key.Sign(holder)}";
            var warning = page.IsLoopback
                ? "A phone cannot reach this address. Open the board by the service's name."
                : null;
            return new CrewLink(signed, holder.Expires, QrCodeOf(signed), warning);
        }

        var link =
            $"{page.AbsoluteUri}?recovery={Uri.EscapeDataString(recovery.Value)}"
            + $"&crew={Uri.EscapeDataString(crew.Value)}";
        var note = tokens is null
            ? "This service asks for no tokens, so the link works on this machine alone. Start it with --token-key."
            : "The link holds no token, as the service has no --token-key. The crew signs in with its own.";
        return new CrewLink(link, null, QrCodeOf(link), note);
    }

    private static List<string> QrCodeOf(string link)
    {
        try
        {
            using var code = QRCodeGenerator.GenerateQrCode(link, QRCodeGenerator.ECCLevel.M);
            static string Digits(BitArray row) => string.Concat(row.Cast<bool>().Select(isDark => isDark ? '1' : '0'));
            return code.ModuleMatrix.ConvertAll(Digits);
        }
        catch (DataTooLongException)
        {
            return [];
        }
    }

    /// <param name="Expires">Null for a link with no token.</param>
    /// <param name="Qr">Its rows, with 1 for a dark square. Empty for a link that is too long for a code.</param>
    internal sealed record CrewLink(string Link, DateTimeOffset? Expires, List<string> Qr, string? Warning);
}
