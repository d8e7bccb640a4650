using Xunit.Sdk;
using Xunit.v3;

[assembly: TestCollectionOrderer(typeof(Recovery.Tests.SlowestFirst))]

namespace Recovery.Tests;

/// <summary>A class runs its tests one by one, so a long one that began last would leave the cores idle.</summary>
public sealed class SlowestFirst : ITestCollectionOrderer
{
    /// <summary>From the list that <c>.ci/run</c> prints.</summary>
    private static readonly string[] Slowest =
    [
        nameof(IntakeFaultTests),
        nameof(PublishingFaultTests),
        nameof(ProcessTests),
        nameof(KafkaTests),
        nameof(BoardReadingTests),
        nameof(CrewPageTests),
        nameof(PostgresTests),
        nameof(OperationsTests),
        nameof(RandomSafetyTests),
        nameof(PlanPropertyTests),
        nameof(SwitchingRunTests),
    ];

    public IReadOnlyCollection<T> OrderTestCollections<T>(IReadOnlyCollection<T> testCollections)
        where T : ITestCollection =>
        [
            .. testCollections.OrderByDescending(collection =>
                Slowest.Any(name => collection.TestCollectionDisplayName.Contains($".{name}", StringComparison.Ordinal))
            ),
        ];
}
