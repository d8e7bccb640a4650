namespace Recovery.Tests;

/// <summary>
/// The trait of tests that keep whole deployments going for minutes. <c>dotnet test</c> leaves them out unless it is
/// given a filter, such as <c>--filter Run=Long</c>.
/// </summary>
internal static class LongRun
{
    public const string Trait = "Run";
    public const string Value = "Long";
}
