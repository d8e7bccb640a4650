using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>
/// Excel files, with each cell as a clean CSV file would spell it. Formulas give their last value and are not run.
/// </summary>
internal static class Workbook
{
    private const long MaxUnpackedBytes = 1L << 30;
    private const long MaxCells = 50_000_000;

    static Workbook() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public static bool Is(ReadOnlySpan<byte> bytes) => bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <exception cref="InvalidInputException">The file is no workbook, is damaged or is too large.</exception>
    public static List<Sheet> Read(string name, byte[] bytes)
    {
        try
        {
            using var reader = ExcelReaderFactory.CreateReader(
                new MemoryStream(bytes[0] == 0x50 ? WithErrorsAsText(name, bytes) : bytes)
            );
            var sheets = new List<Sheet>();
            do
            {
                var sheet = reader.ResultsCount > 1 ? $"{name}, sheet {Words.Quote(reader.Name)}" : name;
                if (reader.VisibleState == "visible")
                {
                    sheets.Add(new Sheet(sheet, "", RecordsOf(sheet, reader)));
                }
            } while (reader.NextResult());
            return sheets;
        }
        // The library tells of a damaged file with exceptions of every kind.
        catch (Exception error) when (error is not InvalidInputException)
        {
            throw new InvalidInputException(
                name,
                $"This is not a workbook that can be read ({error.Message.TrimEnd('.')}). "
                    + "Save it as .xlsx or CSV, with no password."
            );
        }
    }

    /// <summary>The library reads #DIV/0! as an empty cell, which would pass for a default.</summary>
    private static byte[] WithErrorsAsText(string name, byte[] bytes)
    {
        using var archive = new ZipArchive(new MemoryStream(bytes));
        if (archive.Entries.Sum(entry => (double)entry.Length) > MaxUnpackedBytes)
        {
            throw new InvalidInputException(
                name,
                $"The workbook unpacks to more than {MaxUnpackedBytes >> 20} MB. Save it as CSV."
            );
        }

        using var changed = new MemoryStream();
        using (var copy = new ZipArchive(changed, ZipArchiveMode.Create))
        {
            foreach (var entry in archive.Entries)
            {
                var content = new byte[entry.Length];
                using var source = entry.Open();
                using var target = copy.CreateEntry(entry.FullName, CompressionLevel.NoCompression).Open();
                source.ReadExactly(content);
                var rest = content.AsSpan();
                while (
                    entry.FullName.Contains("worksheets/", StringComparison.Ordinal)
                    && rest.IndexOf(" t=\"e\""u8) is >= 0 and var at
                )
                {
                    target.Write([.. rest[..at], .. " t=\"str\""u8]);
                    rest = rest[(at + 6)..];
                }

                target.Write(rest);
            }
        }

        return changed.ToArray();
    }

    private static List<CsvRecord> RecordsOf(string name, IExcelDataReader reader)
    {
        var records = new List<CsvRecord>();
        var kept = 0L;
        for (var line = 1; reader.Read(); line++)
        {
            var width = reader.FieldCount;
            while (width > 0 && reader.IsDBNull(width - 1))
            {
                width--;
            }

            kept += Math.Max(width, reader.FieldCount / 16);
            if (kept > MaxCells)
            {
                throw new InvalidInputException(
                    name,
                    $"The sheet has more than {Words.Count(MaxCells, "cell")}. Save it as CSV."
                );
            }

            var columns = Enumerable.Range(0, width).ToList();
            var cells = columns.Select(column => TextOf(reader, column)).ToArray();
            if (!cells.All(string.IsNullOrWhiteSpace))
            {
                records.Add(
                    new CsvRecord(line, cells, false)
                    {
                        AreNumbers = [.. columns.Select(column => reader.GetValue(column) is double or int)],
                    }
                );
            }
        }

        return records;
    }

    private static string TextOf(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            null => "",
            string text => SpreadsheetText.Unguard(text.Trim()),
            // A format of zeros is how a sheet shows the id 007.
            double
            or int
                when reader.GetNumberFormatString(column) is ['0', '0', ..] and var format
                    && format.All(digit => digit == '0') => Convert
                .ToDouble(reader.GetValue(column), CultureInfo.InvariantCulture)
                .ToString(format, CultureInfo.InvariantCulture),
            // A time of day is stored as a moment of the calendar's first day.
            DateTime time => time.AddMilliseconds(time.Year <= 1904 ? 500 : 0.5)
                .ToString(time.Year <= 1904 ? "HH:mm:ss" : "yyyy-MM-dd'T'HH:mm:ss.FFF", CultureInfo.InvariantCulture),
            TimeSpan span => HoursAndMinutes(span + TimeSpan.FromSeconds(0.5)),
            var value => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
        };

    private static string HoursAndMinutes(TimeSpan span) =>
        string.Create(CultureInfo.InvariantCulture, $"{(int)span.TotalHours:00}:{span.Minutes:00}");
}
