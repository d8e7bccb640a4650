namespace Recovery.Tests;

/// <summary>The environment variables that turn a quick test into a long run.</summary>
internal static class Variables
{
    public static int Number(string name, int usual) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } text ? int.Parse(text, null) : usual;
}
