using System.Text.RegularExpressions;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>When a saved outage map was taken. A file's own date is no guide, since copying changes it.</summary>
internal static partial class FileTime
{
    private static readonly DateParser Dates = new(null, []);

    /// <summary>By its name, or else by what stands around its records; null if neither says.</summary>
    /// <param name="heading">The member that the user has named; null to look for one.</param>
    public static WrittenTime? Of(RecordFile file, string? heading)
    {
        var named = DateInName().Match(file.Source.InnerPath);
        var byName = named.Success
            ? Dates.Parse(TextOf(named))
            : Dates.Parse(UnixTime().Match(file.Source.InnerPath).Value);
        if (heading is not null)
        {
            return InWrapper(file, heading);
        }

        return (HasTimeInName(file) ? byName : null) ?? InWrapper(file, null) ?? byName;
    }

    /// <summary>Is it timed by what the map says, which stays the same until the map changes?</summary>
    public static bool IsMapsOwn(RecordFile file) => !HasTimeInName(file) && InWrapper(file, null) is not null;

    public static bool HasDateInName(RecordFile file) => DateInName().IsMatch(file.Source.InnerPath);

    public static bool HasTimeInName(RecordFile file) =>
        DateInName().Match(file.Source.InnerPath).Groups["hour"].Success || UnixTime().IsMatch(file.Source.InnerPath);

    private static string TextOf(Match named)
    {
        string Part(string name) => named.Groups[name].Success ? named.Groups[name].Value : "00";
        return $"{Part("year")}-{Part("month")}-{Part("day")} {Part("hour")}:{Part("minute")}:{Part("second")}"
            + (named.Groups["half"].Success ? $" {named.Groups["half"]}" : "")
            + named.Groups["zone"].Value;
    }

    private static WrittenTime? InWrapper(RecordFile file, string? heading) =>
        (
            from member in file.Json?.Wrapper ?? []
            let rank = heading is null ? RecordHeadings.Rank(member.Key, Meaning.Time)
            : member.Key == heading ? 0
            : null
            where rank is not null
            orderby rank
            select Dates.Parse(JsonRecords.TextOf(member.Value))
        ).FirstOrDefault(time => time is not null);

    [GeneratedRegex(
        @"(?<![0-9])(?<year>(19|20)[0-9]{2})[-_./\\]?(?<month>[0-9]{2})[-_./\\]?(?<day>[0-9]{2})"
            + @"([-_ T./\\]{0,3}(?<hour>[0-9]{2})"
            + @"([-_:.h]?(?<minute>[0-9]{2})([-_:.m]?(?<second>[0-9]{2})(\.[0-9]+)?)?)?"
            + @"([-_ ]?(?<half>[AaPp][Mm]))?(?<zone>Z|[+-][0-9]{2}:?[0-9]{2})?)?(?![0-9])"
    )]
    private static partial Regex DateInName();

    [GeneratedRegex(@"(?<![0-9])1[0-9]{9}([0-9]{3})?(?![0-9])")]
    private static partial Regex UnixTime();
}
