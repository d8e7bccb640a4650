using System.Net.Http.Headers;
using System.Net.Http.Json;
using Recovery.Domain;

namespace Recovery.Host;

internal sealed class HttpLink(Uri service, RecoveryId recovery) : IFieldLink
{
    // A proxy from the environment could not reach this machine's loopback.
    private readonly HttpClient client = new(new SocketsHttpHandler { UseProxy = false })
    {
        BaseAddress = new Uri(service, $"{ReadRoutes.Recoveries}/{Uri.EscapeDataString(recovery.Value)}/"),
    };

    public async Task SendAsync(Report report, CancellationToken cancel)
    {
        using var content = new ByteArrayContent(CloudEventJson.Write(report));
        content.Headers.ContentType = new MediaTypeHeaderValue(CloudEventJson.MediaType);
        using var response = await client.PostAsync(new Uri("events", UriKind.Relative), content, cancel);
        if (!response.IsSuccessStatusCode)
        {
            throw new IOException($"The service refused an event: {await response.Content.ReadAsStringAsync(cancel)}");
        }
    }

    public async Task<Plan> PlanForAsync(long epoch, CancellationToken cancel)
    {
        while (true)
        {
            if (await client.GetFromJsonAsync<Plan>("plan", Json.Options, cancel) is { } plan && plan.Epoch >= epoch)
            {
                return plan;
            }

            await Task.Delay(10, cancel);
        }
    }

    public void Dispose() => client.Dispose();
}
