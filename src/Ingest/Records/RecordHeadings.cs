using System.Text.RegularExpressions;

namespace Recovery.Ingest;

/// <summary>What a column of outage records can mean, as <c>--column</c> names it.</summary>
internal enum Meaning
{
    Id,
    Start,
    End,
    DurationMinutes,
    Customers,
    Time,
    Area,
    Lat,
    Lon,
}

/// <summary>The words by which utilities, regulators and outage maps head their columns.</summary>
internal static partial class RecordHeadings
{
    /// <summary>A heading of <see cref="Meaning.Time"/> from this rank on may be an outage's last update.</summary>
    public const int RankOfUpdates = 2;

    /// <summary>A heading of <see cref="Meaning.Id"/> from this rank on may be the id of something else.</summary>
    public const int RankOfAnyId = 3;

    /// <summary>A heading of <see cref="Meaning.Id"/> of this rank is the number that a GIS gives any row.</summary>
    public const int RankOfRowIds = 4;

    private const string Outage = "(outage|incident|event|ticket|job|order|case|interruption|fault)";
    private const string RowId = @"(object ?id|global ?id|[fog]id|row ?id)$";
    private const string Customers = @"(cust|consumer|client|meter|account|premise|household)";
    private const string Affected = @"(\bout\b|out$|\baff|affected|impact|interrupt|without|\boff\b|\blost\b)";
    private const string Forecast =
        @"estimat|^est\b|\best (time|rest|end|date)|\b(etr|etor|ert|eta)\b|expect|project|predict|forecast|schedul";
    private const string Clock = @"(date ?(and )?time|time ?stamp|date|time|ts|hour|day|period)";

    /// <summary>For each meaning what rules a heading out, and then its patterns, the surest first.</summary>
    private static readonly Dictionary<Meaning, (string Never, string[] Patterns)> Words = new()
    {
        [Meaning.Customers] = (
            @"served|tracked|percent|pct|ratio\b|\brate\b|hour|\bhrs?\b|minute|\bmins?\b|\bcm[il]\b|duration|time|date"
                + @"|critical|priority|medical|type|class|name|\bid\b|\bs\b|call|area|\bmw\b|mask",
            [
                $"^(?!.*restored)({Customers}.*{Affected}|{Affected}.*{Customers})",
                "^((num|number|total) )?(out|affected|impacted|sum)$",
                $@"^(\w+ )?((num|number|no|nb) )?(of )?(?<!total ){Customers}\w*( count| qty| a| a val)?$|^ci$",
                Affected,
                "^(outages?|outage count)$",
                Customers,
                "^(count|value)$",
            ]
        ),
        [Meaning.Start] = (
            $@"{Forecast}|restor|\bend|updat|crew|arriv|dispatch|run start",
            [
                "start|beg[aiu]n|onset",
                @"\b(out|off|from|lost|down|since)\b|^off|off$|interrupt|occur|fail|trip|fault",
                "report|creat|open|first|incident|outage|event",
                $"^{Clock}( utc| local)?$",
            ]
        ),
        [Meaning.End] = (
            $@"{Forecast}|start|beg[aiu]n|report|creat|occur|updat|crew|arriv|dispatch|first|{Customers}",
            [
                @"restor|\bend|end$|finish|stop",
                @"resol|clos|clear|complet|energi|return|last seen|\b(in|on|to|until|back|up)$|^on",
            ]
        ),
        [Meaning.DurationMinutes] = (
            $@"{Forecast}|{Customers}|\bcm[il]\b|avg|average|categor|saidi|caidi",
            ["duration|^dur\\b", @"elapsed|length|^(outage |total )?(minutes|mins|hours|hrs|days)( out| off)?$"]
        ),
        [Meaning.Time] = (
            $@"{Forecast}|(?<!run )start|beg[aiu]n|restor|\bend|\b(off|on|out)\b|crew",
            [
                "snapshot|scrape|run start|as of|observ|fetch|captur|poll|record|retriev|collect",
                $"^(utc |local )?{Clock}( utc| local)?$",
                "updat|generat|modif|time|date|^key$",
            ]
        ),
        [Meaning.Id] = (
            "(county|parish|municipal|town|city|area|region|district|division|zone|zip|fips|geo|state|province"
                + "|feeder|circuit|substation|utility|company|crew|cause|status|type|storm|snapshot|scrape|parent"
                + @")\w* ?id$|(grid|paid|valid|void|liquid|rapid|hybrid|\bmid)$",
            [
                $@"^{Outage} ?(id|no|nr|num|number|ref\w*|key)$",
                "^(id|outage|incident|ticket|ref|reference|key)$",
                $@"{Outage} ?(id|identifier|number)$",
                $"^(?!.*{RowId}).*(id|identifier)$",
                RowId,
            ]
        ),
        [Meaning.Area] = (
            $@"{Customers}|\bnerc\b",
            [
                @"county(?! (id|code|fips))|parish",
                @"municipal|town|city|community|suburb|borough",
                @"area|region|district|division|\bzip|post ?code|location|place",
                "fips|county|feeder|circuit|substation|state|province|^name$|utility",
            ]
        ),
        [Meaning.Lat] = ("^$", [@"\blat(itude)?\b", @"^(geometry )?y$"]),
        [Meaning.Lon] = ("^$", [@"\b(lon|lng|long|longitude)\b", @"^(geometry )?x$"]),
    };

    private static readonly Dictionary<Meaning, (Regex Never, Regex[] Patterns)> Tests = Words.ToDictionary(
        meaning => meaning.Key,
        meaning => (new Regex(meaning.Value.Never), Array.ConvertAll(meaning.Value.Patterns, each => new Regex(each)))
    );

    /// <summary>Zero for the surest; null if the heading does not have that meaning.</summary>
    public static int? Rank(string heading, Meaning meaning)
    {
        // Some of the patterns take time with the square of its length.
        if (heading.Length > Domain.TextLimits.Label)
        {
            return null;
        }

        var words = WordsOf(heading);
        var (never, patterns) = Tests[meaning];
        var rank = Array.FindIndex(patterns, pattern => pattern.IsMatch(words));
        return rank < 0 || never.IsMatch(words) ? null : rank;
    }

    /// <summary>Does it speak of customers, or of those who are out? A bare count or value does not.</summary>
    public static bool NamesCustomers(string heading) =>
        Rank(heading, Meaning.Customers) is { } rank && rank < Tests[Meaning.Customers].Patterns.Length - 1;

    /// <summary>Does it say that its number is of those who are out?</summary>
    public static bool SaysOut(string heading) => Rank(heading, Meaning.Customers) is 0 or 1 or 3;

    /// <summary>Is it the time of the last change, which stays the same however often a row is saved?</summary>
    public static bool IsLastUpdate(string heading) =>
        WordsOf(heading) is var words
        && (words.Contains("updat", StringComparison.Ordinal) || words.Contains("modif", StringComparison.Ordinal));

    /// <summary>
    /// In lower case, with one space between them: <c>estCustAffected</c> is <c>est cust affected</c>.
    /// </summary>
    public static string WordsOf(string heading) =>
        WordBreak().Replace(heading.Replace("%", " percent ", StringComparison.Ordinal), " ").Trim().ToLowerInvariant();

    /// <summary>The minutes in the unit that a heading or a cell names; null if it names none.</summary>
    public static double? MinutesInUnit(string words) =>
        words
            .Split(' ')
            .Select(word =>
                word switch
                {
                    "ms" or "milliseconds" => 1 / 60_000.0,
                    "s" or "sec" or "secs" or "second" or "seconds" => 1 / 60.0,
                    "m" or "min" or "mins" or "minute" or "minutes" => 1,
                    "h" or "hr" or "hrs" or "hour" or "hours" => 60,
                    "d" or "day" or "days" => 1440,
                    _ => (double?)null,
                }
            )
            .FirstOrDefault(minutes => minutes is not null);

    [GeneratedRegex(@"[^\p{L}\p{N}]+|(?<=\p{Ll})(?=\p{Lu})")]
    private static partial Regex WordBreak();
}
