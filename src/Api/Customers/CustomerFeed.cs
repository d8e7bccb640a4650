using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Recovery.Domain;
using Recovery.Projections;

namespace Recovery.Api;

/// <param name="Recoveries">Only these are published, so a drill on the same service stays private.</param>
internal sealed record CustomerSettings(IReadOnlyList<RecoveryId> Recoveries, CustomerAreas Areas)
{
    public static CustomerSettings None { get; } = new([], CustomerAreas.Grid);

    /// <summary>The utility's number with the US Energy Information Administration.</summary>
    public string? UtilityId { get; init; }

    public string? UtilityName { get; init; }
}

/// <summary>Marks a route that anybody may use for a recovery that is published.</summary>
internal sealed class PublicIfPublished;

/// <param name="IsNamed">The query is its name, or part of that. Otherwise its name is part of the query.</param>
/// <param name="IsClear">It is named, and no known outage can be in it.</param>
internal sealed record FoundArea(string Area, bool IsNamed, bool IsClear);

/// <summary>
/// The public's view of the published recoveries. It is built once for each change, however many ask.
/// </summary>
internal sealed class CustomerFeed(ReadModel model, ApiSettings settings)
{
    public const string Path = "/api/customers";

    private readonly ConditionalWeakTable<RecoveryState, CustomerView> views = [];
    private readonly ConditionalWeakTable<RecoveryState, AffectedAreas> affected = [];
    private readonly ConditionalWeakTable<Network, Dictionary<string, double>> served = [];

    public bool IsOpenToAll(HttpContext context) =>
        context.GetEndpoint()?.Metadata.GetMetadata<PublicIfPublished>() is not null
        && settings.Customers.Recoveries.Any(id => id.Value == context.Request.RouteValues["id"] as string);

    public async Task<IResult> PubOutagesAsync(string id, HttpContext context)
    {
        if (await StateOrNullAsync(RecoveryId.From(id)) is not { } state)
        {
            return ReadRoutes.Unknown(id);
        }

        if (IsOpenToAll(context))
        {
            context.Response.Headers.AccessControlAllowOrigin = "*";
        }

        var areas = settings.Customers.Areas;
        var outages = state.IsClosed ? [] : ViewOf(state, areas).Areas;
        var customers = served.GetValue(state.Case.Network, areas.CustomersIn);
        return XmlOutput.Result(PubOutages.Of(state.Id, outages, customers, settings.Customers), PubOutages.MediaType);
    }

    public Task<IResult> ReadAsync(HttpResponse response) =>
        AnswerAsync(response, (states, areas) => states.ConvertAll(state => ViewOf(state, areas)));

    /// <summary>Only areas' names are searched. A search of addresses would tell anybody which house is dark.</summary>
    public Task<IResult> FindAreasAsync(string text, HttpResponse response) =>
        AnswerAsync(response, (states, areas) =>
        {
            var query = new AddressQuery(text);
            var names = areas.HasPolygons ? areas.Names : states.SelectMany(state => AffectedIn(state, areas).InCase);
            var own = names.ToHashSet(Areas.Comparer);
            var withOutages = states.SelectMany(state => ViewOf(state, areas).Areas).Select(outage => outage.Area);
            bool IsClear(string area) =>
                states.Count > 0
                && own.Contains(area)
                && !states.Exists(state => AffectedIn(state, areas).MayInclude(area));

            // "12 Northside Road" need not be in Northside, so that area's being clear is no answer.
            var found =
                from area in withOutages.Union(own, Areas.Comparer)
                let isNamed = query.IsPartOf(area)
                where isNamed || query.Mentions(area)
                select new FoundArea(area, isNamed, isNamed && IsClear(area));
            return found.ToList();
        });

    private async Task<IResult> AnswerAsync<T>(HttpResponse response, Func<List<RecoveryState>, CustomerAreas, T> read)
    {
        if (settings.Customers is not { Recoveries.Count: > 0 } published)
        {
            return ProblemResults.Of(StatusCodes.Status404NotFound, "This service publishes no outages.");
        }

        var states = new List<RecoveryState>();
        foreach (var id in published.Recoveries)
        {
            if (await StateOrNullAsync(id) is { IsClosed: false } state)
            {
                states.Add(state);
            }
        }

        // A utility's own site may show it.
        response.Headers.AccessControlAllowOrigin = "*";
        return ReadRoutes.Ok(read(states, published.Areas));
    }

    private CustomerView ViewOf(RecoveryState state, CustomerAreas areas)
    {
        lock (views)
        {
            return views.GetValue(state, _ => CustomerView.Of(state, areas.Of));
        }
    }

    private AffectedAreas AffectedIn(RecoveryState state, CustomerAreas areas)
    {
        lock (affected)
        {
            return affected.GetValue(state, _ => new AffectedAreas(state, areas.OwnNameOf));
        }
    }

    /// <summary>The cause of a failure may name hosts, and is not for the public.</summary>
    private async Task<RecoveryState?> StateOrNullAsync(RecoveryId id)
    {
        try
        {
            return await model.StateAsync(id);
        }
        catch (JournalReadException error)
        {
            throw new JournalReadException("Outages cannot be shown just now. Try again in a minute.", error);
        }
    }
}

internal static class CustomerRoutes
{
    public static void MapCustomers(this WebApplication app)
    {
        app.MapGet(CustomerFeed.Path, (CustomerFeed feed, HttpResponse response) => feed.ReadAsync(response))
            .AllowAnonymous()
            .Gives<CustomerView[]>("Customers out and the time to tell them, by area; 404 unless it is switched on");
        app.MapGet($"{ReadRoutes.Recoveries}/{{id}}/odin", (string id, CustomerFeed feed, HttpContext context) =>
                feed.PubOutagesAsync(id, context)
            )
            .RequireAuthorization(AccessPolicies.Office)
            .WithMetadata(new PublicIfPublished())
            .Gives<string>("Outages by area as IEC 61968-3; for anybody if they are published", PubOutages.MediaType);
        app.MapGet($"{CustomerFeed.Path}/areas", (string q, CustomerFeed feed, HttpResponse response) =>
                feed.FindAreasAsync(q, response)
            )
            .AllowAnonymous()
            .Gives<FoundArea[]>("The areas that some words name, and whether each is clear of known outages");
    }
}
