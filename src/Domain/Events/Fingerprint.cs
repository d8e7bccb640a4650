using System.Buffers;
using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace Recovery.Domain;

/// <summary>
/// The first 64 bits of the SHA-256 of an event's name and data. Snapshots hold these, so the recipe never changes.
/// </summary>
internal sealed class Fingerprint : IBufferWriter<byte>, IDisposable
{
    [ThreadStatic]
    private static Fingerprint? ofThread;

    private readonly IncrementalHash hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
    private readonly Utf8JsonWriter writer;
    private byte[] block = new byte[1 << 14];

    private Fingerprint() => writer = new Utf8JsonWriter(this);

    /// <summary>Equal for events that say the same, however each was spelt.</summary>
    public static ulong Of(RecoveryEvent happened, string salt = "")
    {
        // It goes back only after a whole event, so a failure leaves no half-fed hash behind.
        var print = ofThread ?? new Fingerprint();
        ofThread = null;
        print.hash.AppendData(Encoding.UTF8.GetBytes(salt + EventTypes.NameOf(happened)));
        EventTypes.DataOf(happened).WriteTo(print.writer);
        print.writer.Flush();
        print.writer.Reset();
        Span<byte> digest = stackalloc byte[SHA256.HashSizeInBytes];
        print.hash.GetHashAndReset(digest);
        ofThread = print;
        return BinaryPrimitives.ReadUInt64BigEndian(digest);
    }

    // The text is hashed as it is written, since a large case's would fill the memory.
    public void Advance(int count) => hash.AppendData(block, 0, count);

    public Memory<byte> GetMemory(int sizeHint = 0) => block = sizeHint > block.Length ? new byte[sizeHint] : block;

    public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;

    public void Dispose()
    {
        writer.Dispose();
        hash.Dispose();
    }
}
