using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace Recovery.Api;

/// <summary>The routes that pause the demo and set its speed.</summary>
internal static class DrillRoutes
{
    private const string Path = "/api/drill";

    private static IResult NoDrill =>
        ProblemResults.Of(StatusCodes.Status404NotFound, "This is no drill. Start one with recovery demo.");

    public static void MapDrill(this WebApplication app)
    {
        app.MapGet(Path, (ApiSettings settings) => settings.Drill is { } drill ? ReadRoutes.Ok(drill.Pace) : NoDrill)
            .RequireAuthorization(AccessPolicies.Office)
            .Gives<DrillPace>("The pace of the demo");
        app.MapPost(Path, ChangeAsync)
            .RequireAuthorization(AccessPolicies.Dispatchers)
            .WithMetadata(
                new ApiDocument.Body(
                    "What is to change: paused, speed or auto_switching",
                    """{"paused": false, "speed": 60}""",
                    "application/json"
                )
            )
            .Gives<DrillPace>("Pauses the demo, or sets its speed");
    }

    private static async Task<IResult> ChangeAsync(HttpRequest request, ApiSettings settings)
    {
        if (settings.Drill is not { Pace: var pace } drill)
        {
            return NoDrill;
        }

        var body = await SmallJsonBody.ReadAsync(request);
        var next = new DrillPace(
            body.Flag("paused") ?? pace.Paused,
            body.Number("speed", DrillPace.MinSpeed, DrillPace.MaxSpeed) ?? pace.Speed,
            body.Flag("auto_switching") ?? pace.AutoSwitching
        );
        body.Faults.ThrowIfAny();
        drill.Change(next);
        return ReadRoutes.Ok(next);
    }
}
