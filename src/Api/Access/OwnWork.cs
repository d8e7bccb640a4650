using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Recovery.Domain;
using Recovery.Projections;

namespace Recovery.Api;

/// <summary>
/// What a crew's token may do if it is for the crew's own work alone. Every route is closed to it, unless the route is
/// marked with <see cref="AllowOwnWork"/>.
/// </summary>
internal static class OwnWork
{
    /// <summary>A token has this role beside <c>crew</c>.</summary>
    public const string RoleName = "own_work";

    /// <param name="isOwn">Which of the route's requests; null for all.</param>
    public static RouteHandlerBuilder AllowOwnWork(
        this RouteHandlerBuilder route,
        Func<HttpRequest, CrewId, bool>? isOwn = null
    ) => route.WithMetadata(new Allowance(isOwn ?? ((_, _) => true)));

    public static bool IsOwnCrew(HttpRequest request, CrewId crew) =>
        request.RouteValues["crew"] is string name && name == crew.Value;

    public static bool IsOwnStream(HttpRequest request, CrewId crew) =>
        request.Query["view"] == "crew" && request.Query["crew"] == crew.Value;

    /// <summary>True of every caller that is not limited to its own work.</summary>
    public static bool MayAsk(this Caller caller, HttpContext context) =>
        caller is not { OwnWork: true, Crew: { } crew }
        || (context.GetEndpoint()?.Metadata.GetMetadata<Allowance>()?.IsOwn(context.Request, crew) ?? false);

    /// <summary>A crew's cost is for the office. The reason for its job may say where other crews are sent.</summary>
    public static CrewView? ShownTo(this CrewView? view, Caller caller) =>
        view is null
            ? null
            : view with
            {
                HourlyCost = caller.Role == Role.Crew ? null : view.HourlyCost,
                Reason = caller.OwnWork ? JobStatusText.WithoutCrews(view.Reason) : view.Reason,
            };

    /// <summary>
    /// A crew may report on any job that it has ever held, whatever the report's date: a phone with no signal does not
    /// know that its job was taken back. New damage is no job yet, and <see cref="FoundDamage"/> has its rules. A crew
    /// that starts on what it has found is on that line, which switching must know.
    /// </summary>
    /// <returns>Null if the caller may report this.</returns>
    public static async Task<Refused?> RefusalOfAsync(Report report, Caller caller, ReadModel model)
    {
        if (caller.OwnWork && report.Condition is not null)
        {
            var cause = $"A link for a crew's own work cannot send {Condition.Field}, whose answer shows other work.";
            return new Refused(Refusal.Invalid, cause);
        }

        if (
            caller is not { OwnWork: true, Crew: { } crew }
            || report.Event is DamageReported or OutageReported
            || report.Event.JobNamed is not { } job
            || await model.StateAsync(report.Recovery) is not { } state
        )
        {
            return null;
        }

        ComponentId[] names = [job, state.OriginalOf(job)];
        var task = state.Crews.GetValueOrDefault(crew)?.Destination;
        var isOwnFinding = report.Event is RepairStarted or RepairCompleted && FoundDamage.IsIdOf(crew, names[^1]);
        if (isOwnFinding || names.Any(name => name == task))
        {
            return null;
        }

        var activity = (await model.FoldAsync(report.Recovery)).Activity;
        return names.Any(name => activity.HasLeft(crew, name))
            ? null
            : new Refused(
                Refusal.Invalid,
                $"Crew {crew} was never sent to {Words.Quote(job.Value)}, and its link is for its own work. "
                    + "Call the dispatcher."
            );
    }

    internal sealed record Allowance(Func<HttpRequest, CrewId, bool> IsOwn);
}
