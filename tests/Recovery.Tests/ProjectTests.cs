using System.Xml.Linq;

namespace Recovery.Tests;

public class ProjectTests
{
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Grid"] = [],
        ["Domain"] = ["Grid"],
        ["Rollout"] = ["Domain"],
        ["Scenarios"] = ["Domain", "Rollout"],
        ["Kafka"] = ["Domain"],
        ["Ingest"] = ["Domain", "Kafka"],
        ["Planner"] = ["Domain", "Rollout"],
        ["Projections"] = ["Domain", "Kafka", "Scenarios"],
        ["Api"] = ["Domain", "Ingest", "Planner", "Projections"],
        ["Host"] = ["Api", "Domain", "Ingest", "Planner", "Projections", "Rollout", "Scenarios"],
    };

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
    [InlineData("Domain")]
    public void The_core_uses_no_package(string project) => Assert.Empty(References(project, "PackageReference"));

    [Fact]
    public void No_line_of_the_source_is_longer_than_120_columns()
    {
        var files = Directory.EnumerateFiles(Path.Combine(Needs.Root, "src"), "*.cs", SearchOption.AllDirectories);
        var written = files.Where(file => !file.Split(Path.DirectorySeparatorChar).Contains("obj"));

        Assert.DoesNotContain(written, file => File.ReadLines(file).Any(line => line.Length > 120));
    }

    private static IEnumerable<string> References(string project, string kind) =>
        XDocument
            .Load(Path.Combine(Needs.Root, "src", project, $"Recovery.{project}.csproj"))
            .Descendants(kind)
            .Select(item => item.Attribute("Include")!.Value);
}
