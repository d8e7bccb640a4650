using Microsoft.Playwright;
using Recovery.Api;
using ZXing;

namespace Recovery.Tests;

/// <summary>What a dispatcher does from the board.</summary>
public sealed class BoardActingTests
{
    private const string Town =
        "'crews': [{'id': 'C1', 'lat': 37.5, 'lon': -121}, {'id': 'C2', 'lat': 37, 'lon': -121}]";

    private static string Ticket(string id, int customers, double lat = 37) =>
        FormattableString.Invariant(
            $"outage.reported 'component': '{id}', 'customers': {customers}, 'lat': {lat}, 'lon': -121"
        );

    [Fact]
    public async Task Jobs_are_amended_linked_blocked_merged_cancelled_and_reopened_and_each_can_be_undone()
    {
        await using var office = await Office.OpenAsync("'settings': {}");
        await office.ReportAsync(Ticket("T", 100), Ticket("U", 20, 37.1), Ticket("V", 3, 37.2));
        var board = await office.BoardAsync();
        async Task UndoAsync(string id, string gone)
        {
            await board.RowShowsAsync(id, gone);
            await board.PressAsync("Undo");
            await Assertions.Expect(board.Row(id)).Not.ToContainTextAsync(gone);
        }

        await board.SelectAsync("T");
        await board.PressAsync("Amend");
        await board.SubmitAsync(("place", "37.01, 121"));
        await board.ShowsAsync("dialog .error", "Did you mean 37.01, -121?");
        await board.AnswerAsync(("place", "37,01 N; 121 W"), ("hazard", "Live wire"));
        await board.ShowsAsync("#details", "37.01, -121");
        await UndoAsync("T", "Live wire");
        await board.ShowsAsync("#details", "37, -121");
        await board.DoAsync("Link", ("after", "V"));
        await UndoAsync("T", "Waits for V");
        await board.DoAsync("Block", ("reason", "Flooded"));
        await UndoAsync("T", "Blocked: Flooded");
        await board.PressAsync("Urgent");
        await board.ShowsAsync("dialog", "Is T a danger to life?");
        await board.AnswerAsync();
        await UndoAsync("T", "Urgent");

        await board.SelectAsync("T", "U");
        await board.DoAsync("Merge");
        await board.ShowsOutAsync(103);
        await board.PressAsync("Undo");
        await board.ShowsOutAsync(123);
        await board.SelectAsync("U", "V");
        await board.DoAsync("Cancel", ("reason", "Their own fuse"));
        await board.ShowsOutAsync(100);
        await board.LookUpAsync("V");
        await board.DoAsync("Reopen");
        await board.ShowsOutAsync(103);
        await board.PressAsync("Undo");
        await board.ShowsAsync(".answer", "It was cancelled");
    }

    [Fact]
    public async Task A_pin_offers_the_best_crew_with_its_cost_and_its_undo_puts_the_crew_back()
    {
        await using var office = await Office.OpenAsync($"{Town}, 'settings': {{'repair_times': 'fixed'}}");
        await office.ReportAsync(Ticket("Far", 1000, 37.5), Ticket("Near", 100));
        await office.ReportAsync(Ticket("Small", 1, 37.01));
        var board = await office.BoardAsync();

        await board.SelectAsync("Small");
        await board.PressAsync("Pin a crew");
        await board.ShowsAsync(".choice:has(:checked)", "C2: Costs");
        await board.ShowsAsync(".choice:has(:checked)", "leaves Near");
        await board.AnswerAsync();
        await board.RowShowsAsync("Small", "pinned");
        Assert.Equal("Small", (await office.AssignmentsAsync())["C2"]);

        await board.PressAsync("Undo");
        await board.RowShowsAsync("Near", "C2");
        await Assertions.Expect(board.Row("Near")).Not.ToContainTextAsync("pinned");
        Assert.Equal("Near", (await office.AssignmentsAsync())["C2"]);
    }

    [Fact]
    public async Task A_dispatcher_reports_for_a_crew_on_the_radio_and_sees_why_it_declined()
    {
        await using var office = await Office.OpenAsync();
        var board = await office.BoardAsync();
        await board.OpenTabAsync("crews");
        await board.SelectAsync("C1");

        await board.AtOnceAsync(async () =>
        {
            await board.PressAsync("On site");
            await board.PressAsync("Undo");
        });
        await board.PressAsync("On its way");
        await board.DoAsync("Time left", ("remaining_hours", "2"));
        await board.DoAsync("Done");
        await board.ShowsOutAsync(60);
        await board.PressAsync("Undo");
        await board.ShowsOutAsync(160);
        await board.RowShowsAsync("C1", "On its wayA");
        await board.DoAsync("Declines", ("reason", "No pole on the truck"));

        await board.OpenTabAsync("jobs");
        await board.RowShowsAsync("A", "C1 declined: No pole on the truck");
        var events = (await office.Api.LogAsync("storm")).ConvertAll(entry => entry.Event);
        Assert.Empty(events.OfType<RepairStarted>());
        Assert.Equal(2, Assert.Single(events.OfType<RepairEstimated>()).RemainingHours);
        Assert.Equal("C1", Assert.Single(events.OfType<RepairCompleted>()).Crew?.Value);

        await office.Api.PostAsync("storm", new { type = "assignment.pinned", crew = "Nobody", component = "A" });
        await board.OpenTabAsync("events");
        await board.ShowsAsync("#refused", "Unknown crew 'Nobody'");
    }

    [Fact]
    public async Task The_frequent_things_need_no_pointer()
    {
        await using var office = await Office.OpenAsync(Town);
        await office.ReportAsync(Ticket("T", 100), Ticket("U", 20, 37.1), Ticket("V", 3, 37.2));
        var board = await office.BoardAsync();
        var keys = board.Keyboard;
        async Task AnswerAsync(string key, string typed = "")
        {
            await keys.PressAsync(key);
            await keys.TypeAsync($"{typed}\n");
            await Assertions.Expect(board.Locator("dialog")).ToHaveCountAsync(0);
        }

        await board.ShowsOutAsync(123);
        await AnswerAsync("n", "7");
        await board.ShowsOutAsync(130);
        await keys.PressAsync("z");
        await board.ShowsOutAsync(123);
        await keys.TypeAsync("/v\n");
        await keys.PressAsync("p");
        await Assertions.Expect(board.Locator(".choice input").First).ToBeFocusedAsync();
        await AnswerAsync("Shift");
        await board.RowShowsAsync("V", "pinned");
        await keys.PressAsync("g");
        await board.ShowsAsync("#details-head", "Crew C");
        await AnswerAsync("d");
        await board.ShowsOutAsync(120);
        await keys.TypeAsync("fu\n");
        await board.ShowsAsync("#details-head h2", "U");
        await keys.PressAsync("Escape");
        await AnswerAsync("b", "Flooded");
        await board.RowShowsAsync("U", "Blocked: Flooded");
        await keys.TypeAsync("1j");
        await board.ShowsAsync("#details-head h2", "T");
        await keys.PressAsync("?");
        await board.ShowsAsync("dialog", "Confirm the next switching step");
    }

    [Fact]
    public async Task A_recovery_starts_with_no_files_and_a_crew_gets_its_link_as_a_code_until_that_is_withdrawn()
    {
        LocalKey key = null!;
        await using var office = await Office.OpenAsync(null, (settings, folder) =>
        {
            LocalKey.Create(folder["key"]);
            key = LocalKey.Read(folder["key"]);
            return settings with { Tokens = new TokenValidator(key) };
        });
        var board = await office.BoardAsync();
        var desk = new Caller("desk 1", Role.Dispatcher, Expires: DateTimeOffset.UtcNow.AddHours(1));
        await board.DoAsync("Sign in", ("token", key.Sign(desk)));

        await board.DoAsync("Start a recovery", ("id", "new storm"), ("time_zone", "America/Phoenix"));
        await board.ShowsAsync("#clock", "MST");
        await board.PressAsync("New");
        await board.DoAsync("Add crews", ("crews", "K/1, Aid-09..Aid-11"));
        await board.PressAsync("New");
        await board.PressAsync("Report a ticket");
        await board.SubmitAsync(("component", "T1"), ("customers", "3"), ("place", "33.4, 112.1"));
        await board.ShowsAsync("dialog .error", "Has the longitude lost its minus sign?");
        await board.AnswerAsync(("place", "33.4, -112.1"));
        await board.OpenTabAsync("crews");
        await Assertions
            .Expect(board.Locator("#crews .body .id:first-child"))
            .ToHaveTextAsync(["Aid-09", "Aid-10", "Aid-11", "K/1"]);
        await board.SelectAsync("K/1");
        await board.PressAsync("Hand out link");
        var link = await ScanAsync(board.Locator("dialog .qr"));
        await board.AnswerAsync();

        // In the dispatcher's own browser, which stays the dispatcher's.
        var phone = await board.Context.NewPageAsync();
        await phone.GotoAsync(link);
        await phone.ShowsAsync("#name", "Crew K/1");
        Assert.DoesNotContain("token", phone.Url, StringComparison.Ordinal);
        using var crew = new Api(office.Served.Url).SignedIn(link.Split("#token=")[1]);
        Assert.Equal(403, (await crew.GetAsync("new storm/log")).Status);
        await board.ReloadAsync();
        await board.OpenTabAsync("crews");
        await board.SelectAsync("K/1");
        await board.DoAsync("Withdraw link");

        await phone.ShowsAsync("#trouble", "Your link no longer works");
        await board.OpenTabAsync("events");
        await board.ShowsAsync("#recent", "desk 1");
    }

    [Fact]
    public async Task Events_among_the_files_of_a_case_are_sent_and_a_stray_file_is_named()
    {
        await using var office = await Office.OpenAsync(null);
        office
            .Folder.With("case/components.csv", "id,source,connects_to,customers\nS,1,,\nA,,S,7")
            .With("case/events.csv", "type,component,state\ndamage.reported,A,minor")
            .With("case/photo.txt", "x");
        var board = await office.BoardAsync();

        await board.PressAsync("Start a recovery");
        await board.Locator("dialog input[type=file]").SetInputFilesAsync(Directory.GetFiles(office.Folder["case"]));
        await board.SubmitAsync(("id", "storm"));
        await board.ShowsAsync("dialog:has-text('warnings')", "photo.txt is not read");
        await board.PressAsync("Close");

        await board.ShowsOutAsync(7);
        Assert.Contains("events.csv is not read", (await Cli.RunAsync("plan", office.Folder["case"])).Errors);
    }

    [Fact]
    public async Task A_recovery_starts_from_a_utilitys_tables_once_it_is_told_where_power_enters()
    {
        await using var office = await Office.OpenAsync(null);
        office
            .Folder.With("net/poles.csv", "id,customers\nS,\nA,7")
            .With("net/spans.csv", "id,from,to,type\nL,S,A,fuse");
        var board = await office.BoardAsync();

        await board.PressAsync("Start a recovery");
        await board.Locator("dialog input[type=file]").SetInputFilesAsync(Directory.GetFiles(office.Folder["net"]));
        await board.SubmitAsync(("id", "storm"));
        await board.ShowsAsync("dialog .error", "Nothing shows where power enters");
        await board.CheckAsync("dialog input[name=devices-by-type]");
        await board.SubmitAsync(("source", "S"));
        await board.ShowsAsync("dialog:has-text('warnings')", "1 protective device");
        await board.ShowsAsync("dialog:has-text('warnings')", "There are no coordinates");
        await board.PressAsync("Close");
        await office.ReportAsync("damage.reported 'component': 'L', 'state': 'minor'");

        await board.ShowsOutAsync(7);
    }

    private static async Task<string> ScanAsync(ILocator canvas)
    {
        var pixels = await canvas.EvaluateAsync<string>(
            "code => code.getContext('2d').getImageData(0, 0, code.width, code.height).data"
                + ".filter((_, index) => index % 4 === 0).join()"
        );
        var grey = Array.ConvertAll(pixels.Split(','), level => byte.Parse(level, null));
        var side = (int)Math.Sqrt(grey.Length);
        var reader = new BarcodeReaderGeneric
        {
            Options = { PureBarcode = true, PossibleFormats = [BarcodeFormat.QR_CODE] },
        };
        return reader.Decode(grey, side, side, RGBLuminanceSource.BitmapFormat.Gray8).Text;
    }
}
