using Microsoft.AspNetCore.Http;
using Recovery.Domain;

namespace Recovery.Api;

/// <summary>Of several roles in one token, the last here counts.</summary>
internal enum Role
{
    /// <summary>Another system. It sends what <see cref="FeedRights"/> allows.</summary>
    Feed,

    Viewer,
    Crew,
    Dispatcher,
}

/// <summary>Who sent a request.</summary>
/// <param name="Name">Null where the service asks for no tokens.</param>
/// <param name="Recovery">The only one that the caller may see; null for all.</param>
internal sealed record Caller(
    string? Name,
    Role Role,
    RecoveryId? Recovery = null,
    CrewId? Crew = null,
    DateTimeOffset? Expires = null
)
{
    /// <summary>Anybody on this machine, where the service asks for no tokens.</summary>
    public static Caller Local { get; } = new(null, Role.Dispatcher);

    /// <summary>Is it a crew that may see and report only its own work, and what safety needs?</summary>
    public bool OwnWork { get; init; }

    /// <summary>Tells this token from every other; null where the service asks for none.</summary>
    internal string? TokenId { get; init; }

    internal DateTimeOffset IssuedAt { get; init; }

    /// <summary>
    /// Whom the limits count against: all tokens with one name, recovery and crew. Null where there are no tokens.
    /// </summary>
    internal string? Holder => Name is null ? null : $"{Recovery?.InKey}/{Crew}/{Name}";

    /// <summary>Null if the request has no token that is valid.</summary>
    public static Caller? Of(HttpContext context) => context.Features.Get<TokenCheck>()?.Caller;

    /// <summary>Lets a route take the caller as a parameter.</summary>
    public static ValueTask<Caller?> BindAsync(HttpContext context) => ValueTask.FromResult(Of(context));

    public bool MaySee(RecoveryId id) => Recovery is null || Recovery == id;

    /// <summary>The report as this caller's; null if the caller may not make it.</summary>
    /// <inheritdoc cref="FeedRights.AsSent" path="/param"/>
    public Report? Authorize(Report report, RecoveryState? mappedIn = null)
    {
        if (Role == Role.Feed)
        {
            return FeedRights.AsSent(report, mappedIn) is { } sent ? sent with { By = Name } : null;
        }

        var allowed = Role switch
        {
            Role.Dispatcher => report.Event,
            Role.Crew => report.Event.Type.AsSentBy(Crew!.Value, report.Event),
            _ => null,
        };
        if (allowed is null)
        {
            return null;
        }

        return report with
        {
            Event = allowed,
            By = Name,
            IsFromCrew = Role == Role.Crew,
        };
    }
}
