using System.Text.Json;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>
/// Submissions and answers as they go between nodes. A large case goes in chunks, one after another, so that it needs
/// no large frame and heartbeats pass between them.
/// </summary>
internal static class ClusterMessageSerializer
{
    private const int MaxChunkBytes = 512 << 10;
    private const int HeaderBytes = 17;
    private const int MaxCauseLength = 2000;

    /// <summary>Each begins with the id of the submission, and a byte that marks the last.</summary>
    public static List<byte[]> Serialize(IReadOnlyList<Report> reports)
    {
        var whole = JsonSerializer.SerializeToUtf8Bytes(
            reports.Select(report => new ReportMessage(
                CloudEventJson.Write(report),
                report.By,
                report.IsFromCrew,
                report.Warning,
                report.FollowsPrevious
            ))
        );
        var submissionId = Guid.NewGuid().ToByteArray();
        var parts = whole.Chunk(MaxChunkBytes).ToList();
        return
        [
            .. parts.Select(
                (part, index) => (byte[])[.. submissionId, (byte)(index == parts.Count - 1 ? 1 : 0), .. part]
            ),
        ];
    }

    public static (Guid SubmissionId, bool IsLast, byte[] Part) ReadChunk(byte[] chunk) =>
        (new Guid(chunk.AsSpan(0, HeaderBytes - 1)), chunk[HeaderBytes - 1] == 1, chunk[HeaderBytes..]);

    public static List<Report> Deserialize(byte[] whole) =>
        JsonSerializer
            .Deserialize<List<ReportMessage>>(whole)!
            .ConvertAll(sent =>
                ReportReader.Read(Json.Parse(sent.CloudEvent), new Origin(null, "")) with
                {
                    By = sent.By,
                    IsFromCrew = sent.IsFromCrew,
                    Warning = sent.Warning,
                    FollowsPrevious = sent.FollowsPrevious,
                }
            );

    /// <summary>An accepted report's entry goes back without its event, which the sender has.</summary>
    public static byte[] Serialize(Answer answer) =>
        JsonSerializer.SerializeToUtf8Bytes(
            new AnswerMessage(answer.Epoch, [.. answer.Verdicts.Select(MessageOf)], answer.Values)
        );

    public static Answer Deserialize(byte[] bytes, IReadOnlyList<Report> reports)
    {
        var reply = JsonSerializer.Deserialize<AnswerMessage>(bytes)!;
        return new Answer([.. reports.Zip(reply.Verdicts, VerdictOf)], reply.Epoch) { Values = reply.Values };
    }

    /// <summary>Null for a duplicate.</summary>
    private static VerdictMessage? MessageOf(Verdict verdict) =>
        verdict switch
        {
            Accepted { Entry: var entry } accepted => new(
                entry.Sequence,
                entry.Time,
                entry.Recorded,
                null,
                accepted.Warning,
                accepted.IsWithoutEffect
            ),
            Refused refused => new(
                0,
                default,
                null,
                refused with
                {
                    Cause = Words.Cut(refused.Cause, MaxCauseLength),
                },
                null,
                false
            ),
            _ => null,
        };

    private static Verdict VerdictOf(Report report, VerdictMessage? outcome)
    {
        if (outcome is null)
        {
            return new Duplicate();
        }

        if (outcome.Refused is { } refused)
        {
            return refused;
        }

        var entry = new Entry(
            report.Recovery,
            outcome.Sequence,
            report.Key,
            outcome.Time,
            outcome.Recorded,
            report.Event.WithShortReason()
        );
        return new Accepted(entry with { By = report.By })
        {
            Warning = outcome.Warning,
            IsWithoutEffect = outcome.IsWithoutEffect,
        };
    }

    private sealed record ReportMessage(
        byte[] CloudEvent,
        string? By,
        bool IsFromCrew,
        string? Warning,
        bool FollowsPrevious
    );

    private sealed record AnswerMessage(long Epoch, List<VerdictMessage?> Verdicts, Condition? Values);

    private sealed record VerdictMessage(
        long Sequence,
        DateTimeOffset Time,
        DateTimeOffset? Recorded,
        Refused? Refused,
        string? Warning,
        bool IsWithoutEffect
    );
}
