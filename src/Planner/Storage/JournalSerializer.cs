using System.Runtime.Serialization;
using System.Text.Json;
using Akka.Actor;
using Akka.Serialization;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>
/// What is stored, and under which name. The id and the manifests are in users' databases and never change;
/// a new format gets a new manifest beside the old.
/// </summary>
internal sealed class JournalSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    public const string EntryV1 = "recovery.entry.v1";

    /// <summary>A snapshot is only a shortcut: one that cannot be read is passed over, and the journal is folded from its start.</summary>
    public const string SnapshotV1 = "recovery.snapshot.v1";

    public override int Identifier => 7301;

    public override string Manifest(object o) =>
        o switch
        {
            Entry => EntryV1,
            RecoveryState => SnapshotV1,
            _ => throw new ArgumentException($"{o.GetType()} is not stored.", nameof(o)),
        };

    public override byte[] ToBinary(object obj) =>
        obj is Entry entry ? CloudEventJson.Write(entry) : JsonSerializer.SerializeToUtf8Bytes((RecoveryState)obj, Json.Options);

    public override object FromBinary(byte[] bytes, string manifest) =>
        manifest switch
        {
            EntryV1 => CloudEventJson.ReadEntry(bytes),
            SnapshotV1 => JsonSerializer.Deserialize<RecoveryState>(bytes, Json.Options)!,
            _ => throw new SerializationException(Later(manifest)),
        };

    public static string Later(string manifest) =>
        $"The format {Words.Quote(manifest)} was written by a later release of Recovery. Open it with that release.";
}
