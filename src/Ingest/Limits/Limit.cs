using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>
/// The most of something that input may have. Readers count while they read, so that a small file which unpacks
/// greatly is refused early. A limit on what is kept follows the memory that the process has.
/// </summary>
/// <param name="ceiling">It holds with any memory.</param>
/// <param name="name">What is counted, as messages and the manual call it.</param>
/// <param name="cure">A sentence without its full stop.</param>
/// <param name="cost">The bytes that each one takes at least, with all that is made from it. Zero if none.</param>
internal sealed class Limit(long ceiling, string name, string cure, int cost = 0)
{
    private const long Mb = 1 << 20;

    /// <summary>Real tables and maps pack to a tenth or a thirtieth. Deflate can reach a thousandth.</summary>
    private const int MostPacking = 200;

    public static Limit FileBytes { get; } = new(512 * Mb, "MB in one file", "Split it", cost: 4);

    public static Limit ZipBytes { get; } = new(512 * Mb, "MB unpacked from a zip", "Unpack it", cost: 4);

    public static Limit ZipEntries { get; } = new(2_000_000, "entries in a zip", "Unpack it", cost: 4096);

    public static Limit NetworkFiles { get; } = new(2000, "files in a network's zip", "Unpack it");

    public static Limit WorkbookBytes { get; } =
        new(1024 * Mb, "MB unpacked from a workbook", "Save it as CSV", cost: 4);

    public static Limit WorkbookCells { get; } =
        new(50_000_000, "cells in a workbook", "Save it as CSV", cost: 128);

    public static Limit WorkbookElements { get; } =
        new(200_000_000, "XML elements in a workbook", "Save it as CSV", cost: 64);

    public static Limit Lines { get; } = new(100_000_000, "lines", "Split it", cost: 128);

    /// <summary>Each may begin a cell, and the parser's list of those doubles as it grows, in one piece.</summary>
    public static Limit LineLength { get; } =
        new(512 * Mb, "characters in one line or row", "Check its line ends and quotes", cost: 512);

    /// <summary>One line of an export holds the whole case.</summary>
    public static Limit EntryLength { get; } = new(512 * Mb, "characters in one event", "Split it", cost: 8);

    /// <summary>Each costs an exception, which takes many times longer than a row that can be read.</summary>
    public static Limit BrokenRows { get; } = new(100_000, "rows that cannot be read", "Correct them");

    public static Limit Columns { get; } = new(20_000, "columns", "Check the line ends");

    /// <summary>Of a table whose rows become components, jobs or crews.</summary>
    public static Limit Rows { get; } = new(10_000_000, "rows in a table", "Split it", cost: 1024);

    /// <summary>Excel's own. A sheet may be formatted down to its last row, however little memory there is.</summary>
    public static Limit SheetRows { get; } = new(1 << 20, "rows in a sheet", "Save it as CSV");

    /// <summary>Of a log, or of a table of which only a few numbers are kept.</summary>
    public static Limit Records { get; } = new(50_000_000, "records", "Split it", cost: 256);

    public static Limit Snapshots { get; } = new(2_000_000_000, "rows of snapshots", "Split them", cost: 256);

    public static Limit Components { get; } = new(10_000_000, "components", "Split the network", cost: 1024);

    /// <summary>The service holds several copies of a case. A gigabyte served 300,000, and not 400,000.</summary>
    public static Limit ServedRows { get; } =
        new(10_000_000, "components, jobs and crews in a served case", "Split it into districts", cost: 3072);

    public static Limit Events { get; } = new(1_000_000, "events in one message", "Send them in parts", cost: 4096);

    /// <summary>Of JSON, or of the tables of a MATPOWER case.</summary>
    public static Limit Values { get; } = new(500_000_000, "values", "Split it", cost: 64);

    public static Limit JsonObjects { get; } = new(50_000_000, "JSON objects", "Split it", cost: 512);

    public static Limit JsonLists { get; } = new(100_000, "different lists in JSON", "Save the records as CSV");

    public static Limit XmlDepth { get; } = new(32, "levels of XML elements", "Export it again");

    public static Limit XmlToken { get; } = new(4_000_000, "characters in one XML tag or text", "Export it again");

    public static Limit XmlAttributes { get; } = new(1000, "attributes in one XML tag", "Export it again");

    public static Limit XmlNames { get; } = new(100_000, "different XML names", "Export it again");

    public static Limit CimObjects { get; } = new(10_000_000, "CIM objects", "Split the model", cost: 256);

    public static Limit CimProperties { get; } = new(1_000_000, "properties of one CIM object", "Export it again");

    public static Limit GisFeatures { get; } = new(5_000_000, "features in a layer", "Split it", cost: 1024);

    public static Limit GisProperties { get; } = new(2000, "properties in a layer", "Leave some out");

    public static Limit GisPoints { get; } = new(200_000_000, "points in a layer", "Simplify it", cost: 128);

    public static Limit GisDepth { get; } = new(16, "levels in one shape", "Export it again");

    public static Limit GisLayers { get; } = new(1000, "layers", "Export those of the network");

    /// <summary>Joining by geometry compares shapes whose boxes meet. In a real network each meets a few.</summary>
    public static Limit GisOverlaps { get; } =
        new(200_000_000, "pairs of crowded shapes", "Check for copies, or snap within fewer metres", cost: 128);

    public static Limit ScriptFiles { get; } = new(20_000, "files read by a script", "Split the model");

    public static Limit ScriptBytes { get; } = new(512 * Mb, "MB read by a script", "Split the model", cost: 4);

    /// <summary>One line of a script can edit every object or cell, and so take the time of a whole file.</summary>
    public static Limit ScriptSteps { get; } =
        new(20_000_000, "steps of a script", "Save the model whole, and import that", cost: 128);

    public static Limit GridNodes { get; } = new(25_000_000, "nodes in a grid", "Crop it", cost: 64);

    /// <summary>Of nodes of any kind within the area, and of those named by the roads of the whole file.</summary>
    public static Limit MapNodes { get; } = new(50_000_000, "nodes in a map", "Take a smaller extract", cost: 64);

    public static Limit MapRoads { get; } = new(25_000_000, "roads in a map", "Take a smaller extract", cost: 512);

    /// <summary>The tables from which drives are worked out. They are made for the first plan.</summary>
    public static Limit RoadDistances { get; } =
        new(400_000_000, "distances between junctions", "Cut the roads to a smaller area", cost: 8);

    public long Most { get; } = MostWith(MemoryGuard.Bytes, ceiling, cost);

    public string Name => name;

    /// <summary>For packed data that is read as a stream, and so costs time but no memory.</summary>
    public static Limit Unpacked(long packedBytes, long least = 64 * Mb) =>
        new(Math.Max(least, MostPacking * packedBytes), "MB unpacked from a file of its size", "Unpack it");

    /// <summary>Also looks after the memory: see <see cref="MemoryGuard"/>.</summary>
    /// <exception cref="InvalidInputException">The count is over the limit.</exception>
    public void Check(long count, string where)
    {
        if (count > Most)
        {
            throw Exceeded(where);
        }

        MemoryGuard.Check();
    }

    public InvalidInputException Exceeded(string where) =>
        new(
            where,
            $"It has more than {InWords(MemoryGuard.Bytes)} {name}, which is the limit"
                + (Most < ceiling ? $" with {MemoryGuard.InWords}. {cure}, or give Recovery more." : $". {cure}.")
        );

    /// <summary>The figure, in a process that has so many bytes.</summary>
    public string InWords(long memory) =>
        Words.Number(MostWith(memory, ceiling, cost) / (name.StartsWith("MB", StringComparison.Ordinal) ? Mb : 1));

    private static long MostWith(long memory, long ceiling, int cost) =>
        cost == 0 ? ceiling : Math.Min(ceiling, memory / cost);
}
