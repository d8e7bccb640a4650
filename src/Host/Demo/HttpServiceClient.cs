using System.Net.Http.Headers;
using System.Net.Http.Json;
using Recovery.Api;
using Recovery.Domain;

namespace Recovery.Host;

internal sealed class HttpServiceClient(Uri service, RecoveryId recovery, string? token = null) : IServiceClient
{
    // A proxy from the environment could not reach this machine's loopback.
    private readonly HttpClient client = new(new SocketsHttpHandler { UseProxy = !service.IsLoopback })
    {
        BaseAddress = new Uri(
            service,
            $"{ReadRoutes.Recoveries.TrimStart('/')}/{Uri.EscapeDataString(recovery.Value)}/"
        ),
        DefaultRequestHeaders =
        {
            Authorization = string.IsNullOrWhiteSpace(token)
                ? null
                : new AuthenticationHeaderValue("Bearer", token.Trim()),
        },
    };

    public async Task SendAsync(IReadOnlyList<Report> reports, CancellationToken cancel)
    {
        using var content = new ByteArrayContent([
            .. reports.SelectMany(report => CloudEventJson.Write(report).Append((byte)'\n')),
        ]);
        content.Headers.ContentType = new MediaTypeHeaderValue("application/x-ndjson");
        try
        {
            using var response = await client.PostAsync(new Uri("events", UriKind.Relative), content, cancel);
            if (response.Headers.RetryAfter?.Delta is { } pause)
            {
                await Task.Delay(pause, cancel);
                await SendAsync(reports, cancel);
            }
            else if (!response.IsSuccessStatusCode)
            {
                throw new IOException(
                    $"The service refused an event: {await response.Content.ReadAsStringAsync(cancel)}"
                );
            }
        }
        catch (HttpRequestException error)
        {
            throw new IOException(
                $"The service at {service.Authority} does not answer ({error.Message}). Check that it is running.",
                error
            );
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
