using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Recovery.Scenarios;

namespace Recovery.Tests;

/// <summary>The real <c>serve</c> process, seen from outside.</summary>
public sealed class ProcessTests : IDisposable
{
    private readonly Folder data = new();

    public void Dispose() => data.Dispose();

    [Fact]
    public async Task Kcat_reads_assignments_and_reports_repairs_until_all_have_power()
    {
        var kcat = Needs.Program("kcat");
        using var broker = new Broker();
        data.With("feeder/components.csv", "id,connects_to,source,customers\nS,,true,0\nA,S,,100\nB,A,,50\nC,S,,10\n")
            .With("feeder/damage.csv", "component,state\nA,minor\nB,minor\nC,minor\n")
            .With("feeder/crews.csv", "id\nC1\n");
        using var serve = await ServeProcess.StartAsync([
            "--case",
            data["feeder"],
            "--data",
            data["journal"],
            .. broker.ServeArguments,
        ]);
        async Task<string> KcatAsync(string input, params string[] args)
        {
            using var process = Process.Start(
                new ProcessStartInfo(kcat, ["-b", broker.Settings.Brokers, "-q", .. args])
                {
                    RedirectStandardInput = true,
                    RedirectStandardOutput = true,
                    RedirectStandardError = true,
                }
            )!;
            await process.StandardInput.WriteAsync(input);
            process.StandardInput.Close();
            return await process.StandardOutput.ReadToEndAsync(Cancel);
        }

        var jobs = new List<string?>();
        while (jobs is not [.., null])
        {
            var heard = await Until(
                async () =>
                    (await KcatAsync("", "-C", "-e", "-t", broker.Settings.Publishing.AssignmentsTopic)).Split(
                        '\n',
                        StringSplitOptions.RemoveEmptyEntries
                    ),
                lines => lines.Length > jobs.Count
            );
            jobs.Add(JsonElement.Parse(heard[^1]).GetProperty("data").Text("component"));
            if (jobs[^1] is { } component)
            {
                await KcatAsync(
                    JsonSerializer.Serialize(new { component, crew = "C1" }),
                    "-P",
                    "-t",
                    broker.Settings.Intake.EventsTopic,
                    "-k",
                    "feeder",
                    "-H",
                    "ce_type=repair.completed"
                );
            }
        }

        Assert.Equal(["A", "B", "C", null], jobs);
        Assert.Equal(0, (await serve.Api.GetAsync("feeder")).Json.Number("customers_out"));
    }

    [Fact]
    public async Task After_kill_9_state_and_plan_are_the_same_and_it_finishes_with_every_event_sent_twice()
    {
        using var broker = new Broker();
        string[] args = ["--data", data.Path, "--budget", "256", .. broker.ServeArguments];
        var opening = Gilroy.Draw(seed: 1);
        var field = new Field(new RecoveryId("gilroy"), opening, Truth.Draw(opening.Settings, 1));
        var changes = broker.Watch(broker.Settings.Publishing.AssignmentsTopic);
        var sent = new List<Report> { field.Opening };
        async Task WorkAsync(Api api, int untilJobs)
        {
            for (IReadOnlyList<Report> reports = [.. sent]; ; reports = field.Advance())
            {
                foreach (var report in reports.Concat(reports))
                {
                    await broker.SendAsync("gilroy", report);
                }

                sent = [.. sent.Union(reports)];
                await api.SettledAsync("gilroy", field.State.Epoch);
                field.Follow((await api.GetAsync("gilroy/plan")).Json.Deserialize<Plan>(Domain.Json.Options)!);
                if (field.State.Jobs.Count <= untilJobs)
                {
                    return;
                }
            }
        }

        static async Task<string> ViewAsync(Api api) =>
            $"{(await api.GetAsync("gilroy")).Body}\n{(await api.GetAsync("gilroy/plan")).Body}";

        string before;
        using (var killed = await ServeProcess.StartAsync(args))
        {
            await WorkAsync(killed.Api, opening.Damage.Length / 2);
            before = await ViewAsync(killed.Api);
        }

        using var restarted = await ServeProcess.StartAsync(args);
        Assert.Equal(before, await ViewAsync(restarted.Api));
        await WorkAsync(restarted.Api, 0);

        // A crew's word that it is clear of a line calls for no plan here.
        var plans = sent.Count(report => report.Event is not CrewClear);
        var end = await restarted.Api.SettledAsync("gilroy");
        Assert.Equal(
            (0, opening.Damage.Length, field.Measure().CustomerHours),
            (end.Number("customers_out"), end.Number("epoch"), end.Number("customer_hours"))
        );
        Assert.Equal(
            sent.Count + plans,
            (await restarted.Api.GetAsync("gilroy/log"))
                .Body.TrimEnd()
                .Split('\n')
                .Count(line => !line.Contains("estimates.issued", StringComparison.Ordinal))
        );
        await Until(
            () =>
                changes
                    .GroupBy(message => message.Key)
                    .Count(heard =>
                        JsonElement.Parse(heard.Last().Value).GetProperty("data").Text("component") is null
                    ),
            standingBy => standingBy == opening.Crews.Length
        );
        Assert.All(changes.GroupBy(message => JsonElement.Parse(message.Value).Text("id")), resends =>
            Assert.Single(resends.DistinctBy(message => Convert.ToHexString(message.Value)))
        );
    }

    [Fact]
    public async Task Seq_gets_its_key_and_each_events_ids_and_its_refusal_costs_only_a_warning()
    {
        var received = new ConcurrentQueue<string>();
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        await using var seq = builder.Build();
        var wantedKey = "s3cret";
        seq.Run(async context =>
        {
            if (context.Request.Headers["X-Seq-ApiKey"] != Volatile.Read(ref wantedKey))
            {
                context.Response.StatusCode = StatusCodes.Status401Unauthorized;
                return;
            }

            received.Enqueue(await new StreamReader(context.Request.Body).ReadToEndAsync(Cancel));
            context.Response.StatusCode = StatusCodes.Status201Created;
        });
        await seq.StartAsync(Cancel);
        using var serve = await ServeProcess.StartAsync(
            ["--case", "gilroy", "--data", data.Path, "--seq", seq.Urls.First()],
            ("RECOVERY_SEQ_API_KEY", "s3cret\n")
        );

        await serve.Api.PostAsync(
            "gilroy",
            new
            {
                id = "first",
                type = "crew.unavailable",
                crew = "C1",
            }
        );
        var line = await Until(
            () =>
                received
                    .SelectMany(body => body.Split('\n'))
                    .FirstOrDefault(clef => clef.Contains("\"first\"", StringComparison.Ordinal)),
            clef => clef is not null
        );
        var logged = JsonElement.Parse(line!);
        Assert.Equal(
            ("gilroy", 1, "first"),
            (logged.Text("Recovery"), logged.Number("Epoch"), logged.Text("CloudEventId"))
        );

        Volatile.Write(ref wantedKey, "another");
        await serve.Api.PostAsync(
            "gilroy",
            new
            {
                id = "second",
                type = "crew.unavailable",
                crew = "C2",
            }
        );
        await Until(() => serve.Output, output => output.Contains("WRN Seq at", StringComparison.Ordinal));
        Assert.Contains("it answers 401, so check the API key", serve.Output);
        Assert.DoesNotContain("s3cret", serve.Output);
        Assert.Equal(200, (await serve.Api.PostAsync("gilroy", new { type = "crew.unavailable", crew = "C3" })).Status);
        Assert.Contains("gilroy epoch 2 event second: crew.unavailable stored", serve.Output);
    }

    [Fact]
    public async Task The_command_line_wins_over_the_environment_and_that_over_the_settings_file()
    {
        data.With("settings.json", """{"case": ["gilroy"], "crews": 1, "policy": "random", "seed": 1}""");

        using var serve = await ServeProcess.StartAsync(
            ["--settings", data["settings.json"], "--crews", "3"],
            ("RECOVERY_DATA", data["journal"]),
            ("RECOVERY_CREWS", "2"),
            ("RECOVERY_POLICY", "ratio")
        );

        var plan = (await serve.Api.GetAsync("gilroy/plan")).Json;
        Assert.Equal(
            (3, "ratio", 1),
            (plan.Assignments().Count, plan.Text("policy"), plan.GetProperty("basis").Number("seed"))
        );
        Assert.True(File.Exists(data["journal/journal.db"]));
    }
}
