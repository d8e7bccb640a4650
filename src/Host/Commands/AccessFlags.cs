using System.CommandLine;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Recovery.Api;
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
    private readonly Option<int?> streams = Flags.Number<int>(
        "--stream-limit",
        $"Open streams for each token's holder [default: {ServiceSettings.DefaultStreamsPerHolder}]",
        1,
        EventStreams.MaxReaders
    );
    private readonly Option<string[]> roleClaim = ClaimFlag(
        "role",
        "roles, resource_access.AUDIENCE.roles, realm_access.roles"
    );
    private readonly Option<string[]> crewClaim = ClaimFlag("crew", "crew");
    private readonly Option<string[]> recoveryClaim = ClaimFlag("recovery", "recovery");
    private readonly Option<string[]> nameClaim = ClaimFlag("name", "preferred_username, sub");

    public Option[] Options => [key, authority, audience, .. ClaimOptions, certificate, rate, streams];

    private Option[] ClaimOptions => [roleClaim, crewClaim, recoveryClaim, nameClaim];

    /// <exception cref="InvalidInputException">The file holds no certificate with its key.</exception>
    public static X509Certificate2 ReadCertificate(string path)
    {
        try
        {
            // Windows serves only with a key that has been through PKCS #12.
            using var pem = X509Certificate2.CreateFromPemFile(path);
            return X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), null);
        }
        catch (Exception error)
            when (error is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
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
        var paths = ReadClaimPaths(args);
        var secured = settings with
        {
            Tokens =
                local is null && args.GetValue(authority) is null
                    ? null
                    : new TokenValidator(local, args.GetValue(authority), args.GetValue(audience), paths),
            Certificate = args.GetValue(certificate) is { } file ? ReadCertificate(file) : null,
            RequestsPerSecond = args.GetValue(rate) ?? settings.RequestsPerSecond,
            StreamsPerHolder = args.GetValue(streams) ?? settings.StreamsPerHolder,
        };
        if (ListenUrls.Check(secured).Any(url => new Uri(url) is { Scheme: "http", IsLoopback: false }))
        {
            terminal.Warn(
                "Over plain http anybody on the network can read the tokens. "
                    + "Use https with --tls-certificate, or a proxy that does."
            );
        }

        return secured;
    }

    private static Option<string[]> ClaimFlag(string what, string usual) =>
        new($"--oidc-{what}-claim")
        {
            Description = $"Where the provider's tokens have the {what}. May be repeated [default: {usual}]",
            HelpName = "PATH",
        };

    private ClaimPaths ReadClaimPaths(ParseResult args)
    {
        if (args.GetValue(authority) is null && ClaimOptions.FirstOrDefault(args.Has) is { } stray)
        {
            throw new InvalidInputException(stray.Name, $"This needs {authority.Name}.");
        }

        string[] Given(Option<string[]> option, string[] otherwise) =>
            args.GetValue(option) is [_, ..] paths ? paths : otherwise;
        var usual = ClaimPaths.Usual(args.GetValue(audience) ?? LocalKey.Name);
        return new ClaimPaths(
            Given(roleClaim, usual.Role),
            Given(crewClaim, usual.Crew),
            Given(recoveryClaim, usual.Recovery),
            Given(nameClaim, usual.Name)
        );
    }
}
