using Microsoft.Playwright;
using Recovery.Host;

namespace Recovery.Tests;

/// <summary>A service with the recovery "storm", and a browser. JSON is written with single quotes.</summary>
internal sealed class Office(Folder folder, Browser browser, Served served) : IAsyncDisposable
{
    /// <summary>
    /// S feeds A (100 customers) and then B (50), and on another branch C (10). All three are damaged.
    /// </summary>
    public const string Feeder = """
        'components': [
          {'id': 'S', 'source': true}, {'id': 'A', 'connects_to': 'S', 'customers': 100},
          {'id': 'B', 'connects_to': 'A', 'customers': 50}, {'id': 'C', 'connects_to': 'S', 'customers': 10},
          {'id': 'House', 'connects_to': 'B'}],
        'damage': [{'component': 'A', 'state': 'minor'}, {'component': 'B', 'state': 'minor'},
          {'component': 'C', 'state': 'minor'}],
        'crews': [{'id': 'C1'}]
        """;

    public Folder Folder => folder;

    public Browser Browser => browser;

    public Served Served => served;

    public Api Api => served.Api;

    /// <param name="opening">Null for a service with no recovery.</param>
    /// <param name="withTokens">Phones then get their links as the board hands them out.</param>
    public static async Task<Office> OpenAsync(
        string? opening = Feeder,
        Func<ServiceSettings, Folder, ServiceSettings>? change = null,
        bool withTokens = false,
        bool withNotifications = false
    )
    {
        var browser = await Browser.StartAsync(withNotifications);
        var folder = new Folder();
        ServiceSettings Changed(ServiceSettings settings) => change?.Invoke(settings, folder) ?? settings;
        var served = withTokens
            ? await Served.StartWithTokensAsync(folder, Changed)
            : await Served.StartAsync(folder, change: Changed);
        if (opening is not null)
        {
            Assert.Equal(201, (await served.Api.PutAsync("storm", StormRoom.Parse(opening))).Status);
            await served.Api.SettledAsync("storm");
        }

        return new Office(folder, browser, served);
    }

    private string? DeskToken => Api.Http.DefaultRequestHeaders.Authorization?.Parameter;

    public Task<IPage> BoardAsync() => browser.OpenAsync(served.Url, DeskToken is null ? "" : $"#token={DeskToken}");

    public async Task<IPage> PhoneAsync(string crew = "C1", string script = "")
    {
        var query = DeskToken is null ? $"?recovery=storm&crew={crew}" : $"#token={await Api.OwnWorkTokenAsync(crew)}";
        return await browser.OpenAsync(served.Url, $"crew{query}", script);
    }

    /// <summary>Each is a type and then its fields. It returns once they are planned for.</summary>
    public async Task ReportAsync(params IEnumerable<string> events)
    {
        var reply = await Api.ReportAsync(events);
        Assert.True(reply.Status == 200, reply.Body);
        await Api.SettledAsync("storm");
    }

    /// <summary>The stored events of one type, in order.</summary>
    public async Task<List<T>> EventsAsync<T>() =>
        [.. (await Api.LogAsync("storm")).Select(entry => entry.Event).OfType<T>()];

    public async Task<Dictionary<string, string>> AssignmentsAsync()
    {
        await Api.SettledAsync("storm");
        return (await Api.GetAsync("storm/plan")).Json.Assignments();
    }

    public async ValueTask DisposeAsync()
    {
        try
        {
            await browser.DisposeAsync();
        }
        finally
        {
            await served.DisposeAsync();
            folder.Dispose();
        }

        // The pages send no field that is not used.
        Assert.DoesNotMatch("has no field|is not a field|take its place", served.Log);
    }
}
