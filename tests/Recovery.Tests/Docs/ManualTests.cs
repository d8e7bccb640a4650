using System.Text.RegularExpressions;

namespace Recovery.Tests;

/// <summary>Holds the manual to the checkout and to the program.</summary>
public partial class ManualTests
{
    private static readonly string[] Commands =
    [
        "demo",
        "serve",
        "plan",
        "simulate",
        "compare",
        "import",
        "damage",
        "replay",
        "export",
        "backup",
        "token",
    ];

    private static IEnumerable<string> Pages =>
        Directory
            .GetFiles(Needs.Root, "*.md")
            .Concat(Directory.GetFiles(Path.Combine(Needs.Root, "docs"), "*.md", SearchOption.AllDirectories));

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        var links =
            from page in Pages
            from link in Links().Matches(File.ReadAllText(page))
            select (Page: page, File: link.Groups["file"].Value, Heading: link.Groups["heading"].Value);

        Assert.All(links, link =>
        {
            var target = link.File == "" ? link.Page : Path.Combine(Path.GetDirectoryName(link.Page)!, link.File);
            Assert.True(Path.Exists(target));
            Assert.True(link.Heading == "" || AnchorsIn(target).Contains(link.Heading));
        });
    }

    [Fact]
    public async Task Every_option_is_in_the_manual()
    {
        var manual = string.Concat(Pages.Select(File.ReadAllText));
        var documented = Options().Matches(manual).Select(option => option.Value);
        string[] aliases = ["--help", "--center", "--epicenter", "--overwrite"];
        foreach (var command in Commands)
        {
            var help = (await Cli.RunAsync(command, "--help")).Out;

            Assert.Empty(Options().Matches(help).Select(option => option.Value).Except([.. documented, .. aliases]));
        }
    }

    [Fact]
    public void The_custom_policy_on_its_page_is_the_sample()
    {
        var page = File.ReadAllText(Path.Combine(Needs.Root, "docs", "how-to", "add-a-policy.md"));

        Assert.Contains(
            File.ReadAllText(Path.Combine(Needs.Root, "samples", "policy", "QuickWins.cs")),
            page,
            StringComparison.Ordinal
        );
    }

    private static IEnumerable<string> AnchorsIn(string page) =>
        from line in File.ReadLines(page)
        where line.StartsWith('#')
        select Punctuation().Replace(line.ToLowerInvariant(), "").Trim().Replace(' ', '-');

    [GeneratedRegex(@"\]\((?!https?:)(?<file>[^)#]*)(#(?<heading>[^)]*))?\)")]
    private static partial Regex Links();

    [GeneratedRegex("--[a-z][a-z0-9-]+")]
    private static partial Regex Options();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();
}
