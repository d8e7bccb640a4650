using System.Globalization;
using System.Text.RegularExpressions;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Reads the cells of outage records. Each method gives null for a value that is not known.</summary>
/// <param name="dates">With all the dates of the file, which say whether the day or the month is first.</param>
internal sealed partial class RecordCells(DateParser dates, NumberParser numbers)
{
    /// <summary>Ten years.</summary>
    private const double MaxMinutes = 5e6;

    public static string TextOf(CsvRecord row, int column) =>
        column >= 0 && column < row.Cells.Length ? row.Cells[column].Trim() : "";

    /// <summary>Does the cell only say that there is no value?</summary>
    public static bool IsBlank(string text) =>
        text.Length == 0 || NumberParser.IsNoValue(text) || Unknown().IsMatch(text);

    /// <summary>A time of day in a form that can follow a date, however the cell has it.</summary>
    /// <param name="countsHours">A whole number is an hour. Otherwise 930 is half past nine.</param>
    public static string? TimeOfDay(string text, bool countsHours)
    {
        var plain = Meridiem().Replace(text.Replace('\u202F', ' ').Replace('\u00A0', ' '), " $1M").ToUpperInvariant();
        if (int.TryParse(plain, NumberStyles.None, CultureInfo.InvariantCulture, out var whole))
        {
            var clock = countsHours ? 100L * whole : whole;
            return clock <= 2400 && clock % 100 < 60 ? $"{clock / 100:00}:{clock % 100:00}" : null;
        }

        // A spreadsheet's time is a share of a day.
        if (
            double.TryParse(plain.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out var share)
            && share is >= 0 and < 1
        )
        {
            var seconds = (int)Math.Round(share * 86_400);
            return $"{seconds / 3600:00}:{seconds / 60 % 60:00}:{seconds % 60:00}";
        }

        return plain switch
        {
            "NOON" or "12:00 NOON" => "12:00",
            "MIDNIGHT" or "12:00 MIDNIGHT" => "00:00",
            _ => ClockTime().IsMatch(plain) ? plain : null,
        };
    }

    public double? Number(CsvRecord row, int column, bool isCount = false)
    {
        var text = TextOf(row, column);
        var number = row.AreNumbers?.ElementAtOrDefault(column) == true
            ? double.Parse(text, CultureInfo.InvariantCulture)
            : numbers.Parse(text, isCount);
        return number is { } value && double.IsFinite(value) ? value : null;
    }

    public double? Customers(CsvRecord row, int column) =>
        (Number(row, column, isCount: true) ?? CountText.Parse(TextOf(row, column), numbers))
            is >= 0 and <= Row.Largest and var count
            ? count
            : null;

    /// <summary>From 90, 1:30, "1 h 30 min" or "0 days 01:30:00".</summary>
    public double? Minutes(CsvRecord row, int column, double minutesInUnit) =>
        ((Number(row, column) * minutesInUnit) ?? SpelledMinutes(TextOf(row, column)))
            is >= 0
                and < MaxMinutes
                and var minutes
            ? minutes
            : null;

    public bool IsAmbiguousDate(string text) => dates.IsAmbiguous(text);

    /// <param name="year">For a date that has none, as in "6:00 p.m. January 29"; null if it is not known.</param>
    public WrittenTime? Time(string text, int? year = null)
    {
        if (text.Length is 0 or > DateParser.LongestTime)
        {
            return null;
        }

        var time = dates.Parse(text) ?? dates.Parse(WithDateFirst(Meridiem().Replace(text, " $1M"), year));
        return time is { } known && IsPlaceholder(known.Clock) ? null : time;
    }

    public WrittenTime? Time(string date, string time, bool countsHours)
    {
        if (Time(date) is not { } day)
        {
            return null;
        }

        // Some files repeat a date, or give a dummy one, in the column of the time.
        var clock = TimeOfDay(time, countsHours) ?? DateBeforeTime().Match(time).Groups["time"].Value;
        var isEndOfDay = clock is "24:00" or "24:00:00";
        var midnight = day.Clock.Date.AddDays(isEndOfDay ? 1 : 0).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture);
        return clock.Length == 0 ? null : dates.Parse($"{midnight} {(isEndOfDay ? "00:00" : clock)}");
    }

    /// <summary>What databases write for a time that they do not have.</summary>
    private static bool IsPlaceholder(DateTime clock) =>
        clock is { Year: 1900 or >= 2099 } or { Year: 1970, DayOfYear: 1 } or { Year: 1969, DayOfYear: 365 };

    private static string WithDateFirst(string text, int? year)
    {
        if (TimeBeforeDate().Match(text) is not { Success: true } match)
        {
            return text;
        }

        var date = match.Groups["date"].Value;
        var lacksYear = char.IsAsciiLetter(date[0]) && date.Count(char.IsAsciiDigit) <= 2;
        return $"{date}{(lacksYear && year is not null ? $", {year}" : "")} {match.Groups["time"]}";
    }

    private static double? SpelledMinutes(string text)
    {
        static double NumberOf(string digits) => double.Parse(digits, CultureInfo.InvariantCulture);

        if (
            text.Length is 0 or > DateParser.LongestTime
            || Duration().Match(text.ToLowerInvariant()) is not { Success: true } match
        )
        {
            return null;
        }

        var units = match.Groups["unit"].Captures.Select(unit => RecordHeadings.MinutesInUnit(unit.Value)).ToList();
        var spelled = match.Groups["count"].Captures.Zip(units, (count, unit) => NumberOf(count.Value) * unit).Sum();
        var clock = match
            .Groups["clock"]
            .Captures.Select((part, place) => NumberOf(part.Value) * Math.Pow(60, 1 - place));
        return units.Contains(null) ? null : spelled + clock.Sum();
    }

    [GeneratedRegex(@"^(?i:unk(nown)?|ongoing|none|tbd|nan|nat|pending|-+|\?)$")]
    private static partial Regex Unknown();

    [GeneratedRegex(@"(?<=\d) *([AaPp])\.? ?[Mm]\b\.?")]
    private static partial Regex Meridiem();

    [GeneratedRegex(@"^[0-9]{1,2}((:[0-9]{2}){1,2}(\.[0-9]+)?( [AP]M)?| [AP]M)( ?[A-Z]{1,4}| ?[+-][0-9:]{2,5})?$")]
    private static partial Regex ClockTime();

    [GeneratedRegex(@"^(?<time>[0-9]{1,2}:[0-9]{2}(:[0-9]{2})?( [AaPp]M)?),? +(?<date>\S.*)$")]
    private static partial Regex TimeBeforeDate();

    [GeneratedRegex(@"^[0-9./-]{6,10}[ T](?<time>[0-9]{1,2}:[0-9]{2}.*)$")]
    private static partial Regex DateBeforeTime();

    [GeneratedRegex(
        @"^((?<count>[0-9]{1,9}(\.[0-9]+)?) ?(?<unit>[a-z]+)[., ]*)*"
            + @"((?<clock>[0-9]{1,9})(:(?<clock>[0-9]{2}(\.[0-9]+)?)){1,2})?$"
    )]
    private static partial Regex Duration();
}
