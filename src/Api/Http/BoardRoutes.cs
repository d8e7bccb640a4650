using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Recovery.Domain;
using Recovery.Projections;

namespace Recovery.Api;

/// <summary>What the board asks for when a dispatcher does. It follows the rest on its stream.</summary>
internal static class BoardRoutes
{
    /// <summary>Costing pins and crews takes whole simulations, and the planner needs the processor more.</summary>
    private static readonly SemaphoreSlim OneCosting = new(1);

    public static void MapBoard(this WebApplication app)
    {
        var recovery = app.MapGroup($"{ReadRoutes.Recoveries}/{{id}}");
        recovery
            .MapGet("streets", StreetsAsync)
            .RequireAuthorization(AccessPolicies.Everyone)
            .AllowOwnWork()
            .Gives<Street[]>("The case's roads within some bounds, for a map");

        recovery
            .MapGet("switch-check", CheckSwitchAsync)
            .RequireAuthorization(AccessPolicies.Everyone)
            .AllowOwnWork()
            .Gives<SwitchCheckView>("What moving a switch would put power on, and its tags");
        var office = recovery.MapGroup("").RequireAuthorization(AccessPolicies.Office);
        office
            .MapGet("search", (string id, string q, ReadModel model) =>
                ReadRoutes.WithAsync(id, model, state => ReadRoutes.Ok(SearchView.Of(state, q.Trim())))
            )
            .Gives<SearchView>("Jobs, tickets and components by id, address or note");
        office.MapGet("callers", CallersAsync).Gives<CustomerSearch>("Customers by meter, account, phone or address");
        office
            .MapGet("lookup", LookUpAsync)
            .Gives<LookupView>("A job, ticket or load: its estimate, what it waits for, and its history");
        office.MapGet("timeline", TimelineAsync).Gives<TimelineView>("Each crew's drives, work and rest");
        office
            .MapGet("closed-roads", ClosedRoadsAsync)
            .Gives<ClosureOnWay[]>("The closed roads on or near a crew's way");
        office
            .MapGet("pin-options", PinOptionsAsync)
            .Gives<PinOptionsView>("What a pin would cost, for the best crews");
        office
            .MapGet("staffing", StaffingAsync)
            .Gives<StaffingView>("What more crews would gain, and when each company can be released");
    }

    private static Task<IResult> StreetsAsync(string id, [AsParameters] Bounds bounds, ReadModel model) =>
        ReadRoutes.WithAsync(id, model, state =>
            ReadRoutes.Ok(state.Case.Roads is { } map ? StreetsView.Of(map, bounds) : [])
        );

    private static Task<IResult> CheckSwitchAsync(string id, string component, bool open, ReadModel model) =>
        ReadRoutes.WithAsync(id, model, state =>
            state.Case.Network.Find(new ComponentId(component)) is { } part
                ? ReadRoutes.Ok(SwitchCheckView.Of(AsOfNow(state), part, open))
                : ProblemResults.Of(StatusCodes.Status404NotFound, $"There is no component {Words.Quote(component)}.")
        );

    private static Task<IResult> CallersAsync(string id, string? q, string? meter, ReadModel model) =>
        ReadRoutes.WithAsync(id, model, state =>
            (q, meter) switch
            {
                ({ } words, null) => ReadRoutes.Ok(CustomerSearch.Of(state, words.Trim())),
                (null, { } exact) => ReadRoutes.Ok(CustomerSearch.OfMeter(state, exact)),
                _ => ProblemResults.Of(StatusCodes.Status400BadRequest, "Give either 'q' or 'meter'."),
            }
        );

    private static async Task<IResult> LookUpAsync(
        string id,
        string component,
        ReadModel model,
        Journal journal,
        ApiSettings settings
    )
    {
        var fold = await model.FoldAsync(RecoveryId.From(id));
        if (fold.State is not { } state)
        {
            return ReadRoutes.Unknown(id);
        }

        if (LookupView.Of(AsOfNow(state), settings.Policy, new ComponentId(component)) is not { } view)
        {
            var cause = $"There is no job, ticket or component {Words.Quote(component)}.";
            return ProblemResults.Of(StatusCodes.Status404NotFound, cause);
        }

        foreach (var mention in fold.Activity.MentionsOf(view.Component).Reverse())
        {
            view.History.Add(
                mention.Sent is null
                    ? EventRow.Of((await journal.ReadAsync(state.Id, mention.Sequence, 1))[0])
                    : EventRow.OfSending(mention, view.Component)
            );
        }

        return ReadRoutes.Ok(view);
    }

    private static async Task<IResult> TimelineAsync(string id, string? crew, ReadModel model)
    {
        var fold = await model.FoldAsync(RecoveryId.From(id));
        return fold.State is { } state
            ? ReadRoutes.Ok(TimelineView.Of(AsOfNow(state), fold.Activity, each => crew is null || each.Value == crew))
            : ReadRoutes.Unknown(id);
    }

    private static Task<IResult> ClosedRoadsAsync(string id, string crew, ReadModel model) =>
        ReadRoutes.WithAsync(id, model, state =>
            state.Crews.GetValueOrDefault(new CrewId(crew)) is { } known
                ? ReadRoutes.Ok(ClosureOnWay.AllOf(state, known))
                : ProblemResults.Of(StatusCodes.Status404NotFound, $"There is no crew {Words.Quote(crew)}.")
        );

    private static Task<IResult> PinOptionsAsync(
        string id,
        string component,
        string? crew,
        ReadModel model,
        ApiSettings settings,
        CancellationToken cancel
    )
    {
        IResult OptionsIn(RecoveryState state) =>
            state.Jobs.GetValueOrDefault(new ComponentId(component)) is { } job
                ? ReadRoutes.Ok(
                    PinOptionsView.Of(AsOfNow(state), settings.Policy, job, crew is null ? null : new CrewId(crew))
                )
                : ProblemResults.Of(StatusCodes.Status404NotFound, ReadRoutes.NoJobAt(component));

        return CostAsync(id, model, OptionsIn, cancel);
    }

    private static Task<IResult> StaffingAsync(
        string id,
        ReadModel model,
        ApiSettings settings,
        CancellationToken cancel,
        int crews = 10,
        double hours = 24,
        string skills = ""
    )
    {
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        var named = skills.ToLowerInvariant().Split(['|', ','], Tidy);
        IResult AnswerIn(RecoveryState state) =>
            crews is >= 1 and <= StaffingView.MaxMoreCrews && hours is >= 0 and <= DutyWindow.HoursGone
                ? ReadRoutes.Ok(StaffingView.Of(AsOfNow(state), settings.Policy, crews, hours, [.. named]))
                : ProblemResults.Of(
                    StatusCodes.Status400BadRequest,
                    $"Give 'crews' from 1 to {StaffingView.MaxMoreCrews}, and 'hours' from 0 to {DutyWindow.HoursGone}."
                );

        return CostAsync(id, model, AnswerIn, cancel);
    }

    private static async Task<IResult> CostAsync(
        string id,
        ReadModel model,
        Func<RecoveryState, IResult> answer,
        CancellationToken cancel
    )
    {
        await OneCosting.WaitAsync(cancel);
        try
        {
            return await ReadRoutes.WithAsync(id, model, answer);
        }
        finally
        {
            OneCosting.Release();
        }
    }

    /// <summary>On the wall clock, crews have driven and worked since the last event.</summary>
    private static RecoveryState AsOfNow(RecoveryState state) =>
        state.Settings.Clock == Clock.Wall
            ? Evolution.Follow(state, Decision.Issue(state, new ClockAdvanced(), DateTimeOffset.UtcNow)) with
            {
                Epoch = state.Epoch,
            }
            : state;
}
