using System.Collections.Concurrent;
using Microsoft.Playwright;

[assembly: AssemblyFixture(typeof(Recovery.Tests.BrowserPool))]

namespace Recovery.Tests;

/// <summary>Chromium processes that tests use in turn, and never at once: Playwright is not thread-safe.</summary>
public sealed class BrowserPool : IAsyncDisposable
{
    private readonly ConcurrentDictionary<string, ConcurrentBag<IBrowser>> idle = new();
    private readonly ConcurrentBag<(IPlaywright Driver, IBrowser Chromium)> started = [];

    public async Task<IBrowser> TakeAsync(string program)
    {
        if (idle.GetOrAdd(program, _ => []).TryTake(out var used) && used.IsConnected)
        {
            return used;
        }

        var options = new BrowserTypeLaunchOptions
        {
            ExecutablePath = program,
            Args = ["--disable-quic", "--disable-background-networking"],
        };
        var driver = await Playwright.CreateAsync();
        Assertions.SetDefaultExpectTimeout((float)Patience.TotalMilliseconds);
        var chromium = await driver.Chromium.LaunchAsync(options);
        started.Add((driver, chromium));
        return chromium;
    }

    /// <summary>Closing its contexts leaves nothing of a test: no page, storage, cookie or service worker.</summary>
    public async Task ReturnAsync(string program, IBrowser chromium)
    {
        foreach (var context in chromium.Contexts.ToList())
        {
            await context.CloseAsync();
        }

        idle[program].Add(chromium);
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var (driver, chromium) in started)
        {
            await chromium.DisposeAsync();
            driver.Dispose();
        }
    }
}
