using System.Globalization;
using System.Text;
using System.Text.Json;
using ClosedXML.Excel;
using Recovery.Ingest;

namespace Recovery.Tests;

/// <summary>The same case and the same log, as people and spreadsheets save them.</summary>
public sealed class SavedFormsTests : IDisposable
{
    private static readonly DateTime Noon = new(2027, 3, 14, 12, 30, 0);

    private static readonly Dictionary<string, object?[][]> Tables = new()
    {
        ["components"] =
        [
            ["id", "kind", "connects_to", "source", "customers", "lat", "lon"],
            ["007", "substation", null, true, null, 48.125, 7.5],
            ["Mühle", "load", "007", false, 12500, 48.25, 7.625],
        ],
        ["damage"] =
        [
            ["component", "state", "repair_hours", "urgent"],
            ["007", "minor", 1.125, true],
            ["Mühle", "complete", 2.5, false],
        ],
        ["crews"] =
        [
            ["id", "shift_start", "shift_hours"],
            ["Équipe", new TimeSpan(6, 30, 0), 10.5],
        ],
        ["log"] =
        [
            ["time", "type", "component", "customers"],
            [Noon, "outage.reported", "Mühle", 12500],
            [Noon.AddDays(-10), "repair.completed", "007", null],
        ],
    };

    private static readonly Dictionary<string, Func<object?[][], byte[]>> Forms = new()
    {
        ["byte-order mark"] = rows => [.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(Csv(rows))],
        ["UTF-16 with tabs"] = rows => [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Csv(rows, "\t"))],
        ["Windows-1252"] = rows => Spelling.CodePageNamed("1252").GetBytes(Csv(rows)),
        ["German"] = rows => Encoding.UTF8.GetBytes(Csv(rows, ";", "de-DE", "dd.MM.yyyy HH:mm")),
        ["French"] = rows => Encoding.UTF8.GetBytes(Csv(rows, ";", "fr-FR", "dd/MM/yyyy HH:mm:ss")),
        ["American"] = rows => Encoding.UTF8.GetBytes(Csv(rows, ",", "en-US", "M/d/yy h:mm tt")),
        ["copied from Markdown"] = rows => Encoding.UTF8.GetBytes($"```csv\n{Csv(rows)}\n```\n"),
        ["sep line"] = rows => Encoding.UTF8.GetBytes("sep=;\r\n" + Csv(rows, ";")),
        ["titles, gaps and a total"] = rows =>
            Encoding.UTF8.GetBytes(
                Csv([
                        ["Storm report"],
                        [],
                        rows[0],
                        [null, null],
                        .. rows[1..],
                        ["Total"],
                    ])
                    .Replace("Total", rows[0][0] is "time" ? ",Total" : "Total", StringComparison.Ordinal)
            ),
        ["loose words"] = rows =>
            Encoding.UTF8.GetBytes(
                Csv([
                        [.. rows[0].Select(name => $" {name} ".ToUpperInvariant().Replace('_', ' '))],
                        .. rows[1..],
                    ])
                    .Replace("True", "yes", StringComparison.Ordinal)
                    .Replace("False", "0", StringComparison.Ordinal)
                    .Replace("minor", "Slight ", StringComparison.Ordinal)
            ),
        ["xlsx"] = Xlsx,
    };

    private readonly Folder folder = new();

    public static TheoryData<string> FormNames => [.. Forms.Keys];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(FormNames))]
    public void A_case_and_a_log_read_the_same(string form)
    {
        static byte[] Clean(object?[][] rows) => Encoding.UTF8.GetBytes(Csv(rows));

        Assert.Equal(CaseIn(Clean, "csv"), CaseIn(Forms[form], form == "xlsx" ? "xlsx" : "csv"));
        Assert.Equal(LogIn(Clean(Tables["log"])), LogIn(Forms[form](Tables["log"])));
        Assert.Contains("\"customers\":12500", CaseIn(Clean, "csv"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("2027/03/04 06:30", "2027-03-04T06:30:00")]
    [InlineData("4 Mar 2027 06:30 UTC", "2027-03-04T06:30:00Z")]
    [InlineData("March 4th, 2027 at 6:30 pm PST", "2027-03-05T02:30:00Z")]
    [InlineData("Thu, 04 Mar 2027 06:30:00 +0100", "2027-03-04T05:30:00Z")]
    [InlineData("04-Mar-27 6:30", "2027-03-04T06:30:00")]
    [InlineData("4.3.2027", "2027-03-04T00:00:00")]
    [InlineData("20270304T063000Z", "2027-03-04T06:30:00Z")]
    [InlineData("1804141800", "2027-03-04T06:30:00Z")]
    [InlineData("46450.25", "2027-03-04T06:00:00")]
    [InlineData("03/03/2027 06:30", "2027-03-03T06:30:00")]
    [InlineData("03/04/2027 06:30", "--date-order")]
    [InlineData("06:30", "is not a time")]
    [InlineData("4 March 06:30", "is not a time")]
    [InlineData("2027-03-04 06:30 IST", "is not a time")]
    public void A_date_is_read_or_refused(string written, string expected)
    {
        var arrival = Payload.Read(
            Encoding.UTF8.GetBytes($"type,time\nrecovery.closed,\"{written}\""),
            _ => null,
            new Origin("r", "1")
        )[0];

        Assert.True(
            arrival.Report?.Time.ToString() == expected
                || arrival.Refusal?.Cause.Contains(expected, StringComparison.Ordinal) == true,
            arrival.ToString()
        );
    }

    [Fact]
    public async Task What_is_in_doubt_names_the_option_that_settles_it()
    {
        await File.WriteAllBytesAsync(
            folder["components.csv"],
            Spelling.CodePageNamed("windows-1251").GetBytes("id,source,customers\nСевер,1,5"),
            Cancel
        );
        await File.WriteAllBytesAsync(
            folder["damage.csv"],
            Spelling.CodePageNamed("cp1251").GetBytes("component,state,repair_hours\nСевер,minor,\"1,250\""),
            Cancel
        );

        Assert.Contains("--encoding", (await Cli.RunAsync("plan", folder.Path)).Errors, StringComparison.Ordinal);
        Assert.Contains(
            "--decimal-mark",
            (await Cli.RunAsync("plan", folder.Path, "--encoding", "1251")).Errors,
            StringComparison.Ordinal
        );
        var read = CaseFiles.ReadFolder(
            folder.Path,
            new Spelling { CodePage = Spelling.CodePageNamed("1251"), DecimalMark = DecimalMark.Comma },
            true
        );
        Assert.Equal(new Damage(new("Север"), DamageState.Minor, 1.25), read.Case.Damage[0]);
    }

    [Fact]
    public void All_faults_of_a_case_come_together_with_file_and_line()
    {
        folder
            .With("case.json", "\n{\n\"sigma\": 1,\n\"treshold\": 0.5}")
            .With("crews.csv", "nothing")
            .With("components.csv", "id,connects_to,customers,lat,lon\nA,X,-1,-121.5,37\nA,,inf,,");

        var message = Assert.Throws<InvalidInputException>(() => CaseFiles.ReadFolder(folder.Path)).Message;

        Assert.All(
            [
                "case.json, line 4: 'treshold' is not a setting. Did you mean 'threshold'?",
                "crews.csv, line 1",
                "line 2: connects_to 'X'",
                "line 2: customers '-1'",
                "look swapped",
                "line 3: customers 'inf'",
                "line 3: id 'A' already",
                "No component is a source",
            ],
            part => Assert.Contains(part, message, StringComparison.Ordinal)
        );
    }

    [Fact]
    public void An_error_in_a_workbooks_cell_is_not_an_empty_cell()
    {
        File.WriteAllBytes(
            folder["components.xlsx"],
            Xlsx([
                ["id", "source", "customers"],
                ["S", true, XLError.DivisionByZero],
            ])
        );

        Assert.Contains(
            "'#DIV/0!' is not a number",
            Assert.Throws<InvalidInputException>(() => CaseFiles.ReadFolder(folder.Path)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Written_text_is_no_formula_and_reads_back_unchanged()
    {
        string[] ids =
        [
            "=1+1",
            "+A",
            "-B",
            "@C",
            "'=D",
            "'E",
            "007",
            "1E5",
            "1-2",
            "a;=b",
            "say \"hi\", Mühle",
            "=\"x\"",
            "12",
        ];
        using (var file = File.Create(folder["components.csv"]))
        {
            CaseWriter.WriteComponents(
                file,
                new Network(
                    ids.Select(id => new Component(new(id)) { IsSource = true, ConnectsTo = [new(id), new("12")] })
                )
            );
        }

        Assert.Equal(
            ids.Order(StringComparer.Ordinal),
            CaseFiles
                .ReadFolder(folder.Path)
                .Case.Network.Components.Select(part => part.Id.Value)
                .Order(StringComparer.Ordinal)
        );
        Assert.DoesNotMatch("(?m)^\"?([+@-]|=(?!\"\"[0-9E-]+\"\"))", File.ReadAllText(folder["components.csv"]));
    }

    internal static byte[] Xlsx(object?[][] rows)
    {
        using var book = new XLWorkbook();
        using var bytes = new MemoryStream();
        book.AddWorksheet("Notes").Cell(1, 1).Value = "Exported for the storm";
        var sheet = book.AddWorksheet("Data");
        foreach (
            var (line, column, value) in rows.SelectMany(
                (row, line) => row.Select((value, column) => (line, column, value))
            )
        )
        {
            sheet.Cell(line + 3, column + 1).Value = value is "007"
                ? 7
                : XLCellValue.FromObject(value, CultureInfo.InvariantCulture);
            if (value is "007")
            {
                sheet.Cell(line + 3, column + 1).Style.NumberFormat.Format = "000";
            }
        }

        book.SaveAs(bytes);
        return bytes.ToArray();
    }

    private static string Csv(object?[][] rows, string separator = ",", string culture = "", string date = "s") =>
        string.Join(
            "\r\n",
            rows.Select(row =>
                string.Join(
                    separator,
                    row.Select(cell =>
                        cell switch
                        {
                            DateTime time => time.ToString(date, CultureInfo.InvariantCulture),
                            int count when culture != "" => $"\"{count.ToString("N0", new CultureInfo(culture))}\"",
                            _ => Convert.ToString(cell, new CultureInfo(culture)),
                        }
                    )
                )
            )
        );

    private static string CaseIn(Func<object?[][], byte[]> save, string extension) =>
        JsonSerializer.Serialize(
            CaseFiles
                .Read(
                    "",
                    [
                        .. Tables
                            .Where(table => table.Key != "log")
                            .Select(table => ($"{table.Key}.{extension}", (Func<byte[]>)(() => save(table.Value)))),
                    ]
                )
                .Case,
            Domain.Json.Options
        );

    private static List<Report> LogIn(byte[] bytes) =>
        [
            .. Payload
                .Read(bytes, _ => null, new Origin("r", "1"))
                .Select(arrival => arrival.Report ?? throw new InvalidDataException(arrival.Refusal!.Cause))
                // A guess at the code page, or a row of totals, is told in a warning.
                .Select(report => report with { Warning = null }),
        ];
}
