namespace Recovery.Tests;

/// <summary>
/// What some tests need from outside. Where it is missing they skip with the reason, but in CI they fail.
/// </summary>
internal static class Needs
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string Shared(string path)
    {
        var full = Path.GetFullPath(Path.Combine(Root, "..", "shared", path));
        Require(Path.Exists(full), $"The reference data {path} is not beside the checkout.");
        return full;
    }

    /// <summary>The rows of a plain reference CSV, read without the product's reader.</summary>
    public static List<Dictionary<string, string>> SharedRows(string path)
    {
        var lines = File.ReadAllLines(Shared(path)).Select(line => line.Split(',')).ToList();
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }

    public static double Number(this Dictionary<string, string> row, string column) =>
        double.Parse(row[column], System.Globalization.CultureInfo.InvariantCulture);

    public static string Program(string name)
    {
        var path = ProgramIfAny(name);
        Require(path is not null, $"{name} is not installed.");
        return path!;
    }

    public static string? ProgramIfAny(string name) =>
        Environment
            .GetEnvironmentVariable("PATH")!
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);

    public static void NodePackage(string name) =>
        Require(Directory.Exists(Path.Combine(Root, "node_modules", name)), $"{name} is not installed. Run npm ci.");

    /// <returns>A Python that has power-grid-model.</returns>
    public static string PowerGridModel()
    {
        var python = Environment.GetEnvironmentVariable("RECOVERY_TEST_PGM_PYTHON");
        Require(File.Exists(python), "RECOVERY_TEST_PGM_PYTHON does not name a Python that has power-grid-model.");
        return python!;
    }

    private static void Require(bool present, string reason)
    {
        Assert.True(present || Environment.GetEnvironmentVariable("CI") != "true", reason);
        Assert.SkipUnless(present, reason);
    }

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "Recovery.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}
