using Recovery.Host;
using Recovery.Scenarios;

namespace Recovery.Tests;

/// <summary>
/// A simulated field at work under a real service, in step with it: report, wait for the plan, follow it.
/// </summary>
internal static class LiveLoop
{
    private static readonly TimeSpan TimeLimit = TimeSpan.FromSeconds(60);

    /// <param name="followed">Called with each plan once the field is following it.</param>
    /// <exception cref="TimeoutException">The service stopped answering.</exception>
    public static async Task RunAsync(
        Field field,
        IServiceClient connection,
        Func<Plan, Task> followed,
        CancellationToken cancel
    )
    {
        for (IReadOnlyList<Report> reports = [field.Opening]; reports.Count > 0; reports = field.Advance())
        {
            using var waiting = CancellationTokenSource.CreateLinkedTokenSource(cancel);
            waiting.CancelAfter(TimeLimit);
            try
            {
                await connection.SendAsync(reports, waiting.Token);

                if (field.State.NeedsPlan)
                {
                    var plan = await connection.PlanForAsync(field.State.Epoch, waiting.Token);
                    field.Follow(plan);
                    await followed(plan);
                }
            }
            catch (OperationCanceledException) when (!cancel.IsCancellationRequested)
            {
                throw new TimeoutException(
                    $"No plan for epoch {field.State.Epoch} came within {TimeLimit.TotalSeconds} seconds."
                );
            }
        }
    }
}
