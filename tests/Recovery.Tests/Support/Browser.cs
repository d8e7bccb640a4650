using Microsoft.Playwright;

namespace Recovery.Tests;

/// <summary>Real Chromium. A script error or a breach of the content security policy fails the test.</summary>
internal sealed class Browser(BrowserPool pool, string program, IBrowser chromium) : IAsyncDisposable
{
    private readonly List<string> errors = [];

    /// <param name="withNotifications">The headless shell takes half the time for a page, but shows none.</param>
    public static async Task<Browser> StartAsync(bool withNotifications = false)
    {
        var shell = withNotifications ? null : Needs.ProgramIfAny("chromium-headless-shell");
        var program = shell ?? Needs.Program("chromium");
        var pool = (await TestContext.Current.GetFixture<BrowserPool>())!;
        return new Browser(pool, program, await pool.TakeAsync(program));
    }

    /// <summary>Each page is on a device of its own.</summary>
    /// <param name="script">Runs before the page's own.</param>
    public async Task<IPage> OpenAsync(Uri service, string path, string script = "")
    {
        var isPhone = path.StartsWith("crew", StringComparison.Ordinal);
        var device = await chromium.NewContextAsync(
            new()
            {
                Locale = "en-US",
                TimezoneId = "Europe/Lisbon",
                ViewportSize = isPhone ? new() { Width = 390, Height = 800 } : new() { Width = 1920, Height = 1080 },
            }
        );
        device.SetDefaultTimeout((float)Patience.TotalMilliseconds);
        await device.Clock.InstallAsync();
        await device.AddInitScriptAsync($"window.print = () => {{}}; {script}");
        var page = await device.NewPageAsync();
        page.PageError += (_, error) => errors.Add(error);
        page.Dialog += (_, dialog) => errors.Add($"A script opened a dialog: {dialog.Message}");
        page.Console += (_, message) =>
            errors.AddRange(
                message.Text.Contains("Content Security Policy", StringComparison.Ordinal) ? [message.Text] : []
            );
        await page.GotoAsync(new Uri(service, path).ToString());
        return page;
    }

    public async ValueTask DisposeAsync()
    {
        await pool.ReturnAsync(program, chromium);
        Assert.Empty(errors);
    }
}
