using System.CommandLine;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Recovery.Domain;

namespace Recovery.Host;

/// <summary>The options that say who may use the service.</summary>
internal sealed class AccessFlags
{
    private readonly Option<string?> key = Flags.Text(
        "--token-key",
        "FILE",
        "Ask for tokens, and take those that recovery token signs with this key"
    );
    private readonly Option<string?> authority = Flags.Text(
        "--oidc-authority",
        "URL",
        "Ask for tokens, and take those of this OpenID Connect provider"
    );
    private readonly Option<string?> audience = Flags.Text(
        "--oidc-audience",
        "NAME",
        $"The audience of the provider's tokens [default: {LocalKey.Name}]"
    );
    private readonly Option<string?> certificate = Flags.Text(
        "--tls-certificate",
        "FILE",
        "For https: a PEM file with the certificate and its key"
    );
    private readonly Option<int?> rate = Flags.Number<int>(
        "--rate-limit",
        $"Requests a second for each caller [default: {ServiceSettings.DefaultRequestsPerSecond}]",
        1,
        1_000_000
    );

    public Option[] Options => [key, authority, audience, certificate, rate];

    /// <exception cref="InvalidInputException">The file holds no certificate with its key.</exception>
    public static X509Certificate2 ReadCertificate(string path)
    {
        try
        {
            // Windows serves only with a key that has been through PKCS #12.
            using var pem = X509Certificate2.CreateFromPemFile(path);
            return X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
        }
        catch (Exception error) when (error is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException(
                path,
                $"No certificate with its key can be read ({error.Message.TrimEnd('.')}). Put both in one PEM file."
            );
        }
    }

    public ServiceSettings Apply(ParseResult args, ServiceSettings settings, Terminal terminal)
    {
        var local = args.GetValue(key) is { } path ? LocalKey.Read(path) : null;
        var secured = settings with
        {
            Tokens =
                local is null && args.GetValue(authority) is null
                    ? null
                    : new Tokens(local, args.GetValue(authority), args.GetValue(audience)),
            Certificate = args.GetValue(certificate) is { } file ? ReadCertificate(file) : null,
            RequestsPerSecond = args.GetValue(rate) ?? settings.RequestsPerSecond,
        };
        if (Loopback.Check(secured).Any(url => new Uri(url) is { Scheme: "http", IsLoopback: false }))
        {
            terminal.Warn(
                "Over plain http anybody on the network can read the tokens. Use https with --tls-certificate, or a proxy that does."
            );
        }

        return secured;
    }
}
