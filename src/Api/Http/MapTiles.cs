using Recovery.Domain;

namespace Recovery.Api;

/// <summary>A server of map tiles, which the board's browser asks by itself.</summary>
/// <param name="Url">With <c>{z}</c>, <c>{x}</c> and <c>{y}</c>.</param>
/// <param name="Credit">What the map says of their source.</param>
internal sealed record MapTiles(string Url, string Credit)
{
    /// <summary>The one other site from which the pages may load images.</summary>
    internal string Origin => new Uri(Url).GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped);

    /// <exception cref="InvalidInputException">It is no such address.</exception>
    public static MapTiles Of(string url, string? credit)
    {
        // Many servers are documented with a choice of subdomains, of which "a" is always one.
        url = url.Replace("{s}", "a", StringComparison.Ordinal).Replace("{r}", "", StringComparison.Ordinal);
        var isTemplate = Array.TrueForAll(["{z}", "{x}", "{y}"], part => url.Contains(part, StringComparison.Ordinal));
        if (
            !isTemplate
            || !Uri.TryCreate(url, UriKind.Absolute, out var address)
            || address.Scheme is not ("http" or "https")
        )
        {
            throw new InvalidInputException(
                "--tiles",
                "This is no address of tiles. Write it as in https://tiles.example/{z}/{x}/{y}.png"
            );
        }

        return new MapTiles(url, credit ?? $"Tiles from {address.Host}");
    }
}
