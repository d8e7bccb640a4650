using System.Text;
using System.Text.Json;
using Recovery.Host;

namespace Recovery.Tests;

/// <summary>One run of the command, in this process.</summary>
internal sealed record Cli(int Status, string Out, string Errors)
{
    public JsonElement Json => Status == 0 ? JsonElement.Parse(Out) : throw new InvalidOperationException(Errors);

    public static async Task<Cli> RunAsync(params string[] args)
    {
        using var output = new MemoryStream();
        using var errors = new StringWriter();
        var status = await CommandLine.RunAsync(args, new Terminal(output, errors), Cancel);
        return new Cli(status, Encoding.UTF8.GetString(output.ToArray()), errors.ToString());
    }
}

internal static class JsonReading
{
    public static double Number(this JsonElement json, string name) => json.GetProperty(name).GetDouble();

    public static string? Text(this JsonElement json, string name) => json.GetProperty(name).GetString();

    public static List<JsonElement> Items(this JsonElement json, string name) =>
        [.. json.GetProperty(name).EnumerateArray()];

    /// <summary>A plan's component for each crew.</summary>
    public static Dictionary<string, string> Assignments(this JsonElement plan) =>
        plan.Items("assignments").ToDictionary(row => row.Text("crew")!, row => row.Text("component")!);
}
