using System.Collections.Concurrent;
using System.Data.Common;
using System.Diagnostics;
using System.Net.Sockets;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Recovery.Domain;
using Recovery.Planner;
using Recovery.Projections;
using Recovery.Runtime;

namespace Recovery.Api;

/// <summary>A view that cannot be built is logged once, counted and shown, however often it is asked for.</summary>
internal sealed partial class ViewFailures(ILogger<ViewFailures> logger)
{
    /// <summary>
    /// Nobody may ask for that view again, as when its job is done. A board that is open asks within seconds.
    /// </summary>
    private static readonly TimeSpan FailureLifetime = TimeSpan.FromMinutes(1);

    private readonly ConcurrentDictionary<string, long> failedAt = new();

    public PartHealth Health { get; } = new();

    /// <summary>Is it a fault in building a view, and no bad request, lost reader or database that is down?</summary>
    public static bool IsViewFailure(Exception error) =>
        error switch
        {
            JournalReadException => error.GetBaseException()
                is not (DbException or TimeoutException or SocketException or IOException),
            InvalidInputException or BadHttpRequestException or JournalUnavailableException => false,
            OperationCanceledException or IOException => false,
            _ => true,
        };

    public async Task GuardAsync(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        if (!HttpMethods.IsGet(request.Method) || !request.Path.StartsWithSegments(ReadRoutes.Recoveries))
        {
            await next(context);
            return;
        }

        try
        {
            await next(context);
            Clear(request.Path);
        }
        catch (Exception error) when (IsViewFailure(error))
        {
            var cause = Report(request.Path, error);
            if (context.Response.HasStarted)
            {
                // Half an answer must not pass for a whole one.
                context.Abort();
                return;
            }

            var status =
                error is JournalReadException
                    ? StatusCodes.Status503ServiceUnavailable
                    : StatusCodes.Status500InternalServerError;
            await ProblemResults.Of(status, cause).ExecuteAsync(context);
        }
    }

    /// <returns>The cause, for the answer.</returns>
    public string Report(string view, Exception error)
    {
        var trouble = Trouble.Degraded($"A view cannot be built. Events are still stored. {error.Message}");
        failedAt[view] = Stopwatch.GetTimestamp();
        if (Health.Report(view, trouble))
        {
            LogFailure(logger, view, error);
        }

        return trouble.Cause;
    }

    public void ForgetOld()
    {
        foreach (var (view, _) in failedAt.Where(failure => Stopwatch.GetElapsedTime(failure.Value) > FailureLifetime))
        {
            Clear(view);
        }
    }

    private void Clear(string view)
    {
        if (failedAt.TryRemove(view, out _))
        {
            Health.Clear(view);
        }
    }

    [LoggerMessage(LogLevel.Error, "{View} cannot be built. This is logged once while it lasts")]
    private static partial void LogFailure(ILogger logger, string view, Exception error);
}
