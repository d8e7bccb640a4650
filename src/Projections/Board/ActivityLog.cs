using System.Collections.Immutable;
using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>An entry of the journal that bears on a job.</summary>
/// <param name="Sent">For a plan, the crew that it sent there. Null for any other entry.</param>
internal readonly record struct Mention(long Sequence, DateTimeOffset Time, CrewId? Sent);

/// <summary>A crew's time with a job, a patrol or a guard that it has since left.</summary>
/// <param name="IsHandover">It left the job unfinished, at the end of its shift.</param>
internal sealed record Stint(
    ComponentId Job,
    DateTimeOffset LeftAt,
    DateTimeOffset WorkFrom,
    DateTimeOffset EndedAt,
    bool IsHandover,
    Activity Activity = Activity.Work
);

/// <summary>
/// What the state forgets and a dispatcher asks for: which entries tell of each job, where each crew has been, and
/// why it declined. Safe on any thread.
/// </summary>
internal sealed class ActivityLog
{
    private const int MaxMentions = 100;

    private static readonly TimeSpan StintsKept = TimeSpan.FromHours(24);

    private readonly Lock gate = new();
    private readonly Dictionary<ComponentId, ImmutableArray<Mention>> mentions = [];
    private readonly Dictionary<CrewId, Queue<Stint>> stints = [];
    private readonly Dictionary<(CrewId, ComponentId), string?> refusals = [];
    private readonly HashSet<(CrewId, ComponentId)> pastDestinations = [];

    /// <summary>The latest, in the order of the journal.</summary>
    public ImmutableArray<Mention> MentionsOf(ComponentId id)
    {
        lock (gate)
        {
            return mentions.GetValueOrDefault(id, []);
        }
    }

    /// <summary>Those of its last day of work.</summary>
    public List<Stint> StintsOf(CrewId id)
    {
        lock (gate)
        {
            return [.. stints.GetValueOrDefault(id) ?? []];
        }
    }

    /// <summary>Has the crew ever been sent to this job or switch, and then left it or lost it?</summary>
    public bool HasLeft(CrewId crew, ComponentId id)
    {
        lock (gate)
        {
            return pastDestinations.Contains((crew, id));
        }
    }

    public string WhyDeclined(CrewId crew, ComponentId job)
    {
        lock (gate)
        {
            return refusals.GetValueOrDefault((crew, job)) ?? "no reason given";
        }
    }

    public void Add(RecoveryState? before, Entry entry, RecoveryState after)
    {
        lock (gate)
        {
            var named = entry.Event.ComponentNamed;
            ComponentId?[] ids =
            [
                named,
                named is { } id ? after.OriginalOf(id) : null,
                entry.Event is JobReopened reopened ? before?.OriginalOf(reopened.Component) : null,
                entry.Event is AssignmentUnpinned e ? after.Crews.GetValueOrDefault(e.Crew)?.Holding?.Component : null,
            ];
            foreach (var job in ids.OfType<ComponentId>().Distinct())
            {
                Note(job, new Mention(entry.Sequence, entry.Time, null));
            }

            if (entry.Event is AssignmentDeclined declined)
            {
                refusals[(declined.Crew, after.OriginalOf(declined.Component))] = declined.Reason;
            }

            if (before is not null)
            {
                NoteMoves(before, entry, after);
            }
        }
    }

    private void NoteMoves(RecoveryState before, Entry entry, RecoveryState after)
    {
        foreach (var (crew, was) in after.CrewsState.ChangedSince(before.CrewsState))
        {
            if (was?.Destination is { } past && past != crew.Destination)
            {
                pastDestinations.Add((crew.Id, past));
            }

            var task = was?.DeviceTask;
            if (task is { Open: null } && crew.DeviceTask?.Is(task.Component, null, task.IsGuard) != true)
            {
                var stint = new Stint(task.Component, task.LeftAt, task.ArrivesAt, entry.Time, IsHandover: false);
                Note(crew.Id, stint with { Activity = task.IsGuard ? Activity.Guard : Activity.Patrol });
            }

            if (was is null || was.Holding?.Component == crew.Holding?.Component)
            {
                continue;
            }

            if (was.Holding is { Component: var left })
            {
                var leftAt = was.Trip?.LeftAt ?? was.AssignedAt ?? entry.Time;
                var isHandover = after.Jobs.ContainsKey(left) && crew.IsAvailable && !after.IsOnDuty(crew);
                Note(crew.Id, new Stint(left, leftAt, was.Trip?.WorkFrom ?? leftAt, entry.Time, isHandover));
            }

            if (crew.Holding is { Component: var given } && entry.Event is PlanIssued)
            {
                Note(given, new Mention(entry.Sequence, entry.Time, crew.Id));
            }
        }
    }

    private void Note(ComponentId job, Mention mention)
    {
        var earlier = mentions.GetValueOrDefault(job, []);
        mentions[job] = [.. earlier.TakeLast(MaxMentions - 1), mention];
    }

    private void Note(CrewId crew, Stint stint)
    {
        stints.TryAdd(crew, []);
        var day = stints[crew];
        day.Enqueue(stint);
        while (day.Peek().EndedAt < stint.EndedAt - StintsKept)
        {
            day.Dequeue();
        }
    }
}
