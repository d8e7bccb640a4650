using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Recovery.Domain;
using Recovery.Projections;

namespace Recovery.Host;

internal static class ReadRoutes
{
    public const string Recoveries = "/api/recoveries";

    private static readonly TimeSpan FirstPlanPatience = TimeSpan.FromSeconds(15);

    public static void MapReads(this WebApplication app)
    {
        app.MapGet("/", () => Ok(
                new
                {
                    Service = "Recovery",
                    Recoveries,
                    Health = "/health/ready",
                }
            ));
        app.MapGet("/health/live", () => Ok(new { Status = "live" }));
        app.MapGet("/health/ready", async (Dispatching dispatching) =>
            await dispatching.TroubleAsync() is { } trouble
                ? Problems.Of(StatusCodes.Status503ServiceUnavailable, trouble)
                : Ok(new { Status = "ready" })
        );

        var recoveries = app.MapGroup(Recoveries);
        recoveries.MapGet("", async (ReadModel model) => Ok(await model.ListAsync()));
        recoveries.MapGet("{id}", async (string id, ReadModel model) =>
            await model.StatusAsync(RecoveryId.From(id)) is { } status ? Ok(status) : Unknown(id)
        );
        recoveries.MapGet("{id}/plan", (string id, ReadModel model, CancellationToken cancel) =>
            FirstAsync(id, model, Fitting.Current, cancel)
        );
        recoveries.MapGet("{id}/estimates", (string id, ReadModel model, CancellationToken cancel) =>
            FirstAsync(id, model, state => state.Estimates is { } estimates ? EstimatesView.Of(state, estimates) : null, cancel)
        );
        recoveries.MapGet("{id}/crews/{**crew}", CrewAsync);
        recoveries.MapGet("{id}/log", async (string id, ReadModel model, Journal journal, CancellationToken cancel) =>
            await model.StateAsync(RecoveryId.From(id)) is { } state
                ? Results.Stream(body => journal.WriteLogAsync(state.Id, body, cancel), "application/x-ndjson")
                : Unknown(id)
        );
    }

    public static IResult Ok<T>(T value, int status = StatusCodes.Status200OK) => Results.Json(value, Json.Options, statusCode: status);

    /// <summary>
    /// A recovery that has only just been opened has no plan or estimates yet. They are moments away, so the request waits.
    /// </summary>
    private static async Task<IResult> FirstAsync(string id, ReadModel model, Func<RecoveryState, object?> read, CancellationToken cancel)
    {
        var pause = TimeSpan.FromMilliseconds(20);
        for (var waited = TimeSpan.Zero; waited < FirstPlanPatience; waited += pause)
        {
            if (await model.StateAsync(RecoveryId.From(id)) is not { } state)
            {
                return Unknown(id);
            }

            if (read(state) is { } view)
            {
                return Ok(view);
            }

            await Task.Delay(pause, cancel);
        }

        return Problems.Of(StatusCodes.Status503ServiceUnavailable, "The recovery is still being planned for the first time. Ask again.");
    }

    // Routing decodes all of a path but an escaped slash.
    private static async Task<IResult> CrewAsync(string id, string crew, ReadModel model) =>
        await model.StateAsync(RecoveryId.From(id)) is not { } state ? Unknown(id)
        : (
            CrewView.Of(state, new CrewId(crew))
            ?? CrewView.Of(state, new CrewId(crew.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase)))
        )
            is { } view
            ? Ok(view)
        : Problems.Of(StatusCodes.Status404NotFound, $"Unknown crew {Words.Quote(crew)}. A crew joins with crew.available.");

    private static IResult Unknown(string id) => Problems.Of(Refused.UnknownRecovery(RecoveryId.From(id)));
}
