using Microsoft.Playwright;

namespace Recovery.Tests;

public sealed class PrintTests
{
    [Fact]
    public async Task A_handover_has_all_on_safety_however_much_it_is_and_says_which_list_it_cuts()
    {
        await using var office = await Office.OpenAsync(
            $"{TwoFeeders.Parts("")}, 'crews': [{{'id': 'C1'}}], 'settings': {{'travel_kmh': 0}}"
        );
        IEnumerable<string> Tickets(string name, string fields) =>
            Enumerable.Range(1, 120).Select(number => $"outage.reported 'component': '{name}{number}', {fields}");
        await office.ReportAsync([
            .. Tickets("Hazard", "'customers': 1, 'hazard': 'Gas leak'"),
            .. Tickets("Wire", "'customers': 0, 'wire_down': true, 'at': 'E'"),
            .. Tickets("Plain", "'customers': 50"),
            "outage.reported 'component': 'Noted', 'customers': 1, 'note': 'Oxygen at home'",
            "outage.reported 'component': 'Held', 'customers': 1, 'note': 'Gate code 12'",
            "assignment.pinned 'crew': 'C1', 'component': 'Held'",
            "device.tripped 'component': 'F'",
            "switch.operated 'component': 'S3', 'open': true",
            "switch.blocked 'component': 'S3', 'crew': 'C1', 'reason': 'Grounds on'",
            "switch.blocked 'component': 'S3', 'reason': 'Cracked'",
        ]);
        var board = await office.BoardAsync();
        await board.FillAsync("#jobs input", "Held");
        await Assertions.Expect(board.Row("Held").Locator(".time")).Not.ToBeEmptyAsync();
        var promised = await board.Row("Held").Locator(".time").InnerTextAsync();

        await board.PressAsync("Print handover");

        ILocator Rows(string text) => board.Locator("#print tr", new() { HasText = text });
        await Assertions.Expect(Rows("⚠ Gas leak")).ToHaveCountAsync(120);
        await Assertions.Expect(Rows("⚡ Wire down")).ToHaveCountAsync(120);
        await Assertions.Expect(Rows("The wire down of")).ToHaveCountAsync(120);
        await Assertions.Expect(Rows("Gate code 12")).ToContainTextAsync(promised);
        string[] texts =
        [
            "Oxygen at home",
            "Other waiting jobs, the largest first (100 of 120)",
            "Not on this sheet: 20 more",
            "FTripped",
            "S3Stands open, which is not normal",
            "Crew C1: Grounds on",
            "The office: Cracked",
            "open, as is normalT",
            "90% back",
            "All times are those of UTC.",
        ];
        foreach (var text in texts)
        {
            await board.ShowsAsync("#print", text);
        }
    }
}
