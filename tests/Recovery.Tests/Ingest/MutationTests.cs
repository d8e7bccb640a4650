using System.Text;
using Recovery.Ingest;

namespace Recovery.Tests;

/// <summary>Whatever happens to a file, reading it ends in a result or in an error for the user.</summary>
public sealed class MutationTests : IDisposable
{
    private const int Mutants = 600;

    private const string Pandapower = """
        {"_object": {"bus": {"_object": "{\"columns\":[\"name\",\"vn_kv\",\"geo\"],\"index\":[0,7],\"data\":[[\"a\",110,\"{\\\"coordinates\\\":[7.71,48.41]}\"],[null,20,null]]}"},
        "line": {"columns":["from_bus","to_bus","length_km"],"index":[3],"data":[[0,7,NaN]]}, "ext_grid": {"columns":["bus"],"index":[0],"data":[[0]]},
        "switch": {"columns":["bus","element","et","closed"],"index":[0],"data":[[7,3,"l",true]]}, "load": {"columns":["bus","p_mw"],"index":[0],"data":[[7,0.2]]}}}
        """;

    private static readonly string[] Scraps =
    [
        "\"",
        "=",
        ",",
        "\n",
        "[",
        "{",
        "}",
        "-",
        "1e999",
        "NaN",
        "null",
        "\0",
        "\\ud800",
        "|",
        "..",
        "99999999999",
        "é",
        "(",
        "~",
        "[]",
        "0",
    ];

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("feeder.dss")]
    [InlineData("village.geojson")]
    [InlineData("farm.xml")]
    [InlineData("two.m")]
    [InlineData("net.json")]
    [InlineData("links.csv")]
    [InlineData("grid.xml")]
    [InlineData("components.csv")]
    [InlineData("components.xlsx")]
    [InlineData("case.json")]
    [InlineData("events.csv")]
    public void Only_clean_errors_come_of_a_damaged_file(string name)
    {
        byte[] Sample(string from) => File.ReadAllBytes(Path.Combine(Needs.Root, "samples", from, name));
        void Import(params string[] others) => Imported.From([folder[name], .. others], new ImportOptions());

        folder.With("nodes/n.csv", "name,type,x,y,kw\nS,gate,1,2,\nA,load,3,4,5");
        var (original, read) = name switch
        {
            "feeder.dss" or "village.geojson" or "farm.xml" => (Sample("imports"), () => Import()),
            "two.m" => (Encoding.UTF8.GetBytes(EquipmentImportTests.TwoSources), () => Import()),
            "net.json" => (Encoding.UTF8.GetBytes(Pandapower), () => Import()),
            "links.csv" => ("id,from,to,status\n1,S,A,closed\n2,A,S,open"u8.ToArray(), () =>
                Import(folder["nodes/n.csv"])
            ),
            "grid.xml" => (Encoding.UTF8.GetBytes(DamageTests.Grid), () =>
                ShakeMap.Read(folder[name]).PgaGAt(Place.OnGlobe(50.5, 10.5))
            ),
            "events.csv" => (
                "time,type,component,customers\n14/03/2027 6:30 PM UTC+1,outage.reported,T,\"1,200\"\n4 Mar 2027,repair.completed,T,"u8.ToArray(),
                () => Payload.Read(File.ReadAllBytes(folder[name]), _ => null, new Origin("r", "1"))
            ),
            "components.xlsx" => (
                SavedFormsTests.Xlsx([
                    ["id", "source", "customers"],
                    ["S", true, 5],
                ]),
                () => CaseFiles.ReadFolder(folder.Path)
            ),
            _ => (Sample("feeder"), (Action)(() => CaseFiles.ReadFolder(folder.Path))),
        };
        File.WriteAllBytes(folder[name], original);
        read();

        for (var seed = 0; seed < Mutants; seed++)
        {
            var mutant = Mutate(original, new Random(seed));
            File.WriteAllBytes(folder[name], mutant);
            var error = Record.Exception(read);
            Assert.True(error is null or InvalidInputException, $"Seed {seed}: {error}");
        }
    }

    [Theory]
    [InlineData("2027-03-04T06:30:00.5+01:00")]
    [InlineData("14/03/2027 6:30 PM UTC+1")]
    [InlineData("Thu, 4 Mar 2027 06:30:00 PST")]
    [InlineData("46450.2708")]
    [InlineData("1804141800000")]
    [InlineData("-1.234,5e3")]
    [InlineData("1'234 567.8")]
    public void Any_text_is_a_time_and_a_number_or_is_none(string sample)
    {
        for (var seed = 0; seed < 5 * Mutants; seed++)
        {
            var text = Encoding.UTF8.GetString(Mutate(Encoding.UTF8.GetBytes(sample), new Random(seed)));
            var dates = new DateParser(null, [text]);

            var error = Record.Exception(() =>
            {
                dates.IsAmbiguous(text);
                dates.Parse(text);
                new NumberParser(seed % 2 == 0 ? "," : ";", null, [text]).Parse(text, isCount: seed % 3 == 0);
            });

            Assert.True(error is null, $"Seed {seed}, {text}: {error}");
        }
    }

    internal static byte[] Mutate(byte[] bytes, Random random)
    {
        for (var edits = random.Next(1, 4); edits > 0; edits--)
        {
            var at = random.Next(bytes.Length + 1);
            var end = Math.Min(bytes.Length, at + random.Next(12));
            bytes = random.Next(8) switch
            {
                0 => bytes[..at],
                1 => [.. bytes[..at], .. bytes[end..]],
                2 => [.. bytes[..end], .. bytes[at..]],
                3 => [.. bytes[..at], (byte)random.Next(256), .. bytes[Math.Min(at + 1, bytes.Length)..]],
                var kind =>
                [
                    .. bytes[..at],
                    .. Encoding.UTF8.GetBytes(Scraps[random.Next(Scraps.Length)]),
                    .. bytes[(kind < 6 ? at : end)..],
                ],
            };
        }

        return bytes;
    }
}
