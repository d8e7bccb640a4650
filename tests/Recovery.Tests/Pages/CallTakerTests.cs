using Microsoft.Playwright;
using static Recovery.Tests.ThreeLaterals;

namespace Recovery.Tests;

/// <summary>A call taker finds a customer, records what they say, and reads out a time.</summary>
public sealed class CallTakerTests
{
    [Fact]
    public async Task A_customer_is_found_by_address_account_phone_or_meter_and_anything_less_sure_is_listed()
    {
        await using var office = await Office.OpenAsync(Opening());
        var board = await office.BoardAsync();
        (string Typed, string Address)[] callers =
        [
            ("7 oak st", "7 Oak Street"),
            ("a208", "8 Elm Street"),
            ("555 0309", "9 <b>Ash</b> Lane"),
            ("m1-12", "12 Oak Street"),
        ];

        foreach (var (typed, address) in callers)
        {
            await board.LookUpAsync(typed);
            await Assertions.Expect(board.Locator("#details-head h2")).ToHaveTextAsync(address);
        }

        await board.LookUpAsync("street");
        await board.ShowsAsync("#details", "These are the first 20 of 40.");
        await board.LookUpAsync("99 Oak Street");
        await board.ShowsAsync("#details", "No customer or job has these words");
        await board.LookUpAsync("ash");
        await board.PressAsync("3 <b>Ash</b> Lane");
        await board.ShowsAsync("#details", "MeterM3-3");
        await board.ShowsAsync("#details .answer", "No outage is known");
        await board.HasNoSeriousAxeFindingAsync();
        Assert.Equal(400, (await office.Api.GetAsync("storm/callers")).Status);
    }

    [Fact]
    public async Task A_call_is_recorded_gets_a_time_and_ends_when_the_customer_has_power()
    {
        await using var office = await Office.OpenAsync(Opening());
        await office.ReportAsync(Calls(1, 4));
        var board = await office.BoardAsync();
        await board.LookUpAsync("9 Oak Street");
        await board.ShowsAsync("#details", "None stands");

        await board.AtOnceAsync(async () =>
        {
            await board.PressAsync("Caller has power");
            await board.PressAsync("Undo");
        });
        await board.PressAsync("Caller has no power");
        await board.PassUndoTimeAsync();
        await board.ShowsAsync("#details", "No power, since");
        await board.ShowsAsync("#details .answer", "Tell customers: back by");
        await board.ShowsAsync("#details .answer", "The damage has not been found yet");
        await board.RowShowsAsync("outage-1", "%5");

        await board.PressAsync("Caller has power");
        await board.PassUndoTimeAsync();
        await board.ShowsAsync("#details", "None stands");
        await board.ShowsAsync("#details .answer", "o outage is known");
        await board.OpenTabAsync("events");
        await board.ShowsAsync("#recent li:first-child", "Has power");
    }

    [Fact]
    public async Task A_caller_with_no_meter_is_recorded_at_their_load()
    {
        await using var office = await Office.OpenAsync(Opening());
        var board = await office.BoardAsync();
        await board.LookUpAsync("H2");

        await board.PressAsync("Caller has no power");
        await board.PassUndoTimeAsync();

        await board.ShowsAsync("#details", "Reports1");
        var report = Assert.Single(await office.EventsAsync<PowerReported>());
        Assert.Equal(new PowerReported(HasPower: false, new ComponentId("H2"), Meter: null), report);
    }

    [Fact]
    public async Task A_customer_whose_neighbour_has_power_is_told_the_time_of_their_own_ticket()
    {
        await using var office = await Office.OpenAsync(Opening());
        await office.ReportAsync(Calls(2, 1));
        await office.ReportAsync("power.confirmed 'meter': 'M2-2', 'time': '2027-03-04T00:50:00Z'");
        var board = await office.BoardAsync();
        await board.ShowsAsync("#job-count", "1");

        await board.LookUpAsync("1 Elm Street");

        await board.ShowsAsync("#details", "Ticketmeter-M2-1");
        await board.ShowsAsync("#details .answer", "Tell customers: back by");
    }
}
