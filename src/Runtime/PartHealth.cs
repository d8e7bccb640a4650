using System.Diagnostics;
using Recovery.Domain;

namespace Recovery.Runtime;

internal enum HealthState
{
    Up,

    /// <summary>It does its job, but not for every recovery, or not as well as it should.</summary>
    Degraded,

    Down,
}

/// <summary>What is wrong with a part of the service.</summary>
internal sealed record Trouble(HealthState State, string Cause)
{
    public static Trouble Degraded(string cause) => new(HealthState.Degraded, Words.Cut(cause, TextLimits.Explanation));

    public static Trouble Down(string cause) => new(HealthState.Down, Words.Cut(cause, TextLimits.Explanation));
}

/// <summary>
/// The troubles of one part of the service, each under its subject, such as a recovery. It counts every failure, and
/// says which of them are worth a line in the log. Safe on any thread.
/// </summary>
internal sealed class PartHealth
{
    /// <summary>A cause may name a different job each time, and must not fill the log for that.</summary>
    private static readonly TimeSpan MinLogInterval = TimeSpan.FromMinutes(1);

    private readonly Lock gate = new();
    private readonly Dictionary<string, (Trouble Trouble, long LoggedAt)> troubles = [];
    private long failures;

    public long Failures => Volatile.Read(ref failures);

    /// <summary>Null when all is well.</summary>
    public Trouble? Worst
    {
        get
        {
            lock (gate)
            {
                return troubles.Values.Select(known => known.Trouble).MaxBy(trouble => trouble.State);
            }
        }
    }

    /// <summary>Null if the subject is in no trouble.</summary>
    public Trouble? Of(string subject)
    {
        lock (gate)
        {
            return troubles.GetValueOrDefault(subject).Trouble;
        }
    }

    /// <returns>Is it news, which the caller should log?</returns>
    public bool Report(string subject, Trouble trouble)
    {
        lock (gate)
        {
            failures++;
            var isUnexpected =
                !troubles.TryGetValue(subject, out var known)
                || known.Trouble.State != trouble.State
                || (known.Trouble != trouble && Stopwatch.GetElapsedTime(known.LoggedAt) > MinLogInterval);
            troubles[subject] = (trouble, isUnexpected ? Stopwatch.GetTimestamp() : known.LoggedAt);
            return isUnexpected;
        }
    }

    /// <returns>Was the subject in trouble?</returns>
    public bool Clear(string subject)
    {
        lock (gate)
        {
            return troubles.Remove(subject);
        }
    }
}
