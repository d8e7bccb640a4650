namespace Recovery.Tests;

/// <summary>Events in the flat form, for tests that care only that one gets through.</summary>
internal static class Events
{
    /// <summary>A recovery of tickets with two crews.</summary>
    public static object Opening { get; } = new
    {
        type = "recovery.opened",
        crews = new[] { new { id = "C1" }, new { id = "C2" } },
    };

    public static object Ticket(string component, int customers = 1) =>
        new
        {
            id = $"out {component}",
            type = "outage.reported",
            component,
            customers,
        };

    public static object Completed(string component) =>
        new
        {
            id = $"done {component}",
            type = "repair.completed",
            component,
        };

    public static object Pinned(string crew, string component) =>
        new
        {
            id = $"pin {crew} {component}",
            type = "assignment.pinned",
            crew,
            component,
        };

    public static int Count(this string log, string words) => log.Split(words).Length - 1;
}
