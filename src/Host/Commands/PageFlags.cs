using System.CommandLine;
using Recovery.Api;
using Recovery.Domain;

namespace Recovery.Host;

/// <summary>The options that add to the pages: map tiles, Web Push, and the page for customers.</summary>
internal sealed class PageFlags
{
    private readonly Option<string?> tiles = Flags.Text(
        "--tiles",
        "URL",
        "Map tiles for the board, as in https://tiles.example/{z}/{x}/{y}.png [default: the case's own roads alone]"
    );
    private readonly Option<string?> credit = Flags.Text(
        "--tiles-credit",
        "TEXT",
        "The credit that the tiles' licence asks for, shown on the map"
    );
    private readonly Option<string?> pushKey = Flags.Text(
        "--push-key",
        "FILE",
        "Offer Web Push to crews' phones, signed with this key. It is made if there is none"
    );
    private readonly Option<string?> pushContact = Flags.Text(
        "--push-contact",
        "URL",
        "Where a push service can reach you, as in mailto:ops@utility.example"
    );
    private readonly Option<string[]> pushServices = new("--push-service")
    {
        Description = "Push only to addresses at this one. May be repeated [default: those of the usual browsers]",
        HelpName = "URL",
    };
    private readonly Option<string[]> published = new("--customers-page")
    {
        Description = "Show this recovery's outages by area to anybody, at /customers. May be repeated",
        HelpName = "RECOVERY",
    };
    private readonly Option<string?> areas = Flags.Text(
        "--customer-areas",
        "FILE",
        "The areas of that page and the ODIN feed: GeoJSON polygons with a name [default: squares of about 5 km]"
    );
    private readonly Option<string?> utilityId = Flags.Text(
        "--utility-id",
        "NUMBER",
        "For the ODIN feed: the utility's number with the US Energy Information Administration"
    );
    private readonly Option<string?> utilityName = Flags.Text("--utility-name", "NAME", "For the ODIN feed");

    public Option[] TileOptions => [tiles, credit];

    public Option[] Options =>
        [.. TileOptions, pushKey, pushContact, pushServices, published, areas, utilityId, utilityName];

    public MapTiles? ReadTiles(ParseResult args)
    {
        Require(args, credit, tiles);
        return args.GetValue(tiles) is { } url ? MapTiles.Of(url, args.GetValue(credit)) : null;
    }

    public ServiceSettings Apply(ParseResult args, ServiceSettings settings, Terminal terminal) =>
        settings with
        {
            Tiles = ReadTiles(args),
            Push = ReadPush(args, terminal),
            Customers = ReadCustomers(args),
        };

    private static void Require(ParseResult args, Option given, Option needed)
    {
        if (args.Has(given) && !args.Has(needed))
        {
            throw new InvalidInputException(given.Name, $"This needs {needed.Name}.");
        }
    }

    private static Uri AddressIn(Option option, string text, params string[] schemes) =>
        Uri.TryCreate(text, UriKind.Absolute, out var address) && schemes.Contains(address.Scheme)
            ? address
            : throw new InvalidInputException(
                option.Name,
                $"{Words.Quote(text)} is no address that begins with {string.Join(": or ", schemes)}:"
            );

    private PushSettings? ReadPush(ParseResult args, Terminal terminal)
    {
        Require(args, pushKey, pushContact);
        Require(args, pushContact, pushKey);
        Require(args, pushServices, pushKey);
        if (args.GetValue(pushKey) is not { } path)
        {
            return null;
        }

        var contact = ReadContact(args.GetValue(pushContact)!, terminal);
        var services = Array.ConvertAll(args.GetValue(pushServices) ?? [], url =>
            AddressIn(pushServices, url, "https", "http")
        );
        return new PushSettings(PushKey.ReadOrCreate(path), contact)
        {
            Services = services.Length > 0 ? services : PushSettings.BrowserServices,
        };
    }

    private string ReadContact(string text, Terminal terminal)
    {
        var contact = PushContact.Parse(text)
            ?? throw new InvalidInputException(
                pushContact.Name,
                $"{Words.Quote(text)} is no address that push services take. "
                    + "Write it as in mailto:ops@utility.example or https://utility.example/contact"
            );
        if (PushContact.IsLocal(contact))
        {
            terminal.Warn($"{pushContact.Name} has no public domain, so Apple will refuse every push to an iPhone.");
        }

        return contact;
    }

    private CustomerSettings ReadCustomers(ParseResult args) =>
        new(
            [.. (args.GetValue(published) ?? []).Select(RecoveryId.From).Distinct()],
            args.GetValue(areas) is { } path ? CustomerAreas.Read(path) : CustomerAreas.Grid
        )
        {
            UtilityId = args.GetValue(utilityId),
            UtilityName = args.GetValue(utilityName),
        };
}
