using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using Recovery.Domain;
using Recovery.Projections;
using Parameter = Recovery.Api.ApiDocument.QueryParameter;

namespace Recovery.Api;

/// <summary>The paged lists of a recovery's jobs, crews and switches.</summary>
internal static class ListRoutes
{
    private const int UsualLimit = 100;
    private const int MaxLimit = 1000;

    private static readonly Parameter[] OfPaging =
    [
        new("limit", JsonSchemaType.Integer, $"The most items in a page: 1 to {MaxLimit}, and usually {UsualLimit}"),
        new("after", JsonSchemaType.String, "The id after which the page begins. A page's 'next' has it"),
    ];

    public static void MapLists(this WebApplication app)
    {
        var recovery = app.MapGroup($"{ReadRoutes.Recoveries}/{{id}}").RequireAuthorization(AccessPolicies.Office);
        recovery.MapList<JobView>(
            "jobs",
            "The open jobs, a page at a time",
            query => new JobList(query.Keyword<JobStatus>("status"), query.Flag("urgent"), CrewIn(query)).PageOf,
            Status<JobStatus>(),
            new("urgent", JsonSchemaType.Boolean, "Only the urgent jobs, or only the others"),
            new("crew", JsonSchemaType.String, "Only the job that this crew holds")
        );
        var vehicles = app.Services.GetRequiredService<VehiclePositions>();
        recovery.MapList<CrewView>(
            "crews",
            "The crews, a page at a time",
            query => new CrewList(query.Keyword<CrewStatus>("status"), query.Text("skill"), vehicles).PageOf,
            Status<CrewStatus>(),
            new("skill", JsonSchemaType.String, "Only the crews that have this skill")
        );
        recovery.MapList<SwitchView>(
            "switches",
            "The switches and protective devices, a page at a time",
            query => new SwitchList(query.Keyword<SwitchStatus>("status")).PageOf,
            Status<SwitchStatus>()
        );
    }

    private static void MapList<T>(
        this RouteGroupBuilder recovery,
        string path,
        string summary,
        Func<Row, Func<RecoveryState, Paging, Page<T>>> listOf,
        params Parameter[] filters
    )
    {
        Parameter[] parameters = [.. filters, .. OfPaging];
        Task<IResult> AnswerAsync(string id, HttpRequest request, ReadModel model)
        {
            var query = QueryOf(request, [.. parameters.Select(parameter => parameter.Name)]);
            var pageOf = listOf(query);
            var paging = new Paging(query.Text("after"), LimitIn(query), last => AddressAfter(last, request));
            query.Faults.ThrowIfAny();
            return ReadRoutes.WithAsync(id, model, state => ReadRoutes.Ok(pageOf(state, paging)));
        }

        recovery.MapGet(path, AnswerAsync).WithMetadata([.. parameters]).Gives<Page<T>>(summary);
    }

    private static Parameter Status<T>()
        where T : struct, Enum =>
        new("status", JsonSchemaType.String, "Only those with this status")
        {
            Keywords = [.. Enum.GetValues<T>().Select(Words.Keyword)],
        };

    /// <summary>A filter that was passed over would give a list that looks right, so it is a fault.</summary>
    private static JsonRow QueryOf(HttpRequest request, string[] known)
    {
        var values = request.Query.ToDictionary(given => given.Key, given => given.Value[0]);
        var query = new JsonRow(JsonSerializer.SerializeToElement(values), "The query", new Faults());
        foreach (var (name, given) in request.Query)
        {
            if (!known.Contains(name))
            {
                query.Fault($"{Words.Quote(name)} is not a parameter of this list. {Words.Suggest(name, known)}");
            }
            else if (given.Count > 1)
            {
                query.Fault($"{name} is given more than once. Give it one value.");
            }
        }

        return query;
    }

    private static CrewId? CrewIn(Row query) => query.Text("crew") is { } id ? new CrewId(id) : null;

    private static int LimitIn(Row query) =>
        query.Number("limit", 1, MaxLimit) switch
        {
            null => UsualLimit,
            { } limit when double.IsInteger(limit) => (int)limit,
            _ => query.Bad<int>("limit", "is not a whole number."),
        };

    private static string AddressAfter(string last, HttpRequest request)
    {
        var query = QueryString.Create(request.Query.Where(given => given.Key != "after")).Add("after", last);
        var recovery = RecoveryId.From((string)request.RouteValues["id"]!);
        var list = request.Path.Value!.TrimEnd('/').Split('/')[^1];
        return $"{request.PathBase}{RouteIds.PathOf(recovery)}/{list}{query}";
    }
}
