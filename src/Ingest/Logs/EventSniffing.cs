using System.Text;
using System.Text.RegularExpressions;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Tells a log of events from a utility's outage records.</summary>
internal static partial class EventSniffing
{
    public const int BytesLookedAt = 1 << 18;

    private const int RowsLookedAt = 200;

    /// <summary>
    /// Outage records may have a column of types too, so the names of events decide. A file with a <c>type</c> and a
    /// <c>component</c> is meant as events even if its types are wrong, and an empty one is an empty log.
    /// </summary>
    /// <exception cref="InvalidInputException">It holds events, and the user has named columns of records.</exception>
    public static bool HoldsEvents(string name, byte[] bytes, LogOptions options)
    {
        var head = HeadOf(name, bytes);
        var namesEvents =
            EventTypes.Incoming.Any(type => head.Contains(type, StringComparison.Ordinal))
            || bytes.AsSpan().IndexOf("outage.reported"u8) >= 0
            || bytes.AsSpan().IndexOf("damage.reported"u8) >= 0
            || bytes.AsSpan().IndexOf("recovery.opened"u8) >= 0;
        if (options.Columns.Count == 0)
        {
            return namesEvents || !head.Any(char.IsAsciiLetterOrDigit) || EventHeader().IsMatch(head);
        }

        if (namesEvents)
        {
            throw new InvalidInputException(
                "--column",
                "This is a log of events, and the option is for outage records. Leave it out."
            );
        }

        return false;
    }

    /// <summary>Only its ASCII counts, so the encoding need not be known.</summary>
    private static string HeadOf(string name, byte[] bytes)
    {
        if (Workbook.Is(bytes))
        {
            var rows = Workbook.Read(name, bytes).SelectMany(sheet => sheet.Records.Take(RowsLookedAt));
            return string.Join('\n', rows.Select(row => string.Join(',', row.Cells)));
        }

        var head = Encoding.Latin1.GetString(bytes, 0, Math.Min(bytes.Length, BytesLookedAt));
        return head.Replace("\0", "", StringComparison.Ordinal);
    }

    [GeneratedRegex(
        @"\A(?=.*(?<![\w ])type\b)(?=.*(?<![\w ])component\b)(?!.*(start|end|restor|duration))",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex EventHeader();
}
