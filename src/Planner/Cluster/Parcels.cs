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
        var whole = JsonSerializer.SerializeToUtf8Bytes(reports.Select(report => new Sent(CloudEventJson.Write(report), report.By)));
        var (consignment, parts) = (Guid.NewGuid().ToByteArray(), whole.Chunk(MostBytes).ToList());
        return [.. parts.Select((part, index) => (byte[])[.. consignment, (byte)(index == parts.Count - 1 ? 1 : 0), .. part])];
    }

    public static (Guid Consignment, bool IsLast, byte[] Part) Open(byte[] parcel) =>
        (new Guid(parcel.AsSpan(0, LabelBytes - 1)), parcel[LabelBytes - 1] == 1, parcel[LabelBytes..]);

    public static List<Report> Unpack(byte[] whole) =>
        JsonSerializer
            .Deserialize<List<Sent>>(whole)!
            .ConvertAll(sent => ReportReader.Read(Json.Parse(sent.CloudEvent), new Origin(null, "")) with { By = sent.By });

    /// <summary>An accepted report's entry goes back without its event, which the sender has.</summary>
    public static byte[] Pack(Answer answer) =>
        JsonSerializer.SerializeToUtf8Bytes(
            new Reply(
                answer.Epoch,
                [
                    .. answer.Verdicts.Select(verdict =>
                        verdict switch
                        {
                            Accepted { Entry: var entry } => new Ruling(entry.Sequence, entry.Time, entry.Recorded, null),
                            Refused refused => new Ruling(
                                0,
                                default,
                                null,
                                refused with
                                {
                                    Cause = string.Concat(refused.Cause.EnumerateRunes().Take(LongestCause)),
                                }
                            ),
                            _ => null,
                        }
                    ),
                ]
            )
        );

    public static Answer Unpack(byte[] bytes, IReadOnlyList<Report> reports)
    {
        var reply = JsonSerializer.Deserialize<Reply>(bytes)!;
        return new Answer(
            [
                .. reports.Zip(reply.Rulings, Verdict (report, ruling) =>
                    ruling is null
                        ? new Duplicate()
                        : ruling.Refused
                            ?? (Verdict)
                                new Accepted(
                                    new Entry(report.Recovery, ruling.Sequence, report.Key, ruling.Time, ruling.Recorded, report.Event)
                                    {
                                        By = report.By,
                                    }
                                )
                ),
            ],
            reply.Epoch
        );
    }

    private sealed record Sent(byte[] CloudEvent, string? By);

    private sealed record Reply(long Epoch, List<Ruling?> Rulings);

    private sealed record Ruling(long Sequence, DateTimeOffset Time, DateTimeOffset? Recorded, Refused? Refused);
}
