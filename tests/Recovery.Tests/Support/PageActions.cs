using System.Text.RegularExpressions;
using Deque.AxeCore.Commons;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace Recovery.Tests;

/// <summary>What a user does with a page, and sees on it.</summary>
internal static class PageActions
{
    public const string CustomersOut = "#figures .card:first-child strong";

    /// <summary>Longer than either page holds a report back for an undo.</summary>
    private const int HoldMs = 6100;

    public static Task PressAsync(this IPage page, string name) =>
        page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true }).Last.ClickAsync();

    public static Task ShowsAsync(this IPage page, string selector, string text) =>
        Assertions.Expect(page.Locator(selector)).ToContainTextAsync(text);

    public static Task HidesAsync(this IPage page, string selector) =>
        Assertions.Expect(page.Locator(selector)).ToBeHiddenAsync();

    public static Task ShowsOutAsync(this IPage board, int customers) =>
        Assertions.Expect(board.Locator(CustomersOut)).ToHaveTextAsync($"{customers:#,0}");

    /// <summary>In the list that is open.</summary>
    public static ILocator Row(this IPage board, string id) =>
        board.Locator(
            ".sheet:not([hidden]) .body .row",
            new() { Has = board.Locator(".id:first-child", new() { HasTextRegex = new($"^{Regex.Escape(id)}( ·|$)") }) }
        );

    public static Task RowShowsAsync(this IPage board, string id, string text) =>
        Assertions.Expect(board.Row(id)).ToContainTextAsync(text);

    /// <summary>The first with a click, and the others with Ctrl.</summary>
    public static async Task SelectAsync(this IPage board, params string[] ids)
    {
        foreach (var (index, id) in ids.Index())
        {
            await board.Row(id).ClickAsync(new() { Modifiers = index == 0 ? [] : [KeyboardModifier.Control] });
        }
    }

    public static Task OpenTabAsync(this IPage board, string name) => board.ClickAsync($"#{name}-tab");

    public static async Task LookUpAsync(this IPage board, string words)
    {
        await board.FillAsync("#find input", words);
        await board.Keyboard.PressAsync("Enter");
    }

    /// <summary>Fills the open dialog by its fields' names, and sends it.</summary>
    public static async Task SubmitAsync(this IPage page, params (string Name, string Value)[] answers)
    {
        foreach (var (name, value) in answers)
        {
            await page.Locator($"dialog.ask input[name={name}]").FillAsync(value);
        }

        await page.Locator("dialog.ask .primary").ClickAsync();
    }

    /// <summary>The same, where it is taken.</summary>
    public static async Task AnswerAsync(this IPage page, params (string Name, string Value)[] answers)
    {
        await page.SubmitAsync(answers);
        await Assertions.Expect(page.Locator("dialog.ask")).ToHaveCountAsync(0);
    }

    public static Task ChooseAsync(this IPage page, string name, string choice) =>
        page.SelectOptionAsync($"dialog.ask select[name={name}]", choice);

    /// <summary>Sends the open dialog, is stopped by a warning with these words, and sends it all the same.</summary>
    public static async Task AnswerDespiteAsync(this IPage page, string warning)
    {
        await page.SubmitAsync();
        await page.ShowsAsync("dialog.ask .error", "Not sent");
        await page.ShowsAsync("dialog.ask .warnings", warning);
        await page.CheckAsync("dialog.ask .warnings input");
        await page.SubmitAsync();
        await Assertions.Expect(page.Locator("dialog.ask .warnings")).ToHaveCountAsync(0);
    }

    /// <summary>Sends a dialog that shows somebody else's change.</summary>
    public static async Task AnswerDespiteChangeAsync(this IPage board)
    {
        await board.CheckAsync("dialog.ask .changes input[type=checkbox]");
        await board.AnswerAsync();
    }

    /// <summary>Reads what the service has warned of on storing a report.</summary>
    public static async Task CloseWarningAsync(this IPage board, string words)
    {
        await board.ShowsAsync("dialog[aria-label='Stored, with a warning']", words);
        await board.PressAsync("Close");
    }

    /// <summary>Presses a button, and answers what it asks.</summary>
    public static async Task DoAsync(this IPage page, string button, params (string Name, string Value)[] answers)
    {
        await page.PressAsync(button);
        await page.AnswerAsync(answers);
    }

    public static Task PassUndoTimeAsync(this IPage page) => page.Clock.FastForwardAsync(HoldMs);

    /// <summary>With the page's clock stopped, so that a slow machine still finds the undo on offer.</summary>
    public static async Task AtOnceAsync(this IPage page, Func<Task> act)
    {
        var now = await page.EvaluateAsync<double>("Date.now()");
        await page.Clock.PauseAtAsync(DateTime.UnixEpoch.AddMilliseconds(now + HoldMs));
        await act();
        await page.Clock.ResumeAsync();
    }

    public static async Task HasNoSeriousAxeFindingAsync(this IPage page)
    {
        // Describing each element that passes takes longer than the checks.
        var results = await page.RunAxe(new AxeRunOptions { ResultTypes = [ResultType.Violations] });
        var findings =
            from rule in results.Violations
            where rule.Impact is "serious" or "critical"
            select $"{rule.Id}: {rule.Nodes[0].Html} {rule.Nodes[0].Any.FirstOrDefault()?.Message}";
        Assert.Equal("", string.Join('\n', findings));
    }
}
