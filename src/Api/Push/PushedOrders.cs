using System.Text;
using System.Text.Json;
using Recovery.Domain;

namespace Recovery.Api;

/// <summary>A crew's orders as a notification.</summary>
internal sealed record PushedOrders(string Title, string Body)
{
    private const int MaxLength = 300;

    /// <summary>A push holds about 4,000 bytes, and less where a service passes it on in base64.</summary>
    private const int MaxBytes = 2000;

    /// <summary>It changes whenever the crew should look at its phone.</summary>
    internal string Summary => $"{Title}\n{Body}";

    public static PushedOrders Of(RecoveryState state, Crew crew)
    {
        if (LineAlerts.In(state).Of(crew.Id).FirstOrDefault() is { } alert)
        {
            return Cut("Get clear of the line", alert.Text);
        }

        if (crew.DeviceTask is { IsPatrol: true } patrol)
        {
            return Cut($"Patrol from {patrol.Component}", "Look over its line, and report all damage.");
        }

        if (crew.DeviceTask is { IsGuard: false } task)
        {
            var isDue = state.Plan?.Switching is [var first, ..] && task.Is(first.Component, first.Open);
            return Cut($"Go to switch {task.Component}", isDue ? "It is the next step." : "It is not its turn yet.");
        }

        if (crew.Destination is not { } job)
        {
            return new PushedOrders("No job now", "Stop, and stand by.");
        }

        var isGuard = crew.Holding is null;
        var details = state.Jobs[job].Details;
        string?[] lines =
        [
            details.WireDown ? "Wire down" : null,
            details.Hazard is null ? null : $"Hazard: {details.Hazard}",
            details.Address,
            isGuard ? "Keep people away from it, and do not touch it." : null,
        ];
        return Cut(isGuard ? $"Guard {job}" : $"Your job: {job}", string.Join('\n', lines.OfType<string>()));
    }

    /// <summary>In JSON a letter may take six bytes. Half of each text then fits.</summary>
    public string ToJson()
    {
        var json = JsonSerializer.Serialize(this, Json.Options);
        if (Encoding.UTF8.GetByteCount(json) <= MaxBytes)
        {
            return json;
        }

        var halved = new PushedOrders(Words.Cut(Title, MaxLength / 2), Words.Cut(Body, MaxLength / 2));
        return JsonSerializer.Serialize(halved, Json.Options);
    }

    private static PushedOrders Cut(string title, string body) =>
        new(Words.Cut(title, MaxLength), Words.Cut(body, MaxLength));
}
