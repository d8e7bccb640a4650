using Microsoft.Playwright;

namespace Recovery.Tests;

/// <summary>Real Chromium. A script error or a breach of the content security policy fails the test.</summary>
internal sealed class Browser(IPlaywright driver, IBrowser chromium) : IAsyncDisposable
{
    private readonly List<string> errors = [];

    public static async Task<Browser> StartAsync()
    {
        var options = new BrowserTypeLaunchOptions
        {
            ExecutablePath = Needs.Program("chromium"),
            Args = ["--disable-quic", "--disable-background-networking"],
        };
        var driver = await Playwright.CreateAsync();
        Assertions.SetDefaultExpectTimeout((float)Patience.TotalMilliseconds);
        return new Browser(driver, await driver.Chromium.LaunchAsync(options));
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
        await chromium.DisposeAsync();
        driver.Dispose();
        Assert.Empty(errors);
    }
}
