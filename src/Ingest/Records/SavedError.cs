using System.Text.RegularExpressions;

namespace Recovery.Ingest;

/// <summary>Tells a server's answer that failed from one that lists no outage.</summary>
internal static partial class SavedError
{
    /// <param name="member">The name of a value that stands around the records.</param>
    public static bool IsShownBy(string member, string text)
    {
        var name = RecordHeadings.WordsOf(member);
        var value = text.Trim().ToLowerInvariant();
        return (ErrorName().IsMatch(name) && !NoError().IsMatch(value))
            || (SuccessName().IsMatch(name) && value == "false")
            || (StatusName().IsMatch(name) && Failure().IsMatch(value));
    }

    [GeneratedRegex(@"(^| )(err|errors?|exception)( ?(message|msg|code|text|description))?$")]
    private static partial Regex ErrorName();

    [GeneratedRegex("^(|0|200|false|no|none|null|ok|success|no errors?)$")]
    private static partial Regex NoError();

    [GeneratedRegex("(^| )(success|successful|succeeded|ok)$")]
    private static partial Regex SuccessName();

    [GeneratedRegex("^(http |meta |response )?(status|result|code|status ?code|message)$")]
    private static partial Regex StatusName();

    [GeneratedRegex(@"^[45][0-9]{2}$|(?<!no )\b(error|fail|failed|failure|time ?out|timed out|unavailable)\b")]
    private static partial Regex Failure();
}
