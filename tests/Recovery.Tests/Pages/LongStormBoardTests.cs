using Microsoft.Playwright;
using Recovery.Api;

namespace Recovery.Tests;

/// <summary>Set times, waits, visiting crews and records on the board. Its zone is nine hours ahead of UTC.</summary>
public sealed class LongStormBoardTests
{
    [Fact]
    public async Task The_board_tells_what_more_crews_would_gain_and_when_a_company_can_go()
    {
        await using var office = await Office.OpenAsync(TimesToldTests.Towns);
        await office.ReportAsync("crew.available 'crew': 'Aid', 'skills': 'diving', 'company': '<i>Divers</i>'");
        var board = await office.BoardAsync();

        await board.PressAsync("Recovery");
        await board.PressAsync("More crews, or fewer");

        await board.ShowsAsync(".staffing", "10 more crews at");
        await board.ShowsAsync(".staffing", "<i>Divers</i> (1 crew)");
        await board.HasNoSeriousAxeFindingAsync();
        await board.Locator("dialog [name=crews]").FillAsync("5000");
        await board.PressAsync("Work it out");
        await board.ShowsAsync(".staffing", "Give 'crews' from 1 to 1000");
    }

    [Fact]
    public async Task Times_are_set_changed_withdrawn_and_withheld_and_customers_are_told_so()
    {
        await using var office = await Office.OpenAsync(TimesToldTests.Towns, (settings, _) =>
            settings with { Customers = new([Story.Id], CustomerAreas.Grid) }
        );
        var board = await office.BoardAsync();
        await board.OpenTabAsync("told");

        await board.PressAsync("Set a time");
        await board.SubmitAsync(("back_by", "2027-03-04T08:00"));
        await board.ShowsAsync("dialog .error", "has passed");
        await board.SubmitAsync(("back_by", "2027-03-06T18:00"), ("area", "Nrth"));
        await board.ShowsAsync("dialog .error", "Unknown area 'Nrth'");
        await board.AnswerAsync(("area", "<b>West</b>"));
        await board.ShowsAsync("#set-times", "Sat 18:00 for the area <b>West</b>");
        await board.ShowsAsync("#set-times", "% chance of being met · likely by");
        Assert.Equal(Story.Start.AddHours(57), (await office.EventsAsync<EstimateSet>())[0].BackBy!.Value.In(null));

        await board.PressAsync("Withhold estimates");
        await board.AnswerAsync();
        await board.RowShowsAsync("A", "Assessing");
        await board.SelectAsync("A");
        await board.ShowsAsync(".answer", "Tell customers: we are assessing the damage");
        await board.HasNoSeriousAxeFindingAsync();
        var page = await office.Browser.OpenAsync(office.Served.Url, "customers");
        await Assertions.Expect(page.Locator("#areas strong")).ToHaveTextAsync(["North", "<b>West</b>"]);
        await Assertions.Expect(page.Locator("#areas li")).ToContainTextAsync(["We are assessing", "Mar 6, 18:00"]);

        await board.DoAsync("Set time", ("back_by", "2027-03-05T12:00"));
        await board.RowShowsAsync("A", "Fri 12:00 (set)");
        await board.ShowsAsync(".answer", "This time was set.");
        await board.DoAsync("Change: A", ("back_by", "2027-03-05T14:00"));
        await board.RowShowsAsync("A", "Fri 14:00 (set)");
        await board.PressAsync("Undo");
        await board.RowShowsAsync("A", "Fri 12:00 (set)");

        await board.PressAsync("Withdraw: A");
        await office.ReportAsync("estimate.set 'component': 'A', 'back_by': '2027-03-05T07:00:00Z'");
        await board.SubmitAsync();
        await board.ShowsAsync("dialog .changes", "has other set times now");
        await board.AnswerDespiteChangeAsync();
        await board.RowShowsAsync("A", "Assessing");
        await board.PressAsync("Undo");
        await board.RowShowsAsync("A", "Fri 16:00 (set)");
    }

    [Fact]
    public async Task A_time_at_risk_is_an_alert_that_leads_to_it_and_the_handover_lists_it()
    {
        await using var office = await Office.OpenAsync(TimesToldTests.Towns);
        await office.ReportAsync("estimate.set 'area': 'North', 'back_by': '2027-03-04T00:30:00Z'");
        var board = await office.BoardAsync();

        await board.PressAsync("See set times: promise at risk");
        await board.ShowsAsync("#set-times", "At risk Thu 09:30 for the area North");
        await board.PressAsync("Print handover");
        await board.ShowsAsync("#print", "the area NorthThu 09:30");
        await board.DoAsync("Change: the area North", ("back_by", "2027-03-20T12:00"));

        await board.ShowsAsync("#set-times", "chance of being met");
        await Assertions.Expect(board.Locator("#alert-count")).ToHaveTextAsync("0");
    }

    [Fact]
    public async Task A_job_is_given_a_wait_with_an_end_and_a_record()
    {
        await using var office = await Office.OpenAsync(TimesToldTests.Towns);
        await office.ReportAsync("outage.reported 'component': 'T', 'customers': 3, 'attributes': {'owner': 'city'}");
        var board = await office.BoardAsync();
        await board.SelectAsync("T");

        await board.DoAsync("Block", ("reason", "Flood"), ("until", "2027-03-04T15:00"));
        await board.RowShowsAsync("T", "Blocked until Thu 15:00: Flood");
        await board.DoAsync("Unblock");
        await board.PressAsync("Undo");
        await board.RowShowsAsync("T", "Blocked until Thu 15:00: Flood");
        await board.PressAsync("Amend");
        await board.SubmitAsync(("not_before", "2027-03-05T08:00"), ("area", "East"), ("materials", "Pole: many"));
        await board.ShowsAsync("dialog .error", "is no item with its quantity");
        await board.AnswerAsync(("materials", "Pole; Wire, 4/0: 2.5"), ("equipment", "<i>Pole</i>"));
        await board.ShowsAsync("#details", "MaterialsPole: 1; Wire, 4/0: 2.5Attributesowner: city");
        await board.ShowsAsync("#details", "AreaEast");

        await office.ReportAsync("clock.advanced 'time': '2027-03-04T07:00:00Z'");
        await Assertions.Expect(board.Row("T").Locator(".status")).ToHaveTextAsync("Not before Fri 08:00");
        await board.DoAsync("Amend", ("not_before", ""));
        await Assertions.Expect(board.Row("T")).Not.ToContainTextAsync("Not before");
        await board.DoAsync("Done", ("cause", "Tree"));
        await board.ShowsAsync("#details", "CauseTreeEquipment<i>Pole</i>");
        await board.ShowsAsync("#details .history", "materials Pole: 1; Wire, 4/0: 2.5");
    }

    [Fact]
    public async Task Visiting_crews_and_guards_are_added_and_amended_and_long_hours_have_their_remedy()
    {
        await using var office = await Office.OpenAsync(TimesToldTests.Towns);
        var board = await office.BoardAsync();
        await board.OpenTabAsync("crews");

        await board.PressAsync("New");
        await board.PressAsync("Add crews");
        await board.PressAsync("Only guards wires down");
        await board.SubmitAsync(
            ("crews", "G"),
            ("company", "Acme"),
            ("hourly_cost", "95"),
            ("available_from", "2027-03-04T12:00"),
            ("available_until", "2027-03-04T11:00")
        );
        await board.ShowsAsync("dialog .error", "is not after");
        await board.AnswerAsync(("available_until", "2027-03-04T20:00"));
        await board.RowShowsAsync("G", "Arrives Thu 12:00");
        await board.SelectAsync("G");
        await board.ShowsAsync("#details", "CompanyAcmeCost per hour95Skillsguard");
        await board.DoAsync("Amend", ("available_from", ""), ("hourly_cost", "99"));
        await board.RowShowsAsync("G", "Standing by");
        await board.PressAsync("Undo");
        await board.RowShowsAsync("G", "Arrives Thu 12:00");

        await office.ReportAsync(
            "outage.reported 'component': 'W1', 'customers': 1, 'wire_down': true, 'time': '2027-03-04T04:00:00Z'"
        );
        await board.RowShowsAsync("G", "Guard W1");
        await Assertions.Expect(board.Locator("#details-head")).Not.ToContainTextAsync("Done");
        await office.ReportAsync("assignment.accepted 'crew': 'G', 'component': 'W1'");
        await board.RowShowsAsync("G", "On guard");
        await board.OpenTabAsync("jobs");
        await board.RowShowsAsync("W1", "guard G");
        await board.OpenTabAsync("crews");

        await office.ReportAsync("clock.advanced 'time': '2027-03-04T17:00:00Z'");
        await board.RowShowsAsync("G", "Has left");
        await board.DoAsync("Stand down: long hours C1");
        await board.RowShowsAsync("C1", "Stood down");
    }
}
