using System.Collections.Concurrent;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>
/// The fields of a log that are not used. Another system's log may have one in every row, so each is told once, at its
/// first row. Safe on any thread.
/// </summary>
internal sealed class UnusedLogFields
{
    private const int MaxTold = 100;

    private readonly ConcurrentDictionary<string, long> firstRows = new();

    /// <param name="row">The line, or the offset in a topic.</param>
    public void Note(long row, string sentence) =>
        firstRows.AddOrUpdate(sentence, (_, first) => first, (_, known, other) => Math.Min(known, other), row);

    /// <param name="unit"><c>line</c> or <c>offset</c>.</param>
    public IEnumerable<string> Warnings(string name, string unit)
    {
        var ordered = firstRows.OrderBy(first => first.Value).ThenBy(first => first.Key, StringComparer.Ordinal);
        var told = ordered.Take(MaxTold).Select(first => $"{name}, first at {unit} {first.Value}: {first.Key}");
        return firstRows.Count > MaxTold
            ? told.Append($"{name} has {Words.Count(firstRows.Count - MaxTold, "more field")} that nothing uses.")
            : told;
    }
}
