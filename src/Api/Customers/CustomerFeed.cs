using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Recovery.Domain;
using Recovery.Projections;

namespace Recovery.Api;

/// <param name="Recoveries">Only these are published, so a drill on the same service stays private.</param>
internal sealed record CustomerSettings(IReadOnlyList<RecoveryId> Recoveries, CustomerAreas Areas);

/// <summary>
/// The public's view of the published recoveries. It is built once for each change, however many ask.
/// </summary>
internal sealed class CustomerFeed(ReadModel model, ApiSettings settings)
{
    public const string Path = "/api/customers";

    private readonly ConditionalWeakTable<RecoveryState, CustomerView> built = [];

    public async Task<IResult> ReadAsync(HttpResponse response)
    {
        if (settings.Customers is not { } published)
        {
            return ProblemResults.Of(StatusCodes.Status404NotFound, "This service publishes no outages.");
        }

        var views = new List<CustomerView>();
        foreach (var id in published.Recoveries)
        {
            if (await StateOrNullAsync(id) is { IsClosed: false } state)
            {
                lock (built)
                {
                    views.Add(built.GetValue(state, _ => CustomerView.Of(state, published.Areas.Of)));
                }
            }
        }

        // A utility's own site may show it.
        response.Headers.AccessControlAllowOrigin = "*";
        return ReadRoutes.Ok(views);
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
    public static void MapCustomers(this WebApplication app) =>
        app.MapGet(CustomerFeed.Path, (CustomerFeed feed, HttpResponse response) => feed.ReadAsync(response))
            .AllowAnonymous()
            .Gives<CustomerView[]>("Customers out and the time to tell them, by area; 404 unless it is switched on");
}
