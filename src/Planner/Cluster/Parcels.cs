using System.Text.Json;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>
/// Submissions and answers as they go between nodes. A large case goes in parcels, one after another, so that it needs no large frame
/// and heartbeats pass between them.
/// </summary>
internal static class Parcels
{
    private const int MostBytes = 512 << 10;
    private const int LabelBytes = 17;
    private const int LongestCause = 2000;

    /// <summary>Each begins with the id of the consignment, and a byte that marks the last.</summary>
    public static List<byte[]> Pack(IReadOnlyList<Report> reports)
    {
        var whole = JsonSerializer.SerializeToUtf8Bytes(
            reports.Select(report => new Sent(CloudEventJson.Write(report), report.By, report.IsFromCrew))
        );
        var (consignment, parts) = (Guid.NewGuid().ToByteArray(), whole.Chunk(MostBytes).ToList());
        return [.. parts.Select((part, index) => (byte[])[.. consignment, (byte)(index == parts.Count - 1 ? 1 : 0), .. part])];
    }

    public static (Guid Consignment, bool IsLast, byte[] Part) Open(byte[] parcel) =>
        (new Guid(parcel.AsSpan(0, LabelBytes - 1)), parcel[LabelBytes - 1] == 1, parcel[LabelBytes..]);

    public static List<Report> Unpack(byte[] whole) =>
        JsonSerializer
            .Deserialize<List<Sent>>(whole)!
            .ConvertAll(sent =>
                ReportReader.Read(Json.Parse(sent.CloudEvent), new Origin(null, "")) with
                {
                    By = sent.By,
                    IsFromCrew = sent.IsFromCrew,
                }
            );

    /// <summary>An accepted report's entry goes back without its event, which the sender has.</summary>
    public static byte[] Pack(Answer answer) =>
        JsonSerializer.SerializeToUtf8Bytes(new Reply(answer.Epoch, [.. answer.Verdicts.Select(RulingOf)]));

    public static Answer Unpack(byte[] bytes, IReadOnlyList<Report> reports)
    {
        var reply = JsonSerializer.Deserialize<Reply>(bytes)!;
        return new Answer([.. reports.Zip(reply.Rulings, VerdictOf)], reply.Epoch);
    }

    /// <summary>Null for a duplicate.</summary>
    private static Ruling? RulingOf(Verdict verdict) =>
        verdict switch
        {
            Accepted { Entry: var entry } accepted => new(entry.Sequence, entry.Time, entry.Recorded, null, accepted.Warning),
            Refused refused => new(0, default, null, refused with { Cause = Words.Cut(refused.Cause, LongestCause) }, null),
            _ => null,
        };

    private static Verdict VerdictOf(Report report, Ruling? ruling)
    {
        if (ruling is null)
        {
            return new Duplicate();
        }

        if (ruling.Refused is { } refused)
        {
            return refused;
        }

        var entry = new Entry(report.Recovery, ruling.Sequence, report.Key, ruling.Time, ruling.Recorded, report.Event.WithShortReason());
        return new Accepted(entry with { By = report.By }) { Warning = ruling.Warning };
    }

    private sealed record Sent(byte[] CloudEvent, string? By, bool IsFromCrew);

    private sealed record Reply(long Epoch, List<Ruling?> Rulings);

    private sealed record Ruling(long Sequence, DateTimeOffset Time, DateTimeOffset? Recorded, Refused? Refused, string? Warning);
}
