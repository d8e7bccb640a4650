using System.Text.Json;
using Microsoft.Data.Sqlite;

namespace Recovery.Tests;

/// <summary>The files in v1 were written by the first release, and never change. Every later build must open them whole.</summary>
public sealed class FormatOneTests : IDisposable
{
    private static readonly string Fixtures = Path.Combine(Needs.Root, "tests", "Recovery.Tests", "Compatibility", "v1");

    private readonly Folder data = new();

    public FormatOneTests() => File.Copy(Path.Combine(Fixtures, "journal.db"), data["journal.db"]);

    public void Dispose() => data.Dispose();

    [Fact]
    public async Task The_journal_exports_as_it_did() =>
        Assert.Equal(
            await File.ReadAllTextAsync(Path.Combine(Fixtures, "log.jsonl"), Cancel),
            (await Cli.RunAsync("export", "case", "--data", data.Path)).Out
        );

    [Fact]
    public async Task The_snapshot_is_what_the_journal_folds_to()
    {
        await using var connection = new SqliteConnection($"Data Source={data["journal.db"]};Pooling=False");
        await connection.OpenAsync(Cancel);
        await using var command = new SqliteCommand("SELECT snapshot FROM snapshot WHERE manifest = 'recovery.snapshot.v1'", connection);
        var snapshot = JsonSerializer.Deserialize<RecoveryState>((byte[])(await command.ExecuteScalarAsync(Cancel))!, Domain.Json.Options)!;

        var folded = Entries().Take((int)snapshot.Position).Aggregate(default(RecoveryState), Evolution.Evolve);

        Assert.True(
            JsonElement.DeepEquals(
                JsonSerializer.SerializeToElement(folded, Domain.Json.Options),
                JsonSerializer.SerializeToElement(snapshot, Domain.Json.Options)
            )
        );
    }

    [Fact]
    public async Task The_service_goes_on_from_it_and_knows_every_event_and_the_case_again()
    {
        await using var served = await Served.StartAsync(data);
        var inputs = Entries()
            .Where(entry => entry.Key.Source != EventKey.Planner)
            .Skip(1)
            .Select(entry => JsonElement.Parse(CloudEventJson.Write(entry)))
            .ToList();
        var expected = JsonElement.Parse(await File.ReadAllBytesAsync(Path.Combine(Fixtures, "status.json"), Cancel));

        Assert.Equal(inputs.Count, (await served.Api.PostAsync("case", inputs)).Json.Number("duplicates"));
        Assert.Equal(
            200,
            (
                await served.Api.PutAsync(
                    "case",
                    JsonSerializer.SerializeToNode(Ingest.CaseFiles.ReadFolder(Path.Combine(Fixtures, "case")).Case, Domain.Json.Options)!
                )
            ).Status
        );
        var status = await served.Api.SettledAsync("case");
        Assert.All(expected.EnumerateObject(), member =>
            Assert.Equal(member.Value.GetRawText(), status.GetProperty(member.Name).GetRawText())
        );
        Assert.Equal(
            expected.Number("customer_hours"),
            (await Cli.RunAsync("replay", Path.Combine(Fixtures, "log.jsonl"), "--json")).Json.Number("customer_hours")
        );
    }

    [Theory]
    [InlineData("export", "case")]
    [InlineData("serve", "--urls=http://127.0.0.1:0")]
    public async Task A_journal_of_a_later_format_is_refused(string command, string argument)
    {
        PlannerRig.Sql(data, "UPDATE journal SET manifest = 'recovery.entry.v2' WHERE sequence_number = 200");

        var run = await Cli.RunAsync(command, argument, "--data", data.Path);

        Assert.Equal((2, ""), (run.Status, run.Out));
        Assert.Contains("'recovery.entry.v2' was written by a later release", run.Errors, StringComparison.Ordinal);
    }

    private static IEnumerable<Entry> Entries() =>
        File.ReadLines(Path.Combine(Fixtures, "log.jsonl")).Select(line => CloudEventJson.ReadEntry(JsonElement.Parse(line)));
}
