using System.Globalization;
using System.Text.RegularExpressions;

namespace Recovery.Domain;

/// <summary>A time as it was written. Without an offset it means nothing until the recovery's zone is known.</summary>
public readonly partial record struct WrittenTime(DateTime Clock, TimeSpan? Offset)
{
    public static WrittenTime Of(DateTimeOffset time) => new(time.DateTime, time.Offset);

    /// <summary>Reads RFC 3339, with a space allowed for the T and the seconds and offset optional.</summary>
    public static WrittenTime? Parse(string text)
    {
        // Logs have millions of these.
        if (text is [_, _, _, _, '-', _, _, '-', _, _, 'T', _, _, ':', _, _, ':', _, _, 'Z'])
        {
            Span<char> roundTrip = [.. text.AsSpan(0, 19), .. ".0000000"];
            return
                DateTime.TryParseExact(roundTrip, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var clock)
                && IsUsual(clock)
                ? new WrittenTime(clock, TimeSpan.Zero)
                : null;
        }

        var match = Shape().Match(text);
        if (
            !match.Success
            || !DateTimeOffset.TryParse(
                text.ToUpperInvariant(),
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out var time
            )
        )
        {
            return null;
        }

        return IsUsual(time.DateTime)
            ? new WrittenTime(time.DateTime, match.Groups["offset"].Success ? time.Offset : null)
            : null;
    }

    /// <exception cref="InvalidInputException">
    /// There is no offset, and the zone is missing or does not settle the matter.
    /// </exception>
    public DateTimeOffset In(TimeZoneInfo? zone)
    {
        if (Offset is { } offset)
        {
            return new DateTimeOffset(Clock, offset).ToUniversalTime();
        }

        if (zone is null)
        {
            throw new InvalidInputException(
                $"time '{this}' has no zone. Add Z or an offset, or set time_zone in the case."
            );
        }

        if (zone.IsAmbiguousTime(Clock) || zone.IsInvalidTime(Clock))
        {
            throw new InvalidInputException(
                $"time '{this}' falls in a daylight-saving change in {zone.Id}. Add its offset."
            );
        }

        return new DateTimeOffset(Clock, zone.GetUtcOffset(Clock)).ToUniversalTime();
    }

    public override string ToString() =>
        Offset is null ? Words.Time(new DateTimeOffset(Clock, TimeSpan.Zero))[..^1] : Words.Time(In(null));

    /// <summary>Null where <see cref="In"/> would throw.</summary>
    internal DateTimeOffset? TryIn(TimeZoneInfo? zone) =>
        Offset is not null || (zone is not null && !zone.IsAmbiguousTime(Clock) && !zone.IsInvalidTime(Clock))
            ? In(zone)
            : null;

    /// <summary>A zero date from another system would otherwise become the start of the recovery.</summary>
    private static bool IsUsual(DateTime clock) => clock.Year is >= 1900 and < 3000;

    [GeneratedRegex(@"^\d{4}-\d\d-\d\d[Tt ]\d\d:\d\d(:\d\d(\.\d+)?)?\s?(?<offset>[Zz]|[+-]\d\d(:?\d\d)?)?$")]
    private static partial Regex Shape();
}
