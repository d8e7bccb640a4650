using System.Buffers.Text;
using System.Security.Cryptography;
using Recovery.Domain;
using Recovery.Ingest;

namespace Recovery.Api;

/// <summary>The key by which push services know this service (VAPID, RFC 8292). Both halves are in base64url.</summary>
internal sealed class PushKey(ECParameters key)
{
    /// <summary>The first byte of a public key that gives both coordinates.</summary>
    public const byte Uncompressed = 4;

    public string Public { get; } = Base64Url.EncodeToString([Uncompressed, .. key.Q.X!, .. key.Q.Y!]);

    public string Private { get; } = Base64Url.EncodeToString(key.D);

    /// <summary>From a PEM file, which is made if there is none.</summary>
    /// <exception cref="InvalidInputException">The file holds no private key on the curve P-256.</exception>
    public static PushKey ReadOrCreate(string path)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        if (!Path.Exists(path))
        {
            LocalKey.WriteSecret(path, key.ExportECPrivateKeyPem());
        }

        try
        {
            key.ImportFromPem(TextFile.ReadText(path));
            var parameters = key.ExportParameters(includePrivateParameters: true);
            if (parameters.Curve.Oid.Value == ECCurve.NamedCurves.nistP256.Oid.Value)
            {
                return new PushKey(parameters);
            }
        }
        catch (Exception error) when (error is CryptographicException or ArgumentException)
        {
            // It gets the same error as a key on another curve.
        }

        throw new InvalidInputException(
            path,
            "It holds no private key on the curve P-256, as PEM. Name a file that does not exist, and one is made."
        );
    }
}
