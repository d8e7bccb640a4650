using System.Diagnostics;
using Recovery.Domain;
using Recovery.Ingest;

namespace Recovery.Host;

/// <summary>
/// Feeds a log's events to a running service as a new recovery on event time. The service makes its own plans.
/// </summary>
internal sealed class Drill(Log log, double speed, TextWriter output)
{
    private const int MaxAtOnce = 500;

    private readonly RecoveryId id = RecoveryId.From(
        $"{string.Concat(log.Recovery.Value.EnumerateRunes().Take(80))}-drill-{Guid.NewGuid().ToString("N")[..8]}"
    );

    public async Task<Fed> FeedAsync(string url, CancellationToken cancel)
    {
        using var connection =
            Uri.TryCreate(url.TrimEnd('/') + "/", UriKind.Absolute, out var address)
            && address.Scheme is "http" or "https"
                ? new HttpServiceClient(address, id, Environment.GetEnvironmentVariable("RECOVERY_TOKEN"))
                : throw new InvalidInputException(
                    "--to",
                    $"{Words.Quote(url)} is not an HTTP address. Write it as in {ServiceSettings.DefaultUrl}"
                );
        return await FeedAsync(connection, cancel);
    }

    public async Task<Fed> FeedAsync(KafkaSettings kafka, CancellationToken cancel)
    {
        using var connection = new KafkaServiceClient(kafka, id);
        return await FeedAsync(connection, cancel);
    }

    private async Task<Fed> FeedAsync(IServiceClient connection, CancellationToken cancel)
    {
        // Pins and acceptances answered the plans of the time, which the drill does not repeat. It opens with the
        // network and the settings as they were last amended.
        var script = new List<(DateTimeOffset KnownAt, Report Report)>();
        var past = default(RecoveryState)!;
        foreach (var (_, entry, after) in log.Steps(countsFlaws: true))
        {
            past = after;
            if (
                entry.Event
                is not (
                    RecoveryOpened
                    or PlanIssued
                    or EstimatesIssued
                    or AssignmentPinned
                    or AssignmentUnpinned
                    or AssignmentAccepted
                    or RecoveryAmended { Crews.IsEmpty: true }
                )
            )
            {
                script.Add(
                    (
                        after.Now,
                        new Report(
                            id,
                            new EventKey("drill", $"{id}/{entry.Sequence}"),
                            WrittenTime.Of(entry.Time),
                            entry.Event is RecoveryAmended amended
                                ? new RecoveryAmended(null, [], amended.Crews)
                                : entry.EventAsMeant
                        )
                    )
                );
            }
        }

        // No crew follows the drill's plans. Learning would take each order that the log ignores for very slow work.
        var opening = past.Case with
        {
            Settings = past.Settings with
            {
                Clock = Clock.Event,
                Start = past.Start,
                IsOfFirstFormat = false,
                Learning = false,
            },
        };
        await connection.SendAsync([Report.Opening(id, opening) with { Time = WrittenTime.Of(past.Start) }], cancel);
        await output.WriteLineAsync(
            $"Opened {id}. {Words.Count(script.Count, "event")} will take "
                + $"{Words.Count((past.Now - past.Start).TotalSeconds / speed, "second")}."
        );
        var clock = Stopwatch.StartNew();
        var told = 0;
        for (var sent = 0; sent < script.Count;)
        {
            double SecondsTo(int index) =>
                ((script[index].KnownAt - past.Start).TotalSeconds / speed) - clock.Elapsed.TotalSeconds;

            await Task.Delay(TimeSpan.FromSeconds(Math.Clamp(SecondsTo(sent), 0, 5)), cancel);
            var due = Enumerable
                .Range(sent, script.Count - sent)
                .TakeWhile(index => SecondsTo(index) <= 0)
                .Take(MaxAtOnce)
                .Select(index => script[index].Report)
                .ToList();
            await (due.Count > 0 ? connection.SendAsync(due, cancel) : Task.CompletedTask);
            sent += due.Count;
            if (10 * sent / script.Count > told)
            {
                told = 10 * sent / script.Count;
                await output.WriteLineAsync($"{10 * told}% sent, up to {Words.Time(script[sent - 1].KnownAt)}");
            }
        }

        return new Fed(id, script.Count);
    }

    internal sealed record Fed(RecoveryId Recovery, int Events);
}
