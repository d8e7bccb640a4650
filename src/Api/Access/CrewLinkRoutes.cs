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

    private static readonly string[] Members = ["crew", "base", "hours", "own_work"];

    public static void MapCrewLinks(this WebApplication app) =>
        app.MapPost($"{ReadRoutes.Recoveries}/{{id}}/links", MakeAsync)
            .RequireAuthorization(AccessPolicies.Dispatchers)
            .WithMetadata(
                new ApiDocument.Body(
                    "A crew, the address at which phones reach the service, how many hours the link lasts, "
                        + "and whether it is for the crew's own work alone",
                    """{"crew": "C7", "base": "https://dispatch.example/", "hours": 72, "own_work": true}""",
                    "application/json"
                )
            )
            .Gives<CrewLink>("Makes a crew's link, with a token if the service has a key, and its QR code");

    private static async Task<IResult> MakeAsync(string id, HttpRequest request, ReadModel model, ApiSettings settings)
    {
        var body = await SmallJsonBody.ReadAsync(request);
        var crew = new CrewId(body.Id("crew"));
        var hours = body.Number("hours", 0, MaxHours) ?? LocalKey.DefaultHours;
        var ownWork = body.Flag("own_work") ?? false;
        var root = body.Text("base") ?? $"{request.Scheme}://{request.Host}/";
        if (!Uri.TryCreate(root, UriKind.Absolute, out var address) || address.Scheme is not ("http" or "https"))
        {
            body.Fault("base is not an HTTP address.");
        }

        body.Faults.ThrowIfAny();
        var holder = new Caller(crew.Value, Role.Crew, RecoveryId.From(id), crew, DateTimeOffset.UtcNow.AddHours(hours))
        {
            OwnWork = ownWork,
        };
        return await ReadRoutes.WithAsync(id, model, state =>
            state.Crews.ContainsKey(crew)
                ? ReadRoutes.Ok(WithUnreadNamed(LinkFor(holder, new Uri(address!, "crew"), settings.Tokens), body))
                : ProblemResults.Of(StatusCodes.Status404NotFound, $"Unknown crew {Words.Quote(crew.Value)}.")
        );
    }

    /// <summary>A slip in <c>own_work</c> would otherwise hand out more than was meant, in silence.</summary>
    private static CrewLink WithUnreadNamed(CrewLink link, JsonRow body)
    {
        var unread = body
            .Names.Except(Members)
            .Select(name => $"{Words.Quote(name)} is not read. {Words.Suggest(name, Members)}");
        var warnings = unread.Prepend(link.Warning).OfType<string>().ToList();
        return warnings.Count == 0 ? link : link with { Warning = string.Join(' ', warnings) };
    }

    private static CrewLink LinkFor(Caller holder, Uri page, TokenValidator? tokens)
    {
        if (tokens?.Key is { } key)
        {
            var signed = $"{page.AbsoluteUri}#token={key.Sign(holder)}";
            var warning = page.IsLoopback
                ? "A phone cannot reach this address. Open the board by the service's name."
                : null;
            return new CrewLink(signed, holder.Expires, QrCodeOf(signed), warning, holder.OwnWork);
        }

        var link =
            $"{page.AbsoluteUri}?recovery={Uri.EscapeDataString(holder.Recovery!.Value.Value)}"
            + $"&crew={Uri.EscapeDataString(holder.Crew!.Value.Value)}";
        var note = tokens is null
            ? "This service asks for no tokens, so the link works on this machine alone. Start it with --token-key."
            : "The link holds no token, as the service has no --token-key. The crew signs in with its own.";
        return new CrewLink(link, null, QrCodeOf(link), note, OwnWork: false);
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
    /// <param name="OwnWork">Has it a token that is for the crew's own work alone?</param>
    internal sealed record CrewLink(
        string Link,
        DateTimeOffset? Expires,
        List<string> Qr,
        string? Warning,
        bool OwnWork
    );
}
