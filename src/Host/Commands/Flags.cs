using System.CommandLine;
using System.Globalization;
using System.Numerics;
using Recovery.Domain;

namespace Recovery.Host;

/// <summary>Options whose errors name the value and the cure.</summary>
internal static class Flags
{
    public static Option<bool> Hidden() =>
        new("--hidden")
        {
            Description = "Do not tell the policy the damage: customers report, devices trip, and patrols find it",
        };

    public static Option<bool> Json() =>
        new("--json") { Description = "Print one JSON document, and nothing else, on standard output" };

    public static Option<string?> Text(string name, string valueName, string description) =>
        new(name) { Description = description, HelpName = valueName };

    public static Option<T?> Number<T>(string name, string description, T? least = null, T? most = null)
        where T : struct, INumber<T>, IMinMaxValue<T> =>
        new(name)
        {
            Description = description,
            HelpName = "N",
            CustomParser = result =>
            {
                var text = result.Tokens[^1].Value;
                if (
                    !T.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                    || !T.IsFinite(number)
                )
                {
                    result.AddError(
                        $"{name}: {Words.Quote(text)} is not a "
                            + $"{(typeof(T) == typeof(double) ? "" : "whole ")}number. Write digits only."
                    );
                }
                else if (number < (least ?? T.MinValue) || number > (most ?? T.MaxValue))
                {
                    result.AddError($"{name}: {text} is out of range. Use {least} to {most}.");
                }

                return number;
            },
        };

    public static Option<T?> Keyword<T>(string name, string description)
        where T : struct, Enum
    {
        var known = Enum.GetValues<T>().ToDictionary(Words.Keyword, StringComparer.OrdinalIgnoreCase);
        return new(name)
        {
            Description = description,
            HelpName = string.Join('|', known.Keys),
            CustomParser = result =>
            {
                var text = result.Tokens[^1].Value;
                if (!known.TryGetValue(text, out var value))
                {
                    result.AddError($"{name}: {Words.Quote(text)} is not known. {Words.Suggest(text, known.Keys)}");
                }

                return value;
            },
        };
    }

    /// <exception cref="InvalidInputException">The text is not a latitude and a longitude.</exception>
    public static Place PlaceIn(string option, string text) =>
        Split(text)
            .Select(part => double.TryParse(part, CultureInfo.InvariantCulture, out var degrees) ? degrees : double.NaN)
            .ToList()
            is [>= -90 and <= 90 and var lat, >= -180 and <= 180 and var lon]
            ? Place.OnGlobe(lat, lon)
            : throw new InvalidInputException(
                option,
                $"{Words.Quote(text)} is not a place. Write the latitude first, as in 37.04,-121.88"
            );

    /// <summary>The values of a list such as <c>ratio,random</c>.</summary>
    public static string[] Split(string? list) =>
        list?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    public static Option<string[]> Columns(string description) =>
        new("--column") { Description = $"{description}. May be repeated", HelpName = "MEANING=HEADING" };

    /// <summary>The heading that a <see cref="Columns"/> option gives for each meaning.</summary>
    public static Dictionary<string, string> HeadingsBy(this ParseResult args, Option<string[]> columns)
    {
        var headings = new Dictionary<string, string>();
        foreach (var choice in args.GetValue(columns) ?? [])
        {
            if (choice.Split('=', 2, StringSplitOptions.TrimEntries) is not [var meaning, var heading])
            {
                throw new InvalidInputException(
                    columns.Name,
                    $"{Words.Quote(choice)} has no '='. Write it as in customers=Meters."
                );
            }

            headings[meaning.ToLowerInvariant()] = heading;
        }

        return headings;
    }

    /// <summary>Was the option given, and not left to its default?</summary>
    public static bool Has(this ParseResult args, Option option) => args.GetResult(option) is { Implicit: false };

    public static void AddAll(this Command command, params IEnumerable<Option> options)
    {
        foreach (var option in options)
        {
            command.Options.Add(option);
        }
    }
}
