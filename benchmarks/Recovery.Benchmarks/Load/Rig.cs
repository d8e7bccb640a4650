using System.Diagnostics;
using System.Text.Json;
using Confluent.Kafka;
using Microsoft.Data.Sqlite;
using Recovery.Domain;

namespace Recovery.Benchmarks;

/// <summary>The real service as a child process, beside librdkafka's mock cluster in this one.</summary>
internal sealed class Rig : IDisposable
{
    private readonly IProducer<Null, Null> broker = new ProducerBuilder<Null, Null>(
        new Dictionary<string, string> { ["test.mock.num.brokers"] = "1" }
    )
        .SetLogHandler((_, _) => { })
        .Build();
    private readonly DirectoryInfo data = Directory.CreateTempSubdirectory("recovery-load-");
    private readonly HttpClient http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly CancellationTokenSource stopping = new();
    private readonly List<Task> readers = [];
    private readonly IProducer<string, byte[]> producer;
    private readonly string brokers;
    private readonly string[] options;
    private Process? service;
    private string url = "";

    /// <param name="options">More options for <c>serve</c>.</param>
    public Rig(string[] options)
    {
        using var admin = new DependentAdminClientBuilder(broker.Handle).Build();
        this.options = options;
        brokers = admin
            .GetMetadata(TimeSpan.FromSeconds(20))
            .Brokers.Select(known => $"{known.Host}:{known.Port}")
            .First();

        // Asking for a topic makes it.
        Array.ForEach(["recovery.assignments", "recovery.plans"], topic =>
            admin.GetMetadata(topic, TimeSpan.FromSeconds(20))
        );

        // The mock keeps 5 MiB a partition, which holds many more events when they are compressed.
        producer = new ProducerBuilder<string, byte[]>(
            new ProducerConfig
            {
                BootstrapServers = brokers,
                LingerMs = 0,
                CompressionType = CompressionType.Zstd,
            }
        ).Build();
    }

    public Process Service => service ?? throw new InvalidOperationException("The service has not started.");

    public long JournalBytes => data.EnumerateFiles().Sum(file => file.Length);

    /// <summary>
    /// The size of the SQLite database with its indexes and free pages, as if its write-ahead log had been merged.
    /// </summary>
    public long DatabaseBytes()
    {
        using var connection = new SqliteConnection(
            $"Data Source={Path.Combine(data.FullName, "journal.db")};Pooling=False"
        );
        using var command = new SqliteCommand(
            "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size",
            connection
        );
        connection.Open();
        return (long)command.ExecuteScalar()!;
    }

    /// <summary>
    /// Ends any earlier service without warning, starts one on the same journal, and waits until it is ready.
    /// </summary>
    public async Task StartAsync(bool withKafka = true)
    {
        Kill();
        string[] journal = options.Contains("--postgres") ? [] : ["--data", data.FullName];
        string[] args =
        [
            Path.Combine(AppContext.BaseDirectory, "recovery.dll"),
            "serve",
            "--urls",
            "http://127.0.0.1:0",
            .. journal,
            .. withKafka ? ["--kafka", brokers] : Array.Empty<string>(),
            .. options,
        ];
        var started = service = Process.Start(new ProcessStartInfo("dotnet", args) { RedirectStandardOutput = true })!;
        for (var line = ""; !line.Contains("Listening on ", StringComparison.Ordinal);)
        {
            line = await started.StandardOutput.ReadLineAsync()
                ?? throw new InvalidOperationException("The service ended at its start.");
            url = line.Split("Listening on ")[^1].Split(' ')[0];
        }

        _ = started.StandardOutput.BaseStream.CopyToAsync(Stream.Null);
        await UntilAsync(async () => (await http.GetAsync($"{url}/health/ready")).IsSuccessStatusCode);
    }

    public void Send(string recovery, byte[] happened) =>
        producer.Produce("recovery.events", new Message<string, byte[]> { Key = recovery, Value = happened });

    public async Task<JsonElement> GetAsync(string path) =>
        JsonElement.Parse(await http.GetByteArrayAsync($"{url}/api/recoveries/{path}"));

    public async Task PostAsync(string recovery, byte[] events) =>
        (
            await http.PostAsync($"{url}/api/recoveries/{recovery}/events", new ByteArrayContent(events))
        ).EnsureSuccessStatusCode();

    /// <param name="files">The text of each case file, by its name.</param>
    public async Task PutAsync(string recovery, Dictionary<string, string> files)
    {
        using var form = new MultipartFormDataContent();
        foreach (var (name, text) in files)
        {
            form.Add(new StringContent(text), name, name);
        }

        (await http.PutAsync($"{url}/api/recoveries/{recovery}", form)).EnsureSuccessStatusCode();
    }

    /// <summary>As its log gives it.</summary>
    public async Task<RecoveryState> StateAsync(string recovery)
    {
        var path = Path.Combine(data.FullName, "log.jsonl");
        await File.WriteAllBytesAsync(path, await http.GetByteArrayAsync($"{url}/api/recoveries/{recovery}/log"));
        return File.ReadLines(path)
            .Select(line => CloudEventJson.ReadEntry(JsonElement.Parse(line)))
            .Aggregate(default(RecoveryState), Evolution.Evolve)!;
    }

    /// <summary>Hears the key and the data of each message of a topic, on a thread of its own.</summary>
    public void Watch(string topic, Action<string, JsonElement> hear) =>
        readers.Add(
            Task.Factory.StartNew(
                () =>
                {
                    var config = new ConsumerConfig
                    {
                        BootstrapServers = brokers,
                        GroupId = topic,
                        AutoOffsetReset = AutoOffsetReset.Earliest,
                        AllowAutoCreateTopics = true,
                        FetchWaitMaxMs = 10,
                    };
                    using var consumer = new ConsumerBuilder<string, byte[]>(config).Build();
                    consumer.Subscribe(topic);
                    while (!stopping.IsCancellationRequested)
                    {
                        if (consumer.Consume(100)?.Message is { } message)
                        {
                            hear(message.Key, JsonElement.Parse(message.Value).GetProperty("data"));
                        }
                    }
                },
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            )
        );

    /// <summary>Waits until the service has used next to no processor time for a while: by default, a second.</summary>
    public async Task UntilIdleAsync(TimeSpan? quiet = null)
    {
        for (var before = TimeSpan.MinValue; Service.TotalProcessorTime > before + TimeSpan.FromMilliseconds(30);)
        {
            before = Service.TotalProcessorTime;
            await Task.Delay(quiet ?? TimeSpan.FromSeconds(1));
        }
    }

    public static async Task UntilAsync(Func<Task<bool>> holds)
    {
        for (var clock = Stopwatch.StartNew(); !await holds(); await Task.Delay(10))
        {
            if (clock.Elapsed.TotalMinutes >= 5)
            {
                throw new TimeoutException("The service did not get there in five minutes.");
            }
        }
    }

    public void Dispose()
    {
        Kill();
        stopping.Cancel();
        Task.WaitAll(readers);
        new IDisposable[] { producer, broker, http, stopping }
            .ToList()
            .ForEach(part => part.Dispose());
        data.Delete(recursive: true);
    }

    public void Kill()
    {
        service?.Kill();
        service?.WaitForExit();
        service?.Dispose();
        service = null;
    }
}
