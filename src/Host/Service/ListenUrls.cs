using Recovery.Api;
using Recovery.Domain;

namespace Recovery.Host;

/// <summary>The addresses of <c>--urls</c>, as Kestrel takes them.</summary>
internal static class ListenUrls
{
    /// <exception cref="InvalidInputException">An address is no HTTP URL, or needs what the settings lack.</exception>
    public static string[] Check(ServiceSettings settings) =>
        [.. settings.Urls.Split(';', StringSplitOptions.TrimEntries).Select(url => Check(url, settings))];

    private static string Check(string url, ServiceSettings settings)
    {
        var plain = url.Replace("//*", "//0.0.0.0", StringComparison.Ordinal)
            .Replace("//+", "//0.0.0.0", StringComparison.Ordinal);
        if (
            !Uri.TryCreate(plain, UriKind.Absolute, out var uri)
            || uri is not { Scheme: "http" or "https", PathAndQuery: "/" }
        )
        {
            throw new InvalidInputException(
                $"--urls: {Words.Quote(url)} is not an HTTP address. Write it as in {ServiceSettings.DefaultUrl}"
            );
        }

        if (uri.Scheme == "https" && settings.Certificate is null)
        {
            throw new InvalidInputException("--urls: https needs a certificate. Set --tls-certificate FILE.");
        }

        if (!LoopbackGuard.IsLoopback(uri.Host) && settings.Tokens is null)
        {
            throw new InvalidInputException(
                $"--urls: {Words.Quote(url)} is not on loopback, and no tokens are asked for. "
                    + "Set --token-key FILE (see: recovery token --help) or --oidc-authority URL, "
                    + $"or use {ServiceSettings.DefaultUrl}"
            );
        }

        // Kestrel can choose a free port only for an address, not for a name.
        var host = uri is { Host: "localhost", Port: 0 } ? "127.0.0.1" : uri.Host;
        return $"{uri.Scheme}://{host}:{uri.Port}";
    }
}
