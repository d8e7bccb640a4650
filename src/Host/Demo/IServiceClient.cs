using Recovery.Domain;

namespace Recovery.Host;

/// <summary>How a simulated field talks to a service: as any outside client does.</summary>
internal interface IServiceClient : IDisposable
{
    Task SendAsync(IReadOnlyList<Report> reports, CancellationToken cancel);

    /// <summary>Waits for the plan that has taken <paramref name="epoch"/> into account.</summary>
    Task<Plan> PlanForAsync(long epoch, CancellationToken cancel);
}
