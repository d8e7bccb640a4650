using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace Recovery.Tests;

public sealed partial class StartRecoveryTests
{
    [Fact]
    public async Task A_used_name_is_refused_and_any_other_is_kept_and_advice_names_the_forms_fields()
    {
        await using var office = await Office.OpenAsync();
        office
            .Folder.With(
                "net/feeder.dss",
                "New Circuit.c\nRedirect Codes.dss\nNew Line.L bus1=sourcebus bus2=b\n"
                    + "New Load.one bus1=b kw=5\nBusCoords xy.csv"
            )
            .With("net/Codes.dss", "redirect ../Codes.dss")
            .With("net/xy.csv", "sourcebus,0,0\nb,300,400");
        var files = Directory.GetFiles(office.Folder["net"]);
        var board = await office.BoardAsync();
        async Task BeginAsync()
        {
            await board.PressAsync("New");
            await board.PressAsync("Start a recovery");
        }

        await BeginAsync();
        await board.HidesAsync("dialog input[name=centre]");
        await board.Locator("dialog input[type=file]").SetInputFilesAsync(files);
        var labels = string.Join('\n', await board.Locator("dialog label").AllInnerTextsAsync());
        await board.SubmitAsync(("id", "storm"));
        await board.ShowsAsync("dialog .error", "There is already a recovery named storm.");
        await board.SubmitAsync(("id", "Storm 12/25"), ("coordinate-unit", "feet"));
        await board.ShowsAsync("dialog .error", "'feet'");
        await board.SubmitAsync(("coordinate-unit", "m"));

        await board.ShowsAsync("dialog .rows", "the file '../Codes.dss' of another folder was not sent");
        var warnings = await board.InnerTextAsync("dialog .rows");
        Assert.DoesNotContain("--", warnings);
        Assert.Equal(["Weigh by kw", "Centre"], Quoted().Matches(warnings).Select(field => field.Groups[1].Value));
        Assert.All(Quoted().Matches(warnings), field =>
            Assert.Contains(field.Groups[1].Value, labels, StringComparison.OrdinalIgnoreCase)
        );
        await board.PressAsync("Close");
        await Assertions.Expect(board).ToHaveTitleAsync("Storm 12/25 · Recovery");
        await Assertions.Expect(board.Locator("#recoveries")).ToHaveValueAsync("Storm 12/25");
        await board.ShowsOutAsync(0);

        await BeginAsync();
        await board.SubmitAsync(("id", "storm"));
        await board.PressAsync("Open storm");
        await board.ShowsOutAsync(160);

        using var form = new MultipartFormDataContent();
        foreach (var file in files)
        {
            form.Add(new StringContent(File.ReadAllText(file)), "files", Path.GetFileName(file));
        }

        var overHttp = (await office.Api.PutAsync("other", form)).Body;
        Assert.Contains("set ?weigh-by-kw=true", overHttp);
        Assert.DoesNotContain("--", overHttp);
    }

    [GeneratedRegex("\"(.+?)\"")]
    private static partial Regex Quoted();
}
