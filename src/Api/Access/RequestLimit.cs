using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.Extensions.DependencyInjection;
using Recovery.Domain;

namespace Recovery.Api;

/// <summary>The limit on requests from one token's holder, or else from one address.</summary>
internal static class RequestLimit
{
    /// <summary>A board that opens makes many requests at once.</summary>
    private const int BurstSeconds = 4;

    public static IServiceCollection AddRequestLimit(this IServiceCollection services, int perSecond)
    {
        var bucket = new TokenBucketRateLimiterOptions
        {
            TokenLimit = BurstSeconds * perSecond,
            TokensPerPeriod = perSecond,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
        };
        var cause =
            $"More than {Words.Count(perSecond, "request")} a second. Wait a second, and send events in batches.";

        // The container disposes the limiter, which has a timer.
        services.AddSingleton(_ =>
            PartitionedRateLimiter.Create<HttpContext, string>(context =>
                RateLimitPartition.GetTokenBucketLimiter(ClientOf(context), _ => bucket)
            )
        );
        services
            .AddOptions<RateLimiterOptions>()
            .Configure<PartitionedRateLimiter<HttpContext>>((options, limiter) => options.GlobalLimiter = limiter);
        return services.AddRateLimiter(options =>
            options.OnRejected = (rejected, _) => RejectAsync(rejected.HttpContext, cause)
        );
    }

    /// <summary>
    /// Pages and probes are counted apart, so they are answered however busy the API is from the same address.
    /// </summary>
    private static string ClientOf(HttpContext context) =>
        Caller.Of(context)?.Holder
        ?? $"{BearerAuthentication.IsAnonymousRoute(context)} {context.Connection.RemoteIpAddress}";

    private static async ValueTask RejectAsync(HttpContext context, string cause) =>
        await ProblemResults.TooManyRequests(context, cause).ExecuteAsync(context);
}
