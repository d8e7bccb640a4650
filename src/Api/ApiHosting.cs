using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using OpenTelemetry.Metrics;
using Recovery.Planner;
using Recovery.Projections;

namespace Recovery.Api;

/// <summary>Adds the HTTP API to a web application. The host supplies the journal.</summary>
internal static class ApiHosting
{
    public static IServiceCollection AddApi(this IServiceCollection services, ApiSettings settings)
    {
        var metrics = new ServiceMetrics();
        services
            .AddOpenTelemetry()
            .WithMetrics(provider =>
                metrics
                    .AddTo(provider)
                    .AddPrometheusExporter(exporter => exporter.ScrapeResponseCacheDurationMilliseconds = 0)
            );
        return services
            .AddSingleton(settings)
            .AddSingleton(_ => metrics)
            .AddRouting()
            .AddProblems()
            .AddApiDocument()
            .AddAccessControl()
            .AddRequestLimit(settings.RequestsPerSecond)
            .AddServiceHealth()
            .AddSingleton<Notices>()
            .AddSingleton<VehiclePositions>()
            .AddSingleton<ReadModel>()
            .AddSingleton<LiveBoardCache>()
            .AddSingleton<BacklogReadLimiter>()
            .AddSingleton<EventStreams>()
            .AddSingleton<CustomerFeed>()
            .AddSingleton<PushSubscriptionTable>()
            .AddSingleton<PushSender>()
            .AddSingleton<ClusterNotifications>()
            .AddSingleton<SubmissionService>()
            .AddSingleton<EventReceiver>()
            .AddSingleton<MappedRequests>()
            .AddSingleton<MultiSpeakServer>()
            .AddSingleton(provider => ActivatorUtilities.CreateInstance<TopicReading>(provider).Reader)
            .AddSingleton<DeadLetterTable>()
            .AddSingleton<RefusalRecorder>()
            .AddSingleton<Resender>()
            .AddSingleton<UnreadableRecoveries>()
            .AddSingleton<HeldMessages>();
    }

    public static void UseApi(this WebApplication app)
    {
        var services = app.Services;
        var health = services.GetRequiredService<ServiceHealth>();
        services.GetRequiredService<ServiceMetrics>().Watch(health, services.GetRequiredService<HeldMessages>());

        app.UseSecurityHeaders(services.GetRequiredService<ApiSettings>().Tiles);
        app.UseProblems();
        if (services.GetRequiredService<ApiSettings>().Tokens is null)
        {
            app.Use(LoopbackGuard.GuardAsync);
        }

        // The limit counts by the token's holder, and also counts requests that are then refused.
        app.UseAuthentication();
        app.UseRateLimiter();
        app.Use(RouteIds.DecodeAsync);
        app.UseAuthorization();
        app.Use((context, next) => RejectUntilStartedAsync(health, context, next));
        app.Use(services.GetRequiredService<ViewFailures>().GuardAsync);

        app.MapPages();
        app.MapHealth();
        app.MapOpenApi().AllowAnonymous();
        app.MapPrometheusScrapingEndpoint().RequireAuthorization(AccessPolicies.Office);
        app.MapReads();
        app.MapLists();
        app.MapBoard();
        app.MapWrites();
        MultiSpeakServer.Map(app);
        app.MapCrewLinks();
        app.MapPush();
        app.MapCustomers();
        app.MapDrill();
        app.MapDeadLetters();
        app.MapWithdrawals();
    }

    private static Task RejectUntilStartedAsync(ServiceHealth health, HttpContext context, RequestDelegate next)
    {
        string[] needJournal = [ReadRoutes.Recoveries, DeadLetterRoutes.Path, WithdrawalRoutes.Path];
        if (health.Starting is { } cause && needJournal.Any(path => context.Request.Path.StartsWithSegments(path)))
        {
            return ProblemResults.Of(StatusCodes.Status503ServiceUnavailable, cause).ExecuteAsync(context);
        }

        return next(context);
    }
}
