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
    public async Task<IPage> OpenAsync(Uri service, string path)
    {
        var isPhone = path.StartsWith("crew", StringComparison.Ordinal);
        var device = await chromium.NewContextAsync(
            new()
            {
                Locale = "en-US",
                ViewportSize = isPhone ? new() { Width = 390, Height = 800 } : new() { Width = 1400, Height = 1200 },
            }
        );
        device.SetDefaultTimeout((float)Patience.TotalMilliseconds);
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

internal static class PageActions
{
    public static Task PressAsync(this IPage page, string name) =>
        page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).ClickAsync();

    public static Task ShowsAsync(this IPage page, string selector, string text) =>
        Assertions.Expect(page.Locator(selector)).ToContainTextAsync(text);

    /// <summary>Fills the open dialog by its fields' names, and sends it.</summary>
    public static async Task AnswerAsync(this IPage page, params (string Name, string Value)[] answers)
    {
        foreach (var (name, value) in answers)
        {
            await page.Locator($"dialog input[name={name}]").FillAsync(value);
        }

        await page.Locator("dialog .primary").ClickAsync();
        await Assertions.Expect(page.Locator("dialog")).ToHaveCountAsync(0);
    }
}
