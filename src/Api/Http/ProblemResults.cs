using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Extensions.DependencyInjection;
using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Planner;
using Recovery.Projections;

namespace Recovery.Api;

/// <summary>Every error as RFC 9457 problem details.</summary>
internal static partial class ProblemResults
{
    public static IResult Of(int status, string detail, IDictionary<string, object?>? more = null) =>
        Results.Problem(detail, statusCode: status, extensions: more);

    public static IResult Of(Refused refused, IDictionary<string, object?>? more = null) =>
        Of(
            refused.Kind switch
            {
                Refusal.Malformed => StatusCodes.Status400BadRequest,
                Refusal.UnknownRecovery => StatusCodes.Status404NotFound,
                Refusal.Conflict => StatusCodes.Status409Conflict,
                _ => StatusCodes.Status422UnprocessableEntity,
            },
            refused.Cause,
            more
        );

    public static IResult WrongRecovery(Caller caller) =>
        Of(
            StatusCodes.Status403Forbidden,
            $"The token is for recovery {Words.Quote(caller.Recovery!.Value.Value)} alone."
        );

    public static IResult TooManyRequests(HttpContext context, string detail)
    {
        context.Response.Headers.RetryAfter = "1";
        return Of(StatusCodes.Status429TooManyRequests, detail);
    }

    public static IServiceCollection AddProblems(this IServiceCollection services) =>
        services
            .AddSingleton<IProblemDetailsWriter, SoapFaultWriter>()
            .AddProblemDetails(options =>
                options.CustomizeProblemDetails = problem =>
                    problem.ProblemDetails.Detail ??= CauseOfStatus(problem.HttpContext)
            )
            // Otherwise a parameter that is missing or cannot be read gives a 400 that does not name it.
            .Configure<RouteHandlerOptions>(options => options.ThrowOnBadRequest = true);

    public static void UseProblems(this WebApplication app)
    {
        app.UseExceptionHandler();
        app.UseStatusCodePages(page =>
            Of(page.HttpContext.Response.StatusCode, CauseOfStatus(page.HttpContext)).ExecuteAsync(page.HttpContext)
        );
        app.Use(
            async (context, next) =>
            {
                try
                {
                    await next(context);
                }
                catch (Exception error) when (!context.Response.HasStarted && Explain(error) is { } problem)
                {
                    await problem.ExecuteAsync(context);
                }
            }
        );
    }

    private static IResult? Explain(Exception error) =>
        error switch
        {
            InvalidInputException => Of(StatusCodes.Status400BadRequest, error.Message),
            BadHttpRequestException bad => Of(bad.StatusCode, CauseOf(bad)),
            JournalReadException or RegistryUnavailableException => Of(
                StatusCodes.Status503ServiceUnavailable,
                error.Message
            ),
            JournalUnavailableException => Of(
                StatusCodes.Status503ServiceUnavailable,
                $"{error.Message} Send the same again, with the same ids."
            ),
            _ when MemoryGuard.IsLack(error) => Of(
                StatusCodes.Status503ServiceUnavailable,
                $"This takes more than is free of {MemoryGuard.InWords}, which is the limit. Give Recovery more."
            ),
            _ => null,
        };

    /// <summary>For an answer that the framework gave with a status alone.</summary>
    private static string CauseOfStatus(HttpContext context)
    {
        var request = context.Request;
        var path = Words.Cut(request.Path.ToString(), TextLimits.Reason);
        return context.Response.StatusCode switch
        {
            StatusCodes.Status404NotFound => $"There is nothing at {path}. /openapi/v1.json lists the routes.",
            StatusCodes.Status405MethodNotAllowed =>
                $"{path} does not take {request.Method}. Use {context.Response.Headers.Allow}.",
            StatusCodes.Status415UnsupportedMediaType =>
                $"{path} does not take {Words.Quote(request.ContentType ?? "")}. Send application/json.",
            StatusCodes.Status500InternalServerError => $"{request.Method} {path} failed. The service's log says why.",
            var status => $"{request.Method} {path} is refused: {ReasonPhrases.GetReasonPhrase(status)}.",
        };
    }

    /// <summary>The framework names a parameter as C# declares it.</summary>
    private static string CauseOf(BadHttpRequestException error)
    {
        if (ParameterFault().Match(error.Message) is not { Success: true, Groups: var parts })
        {
            return error.Message;
        }

        var name = parts["name"].Value.ToLowerInvariant();
        var expected = parts["type"].Value.ToLowerInvariant() switch
        {
            "string" => "a value",
            "bool" => "true or false",
            "double" => "a number",
            _ => "a whole number",
        };
        return parts["value"].Success
            ? $"The parameter {name} cannot be {Words.Quote(parts["value"].Value)}. Give it {expected}."
            : $"The parameter {name} is missing. Give it {expected}.";
    }

    [GeneratedRegex("""parameter "(?<type>\S+) (?<name>\w+)" (from "(?<value>.*)"|was not provided)""")]
    private static partial Regex ParameterFault();
}
