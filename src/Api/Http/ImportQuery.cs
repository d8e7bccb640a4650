using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Recovery.Domain;
using Recovery.Ingest;

namespace Recovery.Api;

/// <summary>The command line's options for reading files, as in <c>?date-order=dmy</c>.</summary>
internal static class ImportQuery
{
    /// <exception cref="InvalidInputException">With every bad option.</exception>
    public static Spelling SpellingOf(HttpRequest request)
    {
        var faults = new Faults();
        var query = RowOf(request, faults);
        var wording = new OptionWording(query.Flag("board") == true ? OptionStyle.Form : OptionStyle.Query);
        var spelling = new Spelling
        {
            Wording = wording,
            CodePage = query.Text("encoding") is { } name ? Spelling.CodePageNamed(name, wording) : null,
            DecimalMark = query.Keyword<DecimalMark>("decimal-mark"),
            DateOrder = query.Keyword<DateOrder>("date-order"),
        };
        faults.ThrowIfAny();
        return spelling;
    }

    /// <inheritdoc cref="SpellingOf"/>
    public static ImportOptions OptionsOf(HttpRequest request)
    {
        string[] Repeated(string name) => [.. request.Query[name].OfType<string>().Where(value => value.Length > 0)];

        var faults = new Faults();
        var query = RowOf(request, faults);
        var spelling = SpellingOf(request);
        var columns = new Dictionary<string, string>();
        foreach (var choice in Repeated("column"))
        {
            if (choice.Split('=', 2, StringSplitOptions.TrimEntries) is not [var meaning, var heading])
            {
                throw new InvalidInputException(
                    $"{Words.Quote(choice)} names no column. "
                        + $"Write it as in {spelling.Wording.Columns("customers=Meters")}."
                );
            }

            columns[meaning] = heading;
        }

        var options = new ImportOptions
        {
            Sources = Repeated("source"),
            Layers = Repeated("layer"),
            Columns = columns,
            Unit = query.Keyword<CoordinateUnit>("coordinate-unit"),
            SnapMetres = query.Number("snap-metres", 0, 1000) ?? 1,
            Centre = CentreIn(query),
            WeighByKw = query.Flag("weigh-by-kw") ?? false,
            RemoteSwitches = query.Flag("remote-switches") ?? false,
            DevicesByType = query.Flag("devices-by-type") ?? false,
            Spelling = spelling,
        };
        faults.ThrowIfAny();
        return options;
    }

    private static Place? CentreIn(Row query)
    {
        if (query.Text("centre")?.Split(',') is not { } halves)
        {
            return null;
        }

        var values = new NamedValues("centre", [("lat", halves[0]), ("lon", halves[^1])], query.Faults);
        return halves.Length == 2 ? Place.Read(values) : query.Bad<Place>("centre", "is no place. Write LAT,LON.");
    }

    private static JsonRow RowOf(HttpRequest request, Faults faults)
    {
        var where = request.Query["board"] == "true" ? "The form" : "The query";
        var values = request.Query.ToDictionary(entry => entry.Key, entry => entry.Value.ToString());
        return new JsonRow(JsonSerializer.SerializeToElement(values), where, faults);
    }
}
