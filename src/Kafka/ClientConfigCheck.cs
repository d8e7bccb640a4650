using Confluent.Kafka;
using Recovery.Domain;

namespace Recovery.Kafka;

/// <summary>
/// Refuses at the start the librdkafka settings under which the service would stall or lose messages later.
/// </summary>
internal static class ClientConfigCheck
{
    /// <summary>The guarantees rest on these, or other options set them.</summary>
    private static readonly string[] Reserved =
    [
        "bootstrap.servers",
        "metadata.broker.list",
        "group.id",
        "enable.auto.commit",
        "auto.commit.enable",
        "enable.auto.offset.store",
        "acks",
        "request.required.acks",
        "enable.idempotence",
        "transactional.id",
        "statistics.interval.ms",
    ];

    /// <summary>
    /// Why this setting cannot be used; null if it can. It repeats no value, which may be a password.
    /// </summary>
    public static string? WhyRefused(string key, string value)
    {
        // librdkafka takes a topic's settings with this prefix too.
        var name = key.StartsWith("topic.", StringComparison.Ordinal) ? key["topic.".Length..] : key;
        var harm = (name, value.ToLowerInvariant()) switch
        {
            _ when Reserved.Contains(name) => "is set by Recovery",
            (
                "delivery.report.only.error"
                    or "dotnet.producer.enable.delivery.reports"
                    or "dotnet.producer.enable.background.poll",
                var flag
            ) when IsTrue(flag) == (name == "delivery.report.only.error") => "would hide which messages the broker has",
            ("dotnet.consumer.consume.result.fields", not "all") => "would hide parts of each event",
            ("auto.offset.reset", "error") => "would stop a new group. Recovery reports removed offsets by itself",
            ("partitioner", "random") => "would spread one crew's orders over partitions, out of order",
            ("offset.store.method", "file") => "would keep the offsets from the other nodes",
            ("test.mock.num.brokers", not "0") => "would put a mock in the brokers' place",
            _ => null,
        };
        return harm is null ? null : $"{key} {harm}. Leave it out.";
    }

    /// <summary>
    /// Builds each kind of client with no brokers, so it finds what librdkafka refuses and connects to nothing.
    /// </summary>
    /// <exception cref="InvalidInputException">The settings do not work together.</exception>
    public static void Try(IReadOnlyDictionary<string, string> user)
    {
        if (user.Count == 0)
        {
            return;
        }

        if (NeedsTokenCallback(user))
        {
            throw new InvalidInputException(
                "Kafka's OAUTHBEARER login has no way to get a token. "
                    + "Set sasl.oauthbearer.method=oidc, and its endpoint."
            );
        }

        try
        {
            new ProducerBuilder<Null, Null>(ClientConfigs.ForProducer(user))
                .SetLogHandler((_, _) => { })
                .Build()
                .Dispose();
            foreach (
                var config in new[] { ClientConfigs.ForIntake(user, "trial"), ClientConfigs.ForWatch(user, "trial") }
            )
            {
                new ConsumerBuilder<Ignore, Ignore>(config).SetLogHandler((_, _) => { }).Build().Dispose();
            }
        }
        catch (Exception error)
            when (error is ArgumentException or InvalidOperationException or KafkaException or FormatException)
        {
            throw new InvalidInputException($"Kafka's client refuses its settings: {error.Message}");
        }
    }

    private static bool NeedsTokenCallback(IReadOnlyDictionary<string, string> user)
    {
        string Value(string key) => user.GetValueOrDefault(key, "").ToLowerInvariant();

        return Value("security.protocol").StartsWith("sasl", StringComparison.Ordinal)
            && (Value("sasl.mechanism") == "oauthbearer" || Value("sasl.mechanisms") == "oauthbearer")
            && Value("sasl.oauthbearer.method") != "oidc"
            && !IsTrue(Value("enable.sasl.oauthbearer.unsecure.jwt"));
    }

    private static bool IsTrue(string value) => value is "true" or "t" or "1";
}
