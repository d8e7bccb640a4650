using System.Diagnostics;
using Akka.Actor;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Recovery.Domain;
using Recovery.Planner;
using Recovery.Projections;

namespace Recovery.Host;

/// <summary>
/// Brings dispatch up after the actor system and before HTTP, and down the other way round. What has to be waited for, a database or the
/// other nodes, is waited for behind HTTP, so that readiness can say what it is.
/// </summary>
internal sealed partial class Startup(
    ServiceSettings settings,
    JournalDatabase database,
    IServiceProvider services,
    IHostApplicationLifetime lifetime,
    ILogger<Startup> logger
) : IHostedService
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    private static readonly TimeSpan JoinPatience = TimeSpan.FromMinutes(3);

    private volatile string? waitsFor = "The service is starting.";
    private Dispatching? dispatching;
    private Task starting = Task.CompletedTask;

    /// <summary>Why the start was given up; null if it was not.</summary>
    public Exception? Failure { get; private set; }

    /// <summary>Why the service is not ready; null when it is.</summary>
    public async Task<string?> TroubleAsync() => waitsFor ?? await dispatching!.TroubleAsync();

    /// <summary>Answers for the routes that need the journal, until it is there.</summary>
    public Task HoldAsync(HttpContext context, RequestDelegate next) =>
        waitsFor is { } cause && context.Request.Path.StartsWithSegments(ReadRoutes.Recoveries, StringComparison.OrdinalIgnoreCase)
            ? Problems.Of(StatusCodes.Status503ServiceUnavailable, cause).ExecuteAsync(context)
            : next(context);

    public async Task StartAsync(CancellationToken cancellationToken)
    {
        if (await database.TroubleAsync(cancellationToken) is null && settings.Cluster is null)
        {
            await BeginAsync(cancellationToken);
        }
        else
        {
            starting = Task.Run(BeginBehindAsync, CancellationToken.None);
        }
    }

    public async Task StopAsync(CancellationToken cancellationToken)
    {
        await starting;
        await (dispatching?.StopAsync() ?? Task.CompletedTask);
    }

    private async Task BeginBehindAsync()
    {
        try
        {
            await BeginAsync(lifetime.ApplicationStopping);
        }
        catch (Exception error)
        {
            Failure = lifetime.ApplicationStopping.IsCancellationRequested ? null : error;
            lifetime.StopApplication();
        }
    }

    private async Task BeginAsync(CancellationToken cancel)
    {
        IReadOnlyList<RecoveryId> known = [];
        await UntilAsync(
            async () =>
            {
                if (await database.TroubleAsync(cancel) is { } trouble)
                {
                    return trouble;
                }

                await services.GetRequiredService<ActorSystem>().PrepareJournalAsync(database, cancel);
                known = await services.GetRequiredService<Journal>().ListAsync();
                return null;
            },
            cancel
        );

        dispatching = services.GetRequiredService<Dispatching>();
        dispatching.Begin(known, lifetime.StopApplication);

        // A first seed that found nobody at its start has founded a cluster of its own, and can join the others' only as a new process.
        var joining = Stopwatch.StartNew();
        await UntilAsync(() => Task.FromResult(joining.Elapsed < JoinPatience ? dispatching.Peers?.Trouble : null), cancel);
        if (joining.Elapsed >= JoinPatience)
        {
            throw new IOException(
                $"No majority of the seeds came together in {JoinPatience.TotalMinutes} minutes. Check their addresses, and start again."
            );
        }

        foreach (var named in settings.Cases)
        {
            await UntilAsync(() => OpenAsync(named, known.Contains(named.Id), cancel), cancel);
        }

        dispatching.BeginReading();
        await ResumeAsync(known, cancel);
        waitsFor = null;
    }

    /// <summary>Ready means that each recovery takes events. One that cannot be read keeps no other waiting.</summary>
    private async Task ResumeAsync(IReadOnlyList<RecoveryId> known, CancellationToken cancel)
    {
        waitsFor = "The recoveries are being read from the journal.";
        await ((Task)Task.WhenAll(known.Select(id => dispatching!.SubmitAsync(id, [], cancel)))).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing
        );
    }

    /// <param name="attempt">Gives what it still waits for, or null when it is done.</param>
    private async Task UntilAsync(Func<Task<string?>> attempt, CancellationToken cancel)
    {
        for (string? cause; (cause = await TryAsync(attempt, cancel)) is not null; await Task.Delay(Pause, cancel))
        {
            if (cause != waitsFor)
            {
                LogWaiting(logger, waitsFor = cause);
            }
        }
    }

    private static async Task<string?> TryAsync(Func<Task<string?>> attempt, CancellationToken cancel)
    {
        try
        {
            return await attempt();
        }
        catch (Exception error) when (error is not InvalidInputException && !cancel.IsCancellationRequested)
        {
            return $"The journal does not answer: {error.GetBaseException().Message}";
        }
    }

    private async Task<string?> OpenAsync(NamedCase named, bool isKnown, CancellationToken cancel)
    {
        var answer = await dispatching!.SubmitAsync(named.Id, [Report.Opening(named.Id, named.Case)], cancel);
        if (answer.Verdicts[0] is Refused { Kind: Refusal.Conflict })
        {
            LogCaseIgnored(logger, named.Id.Value, answer.Epoch);
        }
        else if (answer.Verdicts[0] is Refused refused)
        {
            throw new InvalidInputException(named.Title, refused.Cause);
        }
        else
        {
            LogCase(logger, named.Id.Value, answer.Epoch, isKnown ? "resumed from the journal" : "opened", named.Summary);
        }

        return null;
    }

    [LoggerMessage(LogLevel.Warning, "Not ready, and waiting. {Cause}")]
    private static partial void LogWaiting(ILogger logger, string cause);

    [LoggerMessage(LogLevel.Information, "{Recovery} epoch {Epoch}: {How}. {Summary}")]
    private static partial void LogCase(ILogger logger, string recovery, long epoch, string how, string summary);

    [LoggerMessage(
        LogLevel.Warning,
        "{Recovery} epoch {Epoch}: the case has changed since it was opened, and the journal's version stands. Send changes as events"
    )]
    private static partial void LogCaseIgnored(ILogger logger, string recovery, long epoch);
}
