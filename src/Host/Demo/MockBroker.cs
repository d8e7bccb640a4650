using Confluent.Kafka;

namespace Recovery.Host;

/// <summary>
/// librdkafka's mock cluster: a broker inside this process that speaks the Kafka protocol over TCP on loopback.
/// </summary>
internal sealed class MockBroker : IDisposable
{
    private readonly IProducer<Null, Null> owner = new ProducerBuilder<Null, Null>(
        new Dictionary<string, string> { ["test.mock.num.brokers"] = "1" }
    )
        .SetLogHandler((_, _) => { })
        .Build();

    public MockBroker()
    {
        using var admin = new DependentAdminClientBuilder(owner.Handle).Build();
        Address = admin
            .GetMetadata(TimeSpan.FromSeconds(20))
            .Brokers.Select(broker => $"{broker.Host}:{broker.Port}")
            .First();
    }

    public string Address { get; }

    public void Dispose() => owner.Dispose();
}
