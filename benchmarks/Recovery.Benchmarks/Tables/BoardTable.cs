using System.Diagnostics;
using System.Net.Http.Json;
using Microsoft.Playwright;
using Recovery.Domain;
using Recovery.Host;
using Recovery.Ingest;
using Recovery.Rollout;
using Serilog.Events;

namespace Recovery.Benchmarks;

/// <summary>
/// The board in Chromium at the peak of a real storm, while the storm goes on. The service, the planner and the browser
/// share the machine.
/// </summary>
internal sealed class BoardTable(string log, string chromium)
{
    private const int Tickets = 3091;
    private const int Crews = 500;
    private const int Yards = 20;
    private const int Loads = 5;
    private const int Events = 40;

    private const string WatchTasks = """
        window.tasks = [];
        new PerformanceObserver((list) => tasks.push(...list.getEntries().map((task) => task.duration)))
          .observe({ type: "longtask" });
        """;

    private const string CountBytes = """
        window.streamed = 0;
        const read = ReadableStreamDefaultReader.prototype.read;
        ReadableStreamDefaultReader.prototype.read = async function () {
          const chunk = await read.call(this);
          streamed += chunk.value?.length ?? 0;
          return chunk;
        };
        """;

    /// <summary>Rows are drawn, the map has had its frame, and the next frame has begun.</summary>
    private const string UntilUsable = """
        async () => {
          const frame = () => new Promise(requestAnimationFrame);
          while (!document.querySelector("#jobs .body .row")) await frame();
          await frame();
          await frame();
          return performance.now();
        }
        """;

    /// <summary>From before the request to the frame after the one that shows the new count.</summary>
    private const string UntilShown = """
        async (event) => {
          const frame = () => new Promise(requestAnimationFrame);
          const count = () => document.getElementById("job-count").textContent;
          const [before, began] = [count(), performance.now()];
          fetch("api/recoveries/storm/events", { method: "POST", body: event });
          while (count() === before) await frame();
          await frame();
          return performance.now() - began;
        }
        """;

    private static readonly RecoveryId Id = new("storm");
    private static readonly TimeSpan EventInterval = TimeSpan.FromMilliseconds(500);

    public async Task PrintAsync()
    {
        using var driver = await Playwright.CreateAsync();
        await using var browser = await driver.Chromium.LaunchAsync(
            new() { ExecutablePath = chromium, Args = ["--disable-background-networking"] }
        );
        Markdown.Head(
            "Crews",
            "Usable: median, worst",
            "Event shown: median, 95%, worst",
            "Longest task: scroll, pan",
            "Sent: at first, for each event"
        );
        await PrintRowAsync(browser, hasShifts: false);
        await PrintRowAsync(browser, hasShifts: true);
    }

    private async Task PrintRowAsync(IBrowser browser, bool hasShifts)
    {
        var data = Directory.CreateTempSubdirectory("recovery-board-");
        var settings = new ServiceSettings(new Policy(new PolicyOptions()))
        {
            Data = data.FullName,
            Urls = "http://127.0.0.1:0",
            LogLevel = LogEventLevel.Error,
        };
        await using (var service = await RecoveryService.StartAsync(settings, Console.Error, CancellationToken.None))
        {
            using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
            {
                BaseAddress = new Uri(service.Url, $"api/recoveries/{Id}/"),
            };
            var later = await OpenAtPeakAsync(service.Url, http, hasShifts);
            Markdown.Row([
                hasShifts ? "500, on two shifts" : "500",
                .. await MeasureAsync(browser, service.Url, later),
            ]);
        }

        data.Delete(recursive: true);
    }

    /// <returns>The reports and completions that follow.</returns>
    private async Task<Queue<string>> OpenAtPeakAsync(Uri service, HttpClient http, bool hasShifts)
    {
        var steps = Log.ReadFile(log, new LogOptions()).Steps(countsFlaws: false).Skip(1).ToList();
        var peak = steps.FindIndex(step => step.After.Jobs.Count == Tickets);
        var places = steps[peak].After.Jobs.Values.Select(job => job.Place).ToList();
        var crews = Enumerable
            .Range(1, Crews)
            .Select(crew => new CrewProfile(new CrewId($"C{crew}"))
            {
                Place = places[new Dice(1).For(crew % Yards).NextBelow(places.Count)],
                Shift = hasShifts ? new Shift(new TimeOnly(crew % 4 == 0 ? 2 : 14, 0), 14) : null,
            });
        static Report ReportOf(Step step) => new(Id, step.Entry.Key, WrittenTime.Of(step.Entry.Time), step.Entry.Event);

        using var client = new HttpServiceClient(service, Id);
        var opening = new Case(new Settings { Clock = Clock.Event }, new Network([]), [], []);
        await client.SendAsync([Report.Opening(Id, opening), .. steps.Take(peak + 1).Select(ReportOf)], default);
        var joining = new Report(Id, new EventKey("roster", "1"), null, new RecoveryAmended(null, [], [.. crews]));
        await client.SendAsync([joining], default);
        var epoch = (await http.GetFromJsonAsync<System.Text.Json.JsonElement>("")).GetProperty("epoch").GetInt64();
        await client.PlanForAsync(epoch, default);
        var changes = steps.Skip(peak + 1).Where(step => step.After.Jobs.Count != step.Before!.Jobs.Count);
        return new(changes.Select(step => System.Text.Encoding.UTF8.GetString(CloudEventJson.Write(ReportOf(step)))));
    }

    private static async Task<string[]> MeasureAsync(IBrowser browser, Uri service, Queue<string> later)
    {
        var usable = new List<double>();
        IPage page = null!;
        var received = 0L;
        for (var load = 0; load < Loads; load++)
        {
            await (page?.CloseAsync() ?? Task.CompletedTask);
            page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = 1920, Height = 1080 } });
            await page.AddInitScriptAsync(WatchTasks + CountBytes);
            await page.GotoAsync(service.ToString(), new() { WaitUntil = WaitUntilState.Commit });
            usable.Add(await page.EvaluateAsync<double>(UntilUsable));
            received = await page.EvaluateAsync<long>("streamed");
        }

        var shown = new List<double>();
        for (var sent = 0; sent < Events; sent++)
        {
            await Task.Delay(EventInterval);
            shown.Add(await page.EvaluateAsync<double>(UntilShown, later.Dequeue()));
        }

        var perEvent = (await page.EvaluateAsync<long>("streamed") - received) / Events;
        var scrolling = await LongestTaskAsync(page, later, "#jobs .grid", step => page.Mouse.WheelAsync(0, 700));
        var panning = await LongestTaskAsync(page, later, "#map", step => PanAsync(page, step));
        await page.CloseAsync();
        usable.Sort();
        shown.Sort();
        return
        [
            $"{usable[Loads / 2]:0} ms, {usable[^1]:0} ms",
            $"{shown[Events / 2]:0} ms, {shown[(Events * 95 / 100) - 1]:0} ms, {shown[^1]:0} ms",
            $"{scrolling}, {panning}",
            $"{received / 1000} kB, {perEvent / 1000.0:0} kB",
        ];
    }

    /// <summary>Zooms in or out, and drags.</summary>
    private static async Task PanAsync(IPage page, int step)
    {
        var box = (await page.Locator("#map").BoundingBoxAsync())!;
        await page.Mouse.WheelAsync(0, step / 8 % 2 == 0 ? -150 : 150);
        await page.Mouse.DownAsync();
        var aside = step % 2 == 0 ? 40 : -40;
        await page.Mouse.MoveAsync(box.X + (box.Width / 2) + aside, box.Y + (box.Height / 2), new() { Steps = 5 });
        await page.Mouse.UpAsync();
    }

    /// <summary>In ten seconds of moving, with two events a second. Chromium reports tasks of over 50 ms.</summary>
    private static async Task<string> LongestTaskAsync(
        IPage page,
        Queue<string> later,
        string over,
        Func<int, Task> move
    )
    {
        await page.HoverAsync(over);
        await page.EvaluateAsync("tasks.length = 0");
        var clock = Stopwatch.StartNew();
        for (var (step, sent) = (0, 0); clock.Elapsed < 20 * EventInterval; step++)
        {
            await move(step);
            if (clock.Elapsed > sent * EventInterval)
            {
                sent++;
                const string Post =
                    "event => void fetch('api/recoveries/storm/events', { method: 'POST', body: event })";
                await page.EvaluateAsync(Post, later.Dequeue());
            }
        }

        return await page.EvaluateAsync<double>("Math.max(0, ...tasks)") is > 0 and var ms
            ? $"{ms:0} ms"
            : "under 50 ms";
    }
}
