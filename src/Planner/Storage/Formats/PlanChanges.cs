using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Serialization;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>
/// A plan as the rows in which it differs from the plan before it. One event changes few of a thousand crews' rows.
/// </summary>
/// <param name="Entry">The plan's entry, with only the rows that are new.</param>
internal sealed record PlanChanges(Entry Entry, PlanChanges.Layout Rows)
{
    /// <summary>The start of a run whose rows are the next new ones.</summary>
    private const int New = -1;

    /// <param name="previousAt">The sequence of <paramref name="previous"/>.</param>
    /// <param name="wholeAt">The sequence of the latest plan that is stored whole.</param>
    public static PlanChanges Between(Plan previous, Entry entry, long previousAt, long wholeAt)
    {
        var plan = ((PlanIssued)entry.Event).Plan;
        var assignments = Split(previous.Assignments, plan.Assignments);
        var waiting = Split(previous.Waiting, plan.Waiting);
        var standingBy = Split(previous.StandingBy, plan.StandingBy);
        var routes = Split([.. previous.Routes ?? []], [.. plan.Routes ?? []]);
        var rest = plan with
        {
            Assignments = assignments.Added,
            Waiting = waiting.Added,
            StandingBy = standingBy.Added,
            Routes = plan.Routes is null ? null : routes.Added,
        };
        return new PlanChanges(
            entry with
            {
                Event = new PlanIssued(rest),
            },
            new Layout(previousAt, wholeAt, assignments.Runs, waiting.Runs, standingBy.Runs)
            {
                Routes = plan.Routes is null ? null : routes.Runs,
            }
        );
    }

    /// <summary>Reads what <see cref="Write"/> wrote.</summary>
    public static PlanChanges Read(ReadOnlySpan<byte> text)
    {
        var lineEnd = text.IndexOf((byte)'\n');
        return new PlanChanges(
            CloudEventJson.ReadEntry(text[lineEnd..]),
            JsonSerializer.Deserialize<Layout>(text[..lineEnd], Json.Options)!
        );
    }

    /// <summary>Two lines of JSON: the layout, and the entry.</summary>
    public byte[] Write() =>
        [.. JsonSerializer.SerializeToUtf8Bytes(Rows, Json.Options), (byte)'\n', .. CloudEventJson.Write(Entry)];

    /// <summary>The entry with its whole plan.</summary>
    public Entry ApplyTo(Plan previous)
    {
        var rest = ((PlanIssued)Entry.Event).Plan;
        var plan = rest with
        {
            Assignments = Join(previous.Assignments, rest.Assignments, Rows.Assignments),
            Waiting = Join(previous.Waiting, rest.Waiting, Rows.Waiting),
            StandingBy = Join(previous.StandingBy, rest.StandingBy, Rows.StandingBy),
            Routes = Rows.Routes is { } runs ? Join([.. previous.Routes ?? []], [.. rest.Routes!], runs) : null,
        };
        return Entry with { Event = new PlanIssued(plan) };
    }

    private static (ImmutableArray<T> Added, List<int[]> Runs) Split<T>(
        ImmutableArray<T> previous,
        ImmutableArray<T> rows
    )
        where T : notnull
    {
        var indexes = previous.Index().DistinctBy(row => row.Item).ToDictionary(row => row.Item, row => row.Index);
        var added = ImmutableArray.CreateBuilder<T>();
        var runs = new List<int[]>();
        foreach (var row in rows)
        {
            var index = indexes.GetValueOrDefault(row, New);
            if (index == New)
            {
                added.Add(row);
            }

            if (runs is [.., [var start, var count]] && index == (start == New ? New : start + count))
            {
                runs[^1] = [start, count + 1];
            }
            else
            {
                runs.Add([index, 1]);
            }
        }

        return (added.ToImmutable(), runs);
    }

    private static ImmutableArray<T> Join<T>(ImmutableArray<T> previous, ImmutableArray<T> added, List<int[]> runs)
    {
        var rows = ImmutableArray.CreateBuilder<T>(runs.Sum(run => run[1]));
        var taken = 0;
        foreach (var run in runs)
        {
            var isNew = run[0] == New;
            rows.AddRange(isNew ? added.AsSpan(taken, run[1]) : previous.AsSpan(run[0], run[1]));
            taken += isNew ? run[1] : 0;
        }

        return rows.MoveToImmutable();
    }

    /// <summary>
    /// Each list of the plan as runs of rows. A run is its start in the previous plan's list, or -1, and its length.
    /// </summary>
    /// <param name="Previous">The sequence of the previous plan.</param>
    /// <param name="Whole">The sequence of the latest plan that is stored whole, from which a reader can begin.</param>
    internal sealed record Layout(
        long Previous,
        long Whole,
        List<int[]> Assignments,
        List<int[]> Waiting,
        List<int[]> StandingBy
    )
    {
        /// <summary>Missing for a plan with no routes.</summary>
        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public List<int[]>? Routes { get; init; }
    }
}
