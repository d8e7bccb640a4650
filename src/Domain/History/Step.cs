namespace Recovery.Domain;

/// <summary>One entry of a log, with the recovery on either side of it.</summary>
/// <param name="Before">Null for the opening.</param>
public readonly record struct Step(RecoveryState? Before, Entry Entry, RecoveryState After)
{
    /// <summary>The job that the entry is about, if it is about one.</summary>
    public ComponentId? Job => Entry.Event.Job;

    /// <summary>Did the entry make a job of something that was whole?</summary>
    public bool OpensJob => After.Jobs.Count > Before?.Jobs.Count;
}
