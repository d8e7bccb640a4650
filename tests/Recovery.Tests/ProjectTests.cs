using System.Xml.Linq;

namespace Recovery.Tests;

public class ProjectTests
{
    /// <summary>The rows of the table in CONTRIBUTING.md: each project, and those that it may use.</summary>
    private static readonly Dictionary<string, string[]> MayUse = File
        .ReadLines(Path.Combine(Needs.Root, "CONTRIBUTING.md"))
        .SkipWhile(line => !line.StartsWith("| Project in", StringComparison.Ordinal))
        .Skip(2)
        .TakeWhile(line => line.StartsWith('|'))
        .Select(line => line.Split('|', StringSplitOptions.TrimEntries))
        .ToDictionary(cells => cells[1], cells => cells[3].Split(", ", StringSplitOptions.RemoveEmptyEntries));

    [Fact]
    public void Each_project_uses_only_those_that_the_table_allows()
    {
        var projects = Directory
            .GetDirectories(Path.Combine(Needs.Root, "src"))
            .Select(folder => Path.GetFileName(folder))
            .ToList();

        Assert.Equal(MayUse.Keys.Order(), projects.Order());
        Assert.All(projects, project =>
            Assert.Empty(
                References(project, "ProjectReference").Select(path => path.Split('/')[1]).Except(MayUse[project])
            )
        );
    }

    [Theory]
    [InlineData("Grid")]
    [InlineData("Routing")]
    [InlineData("Domain")]
    public void The_core_uses_no_package(string project) => Assert.Empty(References(project, "PackageReference"));

    [Fact]
    public void No_line_of_the_source_is_longer_than_120_columns() =>
        Assert.DoesNotContain(Sources(), file => File.ReadLines(file).Any(line => line.Length > 120));

    [Fact]
    public void Only_its_own_rules_and_its_storage_name_the_first_format() =>
        Assert.DoesNotContain(Sources(), file =>
            !file.Split(Path.DirectorySeparatorChar).Any(folder => folder is "Formats" or "Snapshots")
            && File.ReadAllText(file).Contains("EntryFormat.One", StringComparison.Ordinal)
        );

    private static IEnumerable<string> Sources() =>
        Directory
            .EnumerateFiles(Path.Combine(Needs.Root, "src"), "*.cs", SearchOption.AllDirectories)
            .Where(file => !file.Split(Path.DirectorySeparatorChar).Contains("obj"));

    private static IEnumerable<string> References(string project, string kind) =>
        XDocument
            .Load(Path.Combine(Needs.Root, "src", project, $"Recovery.{project}.csproj"))
            .Descendants(kind)
            .Select(item => item.Attribute("Include")!.Value);
}
