namespace Recovery.Domain;

/// <summary>
/// A job that exists only while a plan is made: manual steps, a patrol, or damage that may be found. No list shows it.
/// </summary>
internal static class PlanningTask
{
    /// <summary>Begins its id. No id from outside holds a control character.</summary>
    public const string Prefix = "\t";

    public static bool Is(ComponentId job) => job.Value.StartsWith(Prefix, StringComparison.Ordinal);
}
