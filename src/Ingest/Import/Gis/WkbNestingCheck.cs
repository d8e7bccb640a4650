using System.Buffers.Binary;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>
/// Checks a shape of a GeoPackage. The library calls itself for each collection within a collection, so a deep one
/// would end the process.
/// </summary>
internal ref struct WkbNestingCheck(ReadOnlySpan<byte> binary, GisLayer layer)
{
    private const int HeaderLength = 8;
    private const uint Point = 1;
    private const uint Line = 2;
    private const uint Polygon = 3;
    private const uint FirstCurve = 8;

    private static readonly int[] EnvelopeLengths = [0, 32, 48, 48, 64];

    private ReadOnlySpan<byte> rest = binary;
    private bool isLittleEndian;

    /// <summary>A header and an envelope come before the well-known binary.</summary>
    /// <exception cref="InvalidInputException">It is curved, or too deep.</exception>
    /// <exception cref="SystemException">It is damaged.</exception>
    public static void Check(byte[] bytes, GisLayer layer)
    {
        var shape = bytes.AsSpan(HeaderLength + EnvelopeLengths[(bytes[3] >> 1) & 7]);
        new WkbNestingCheck(shape, layer).PassShape(depth: 1);
    }

    private void PassShape(int depth)
    {
        if (depth > Limit.GisDepth.Most)
        {
            throw Limit.GisDepth.Exceeded(layer.NextWhere);
        }

        isLittleEndian = rest[0] == 1;
        rest = rest[1..];

        // ISO counts a height and a measure in thousands. PostGIS has a high bit for each, and one for a system's id.
        var code = Next();
        var (thousands, type) = Math.DivRem(code & 0xFFFF, 1000);
        var numbersInPoint = 2 + Math.Max(uint.PopCount(thousands & 3), uint.PopCount(code >> 30));
        rest = (code & 0x2000_0000) == 0 ? rest : rest[sizeof(int)..];
        if (type >= FirstCurve)
        {
            throw new InvalidInputException(
                layer.NextWhere,
                "It is a curve. Straighten the layer with: ogr2ogr -nlt CONVERT_TO_LINEAR new.gpkg old.gpkg"
            );
        }

        for (var parts = type is Point or Line ? 1 : Next(); parts > 0; parts--)
        {
            if (type > Polygon)
            {
                PassShape(depth + 1);
                continue;
            }

            var points = type == Point ? 1L : Next();
            rest = rest[checked((int)(points * numbersInPoint * sizeof(double)))..];
        }
    }

    private uint Next()
    {
        var number = BinaryPrimitives.ReadUInt32BigEndian(rest);
        rest = rest[sizeof(uint)..];
        return isLittleEndian ? BinaryPrimitives.ReverseEndianness(number) : number;
    }
}
