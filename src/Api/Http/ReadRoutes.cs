using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Recovery.Domain;
using Recovery.Projections;

namespace Recovery.Api;

internal static class ReadRoutes
{
    public const string Recoveries = "/api/recoveries";

    private static readonly TimeSpan FirstPlanTimeLimit = TimeSpan.FromSeconds(15);

    public static void MapReads(this WebApplication app)
    {
        app.MapGet("/api/me", (Caller caller) => Ok(caller))
            .RequireAuthorization(AccessPolicies.AnyRole)
            .AllowOwnWork()
            .Gives<Caller>("Who the caller is");

        var recoveries = app.MapGroup(Recoveries).RequireAuthorization(AccessPolicies.Everyone);
        recoveries.MapGet("", ListAsync).Gives<StatusView[]>("The status of each recovery");
        recoveries
            .MapGet("{id}", async (string id, ReadModel model) =>
                await model.StatusAsync(RecoveryId.From(id)) is { } status ? Ok(status) : Unknown(id)
            )
            .Gives<StatusView>("A recovery at a glance");
        recoveries
            .MapGet("{id}/plan", (string id, ReadModel model, CancellationToken cancel) =>
                FirstAsync(id, model, Fitting.Current, cancel)
            )
            .Gives<Plan>("The current plan");
        recoveries
            .MapGet("{id}/estimates", (string id, ReadModel model, CancellationToken cancel) =>
                FirstAsync(
                    id,
                    model,
                    state => state.Estimates is { } estimates ? EstimatesView.Of(state, estimates) : null,
                    cancel
                )
            )
            .Gives<EstimatesView>("Restoration times by load");
        recoveries
            .MapGet("{id}/predictions", (string id, ReadModel model) =>
                WithAsync(id, model, state => Ok(PredictionsView.Of(state)))
            )
            .Gives<PredictionsView>("The zones that may be damaged, and the probable outages");
        recoveries
            .MapGet("{id}/crews/{**crew}", CrewAsync)
            .AllowOwnWork(OwnWork.IsOwnCrew)
            .Gives<CrewView>("A crew's job, and what is likely to follow");
        recoveries
            .MapGet("{id}/jobs/{**component}", (string id, string component, ReadModel model) =>
                WithAsync(id, model, state =>
                    OkOrMissing(JobView.Of(state, new ComponentId(component)), NoJobAt(component))
                )
            )
            .Gives<JobView>("An open job, with the event that amends it");
        recoveries
            .MapGet(
                "{id}/stream",
                (string id, string? view, string? crew, EventStreams streams, Caller caller, HttpContext context) =>
                    streams.ServeAsync(RecoveryId.From(id), view, crew, caller, context)
            )
            .AllowOwnWork(OwnWork.IsOwnStream)
            .Gives<string>(
                "Server-sent events: the journal from the plan in force, or after Last-Event-ID",
                "text/event-stream"
            );
        recoveries.MapFiles();
    }

    public static IResult Ok<T>(T value, int status = StatusCodes.Status200OK) =>
        Results.Json(value, Json.Options, statusCode: status);

    public static RouteHandlerBuilder Gives<T>(
        this RouteHandlerBuilder route,
        string summary,
        string? mediaType = null
    ) => route.Produces<T>(contentType: mediaType).WithSummary(summary);

    public static async Task<IResult> WithAsync(string id, ReadModel model, Func<RecoveryState, IResult> answer) =>
        await model.StateAsync(RecoveryId.From(id)) is { } state ? answer(state) : Unknown(id);

    public static IResult Unknown(string id) => ProblemResults.Of(Refused.UnknownRecovery(RecoveryId.From(id)));

    public static string NoJobAt(string component) => $"There is nothing to repair at {Words.Quote(component)}.";

    private static void MapFiles(this RouteGroupBuilder recoveries)
    {
        recoveries
            .MapGet("{id}/network", (string id, ReadModel model) =>
                WithAsync(id, model, state => Ok(NetworkView.Of(state.Case.Network)))
            )
            .Gives<NetworkView>("The components and their links");
        recoveries
            .MapGet("{id}/geojson", (string id, ReadModel model, VehiclePositions vehicles) =>
                WithAsync(id, model, state =>
                    Results.Json(GeoJsonView.Of(state, vehicles), Json.Options, GeoJsonView.MediaType)
                )
            )
            .Gives<object>("Power, damage, tickets and crews, for GIS tools", GeoJsonView.MediaType);
        recoveries
            .MapGet("{id}/log", (string id, ReadModel model, EventStreams streams, CancellationToken cancel) =>
                WithAsync(id, model, state => streams.LogOf(state, cancel))
            )
            .Gives<string>("The whole log, as export prints it", "application/x-ndjson");
    }

    private static Task<IResult> CrewAsync(
        string id,
        string crew,
        ReadModel model,
        VehiclePositions vehicles,
        Caller caller
    ) =>
        WithAsync(id, model, state =>
            OkOrMissing(
                vehicles.Located(state, CrewView.Of(state, new CrewId(crew))).ShownTo(caller),
                $"Unknown crew {Words.Quote(crew)}. A crew joins with crew.available."
            )
        );

    /// <summary>One recovery whose status cannot be built must not keep the board from all the others.</summary>
    private static async Task<IResult> ListAsync(Journal journal, ReadModel model, ViewFailures failures, Caller caller)
    {
        async Task<StatusView?> StatusOrNullAsync(RecoveryId id)
        {
            try
            {
                return await model.StatusAsync(id);
            }
            catch (Exception error) when (ViewFailures.IsViewFailure(error))
            {
                failures.Report($"{Recoveries}/{id}", error);
                return null;
            }
        }

        var statuses = await Task.WhenAll((await journal.ListAsync()).Where(caller.MaySee).Select(StatusOrNullAsync));
        return Ok(statuses.OfType<StatusView>());
    }

    /// <summary>
    /// A recovery that has only just been opened has no plan or estimates yet. They are moments away, so the request
    /// waits.
    /// </summary>
    private static async Task<IResult> FirstAsync(
        string id,
        ReadModel model,
        Func<RecoveryState, object?> read,
        CancellationToken cancel
    )
    {
        var pause = TimeSpan.FromMilliseconds(20);
        for (var waited = TimeSpan.Zero; waited < FirstPlanTimeLimit; waited += pause)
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

        return ProblemResults.Of(
            StatusCodes.Status503ServiceUnavailable,
            "The recovery is still being planned for the first time. Ask again."
        );
    }

    private static IResult OkOrMissing(object? view, string missing) =>
        view is null ? ProblemResults.Of(StatusCodes.Status404NotFound, missing) : Ok(view);
}
