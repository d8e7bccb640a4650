using System.Text.RegularExpressions;

namespace Recovery.Planner;

/// <summary>
/// The two ways in which libpq, and so psql and most hosted databases, write a connection. <see cref="Uri"/> cannot
/// read the URL, which may have several hosts or none.
/// </summary>
internal static partial class LibpqSyntax
{
    /// <summary>The parameters by libpq's names; null if the text is in neither form.</summary>
    /// <exception cref="FormatException">It begins as a URL and is none.</exception>
    public static Dictionary<string, string>? Read(string text)
    {
        if (Url().Match(text) is { Success: true } url)
        {
            return ReadUrl(url);
        }

        // Npgsql's own form parts its settings with semicolons.
        return Pairs().Match(text) is { Success: true } pairs && pairs.Groups["key"].Captures.Count > 1
            ? ReadPairs(pairs)
            : null;
    }

    private static Dictionary<string, string> ReadUrl(Match url)
    {
        var hosts = url.Groups["hosts"].Value.Split(',').Select(host => HostAndPort().Match(host)).ToList();
        if (hosts.Exists(host => !host.Success))
        {
            throw new FormatException();
        }

        var parameters = new Dictionary<string, string>
        {
            ["user"] = url.Groups["user"].Value,
            ["password"] = url.Groups["password"].Value,
            ["host"] = string.Join(',', hosts.Select(host => host.Groups["host"].Value)),
            ["port"] = string.Join(',', hosts.Select(host => host.Groups["port"].Value)),
            ["dbname"] = url.Groups["dbname"].Value,
        };
        foreach (var pair in url.Groups["query"].Value.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            if (pair.Split('=', 2) is not [var key, var value])
            {
                throw new FormatException();
            }

            parameters[Uri.UnescapeDataString(key.Replace('+', ' '))] = value;
        }

        return parameters.ToDictionary(
            parameter => parameter.Key,
            parameter => Uri.UnescapeDataString(parameter.Value)
        );
    }

    private static Dictionary<string, string> ReadPairs(Match pairs)
    {
        var parameters = new Dictionary<string, string>();
        foreach (var (key, value) in pairs.Groups["key"].Captures.Zip(pairs.Groups["value"].Captures))
        {
            parameters[key.Value] = Escape().Replace(value.Value, "$1");
        }

        return parameters;
    }

    [GeneratedRegex(
        @"^postgres\w*://((?<user>[^:@/]*)(:(?<password>[^@/]*))?@)?"
            + @"(?<hosts>[^/?]*)(/(?<dbname>[^?]*))?(\?(?<query>.*))?$"
    )]
    private static partial Regex Url();

    [GeneratedRegex(@"^(\[(?<host>[^\]]*)\]|(?<host>[^:@]*))(:(?<port>\d*))?$")]
    private static partial Regex HostAndPort();

    [GeneratedRegex(@"^\s*((?<key>[a-z_]+)\s*=\s*('(?<value>(\\.|[^'\\])*)'|(?<value>(\\.|[^\s;'\\])+))(\s+|$))+$")]
    private static partial Regex Pairs();

    [GeneratedRegex(@"\\(.)")]
    private static partial Regex Escape();
}
