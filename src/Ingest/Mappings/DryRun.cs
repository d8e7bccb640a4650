using System.Text.Json;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>What a file or a message would become. Nothing has judged the events against a recovery.</summary>
/// <param name="Events">As CloudEvents.</param>
/// <param name="Unreadable">The cause for each row that gives no event.</param>
internal sealed record DryRun(List<JsonElement> Events, List<string> Unreadable, List<string> Warnings)
{
    public static DryRun Of(ReadEvents read)
    {
        var reports = read.Arrivals.Select(arrival => arrival.Report).OfType<Report>().ToList();
        return new(
            reports.ConvertAll(report => JsonElement.Parse(CloudEventJson.Write(report))),
            [.. read.Arrivals.Select(arrival => arrival.Refusal?.Cause).OfType<string>()],
            [.. read.Warnings.Concat(reports.Select(report => report.Warning).OfType<string>())]
        );
    }
}
