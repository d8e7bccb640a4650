using Recovery.Domain;

namespace Recovery.Projections;

internal static class BrowserTimeZone
{
    /// <summary>A case may name its zone as Windows does, and browsers know only the IANA names.</summary>
    public static string? Of(Settings settings) =>
        settings.TimeZone is { HasIanaId: false } zone && TimeZoneInfo.TryConvertWindowsIdToIanaId(zone.Id, out var id)
            ? id
            : settings.TimeZone?.Id;
}
