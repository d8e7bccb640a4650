using System.Security.Cryptography.X509Certificates;
using Recovery.Api;
using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Planner;
using Recovery.Rollout;
using Recovery.Runtime;
using Serilog.Events;

namespace Recovery.Host;

internal sealed record ServiceSettings(Policy Policy)
{
    public const int DefaultRequestsPerSecond = 500;
    public const int DefaultStreamsPerHolder = 50;
    public const int DefaultHoldMinutes = 15;
    public const string DefaultData = "recovery-data";
    public const string DefaultUrl = "http://127.0.0.1:5080";

    public IReadOnlyList<NamedCase> Cases { get; init; } = [];

    public string Data { get; init; } = DefaultData;

    /// <summary>A connection, in place of <see cref="Data"/>.</summary>
    public string? Postgres { get; init; }

    public ClusterSettings? Cluster { get; init; }

    /// <summary>Separated by semicolons.</summary>
    public string Urls { get; init; } = DefaultUrl;

    /// <summary>Null where the service asks for none, and so keeps to loopback.</summary>
    public TokenValidator? Tokens { get; init; }

    /// <summary>For https addresses.</summary>
    public X509Certificate2? Certificate { get; init; }

    /// <summary>For each caller.</summary>
    public int RequestsPerSecond { get; init; } = DefaultRequestsPerSecond;

    /// <summary>For the holder of each token.</summary>
    public int StreamsPerHolder { get; init; } = DefaultStreamsPerHolder;

    /// <summary>How long a message from Kafka waits for its recovery to open.</summary>
    public TimeSpan Hold { get; init; } = TimeSpan.FromMinutes(DefaultHoldMinutes);

    public IdleTimes Idle { get; init; } = IdleTimes.Default;

    /// <summary>Lets a test break the policy of a whole service.</summary>
    public Func<PlannerSettings, PlannerSettings> ChangePlanning { get; init; } = planning => planning;

    public MapTiles? Tiles { get; init; }

    public PushSettings? Push { get; init; }

    public CustomerSettings Customers { get; init; } = CustomerSettings.None;

    public IReadOnlyList<Mapping> Mappings { get; init; } = [];

    public SchemaRegistry? Registry { get; init; }

    public DrillControl? Drill { get; init; }

    public KafkaSettings? Kafka { get; init; }

    public SeqSettings? Seq { get; init; }

    public LogEventLevel LogLevel { get; init; } = LogEventLevel.Information;

    public TimeSpan Deadline { get; init; } = PlannerSettings.DefaultDeadline;

    public TimeSpan AllowedSkew { get; init; } = WallClock.DefaultSkew;

    public ApiSettings ForApi() =>
        new()
        {
            Tokens = Tokens,
            RequestsPerSecond = RequestsPerSecond,
            StreamsPerHolder = StreamsPerHolder,
            Hold = Hold,
            AllowedSkew = AllowedSkew,
            HasKafka = Kafka is not null,
            ClusterAddress = Cluster is null ? null : $"{Cluster.Host}:{Cluster.Port}",
            Policy = Policy,
            Tiles = Tiles,
            Push = Push,
            Customers = Customers,
            Mappings = Mappings,
            Registry = Registry,
            Drill = Drill,
        };
}
