using System.CommandLine;
using Recovery.Domain;
using Recovery.Ingest;

namespace Recovery.Host;

/// <summary>The options that say how to reach a schema registry.</summary>
internal sealed class RegistryFlags
{
    private readonly Option<string?> url = Flags.Text(
        "--schema-registry",
        "URL",
        "Read Avro and JSON Schema messages from Kafka with the schemas of this registry"
    );
    private readonly Option<string[]> settings = new("--schema-registry-setting")
    {
        Description = "One setting of Confluent's client for it. May be repeated",
        HelpName = "KEY=VALUE",
    };

    public Option[] Options => [url, settings];

    /// <returns>Null if there is none.</returns>
    public SchemaRegistry? Read(ParseResult args, bool hasKafka)
    {
        if (args.GetValue(url) is not { } addresses)
        {
            return args.Has(settings)
                ? throw new InvalidInputException(settings.Name, $"This needs {url.Name}.")
                : null;
        }

        if (!hasKafka)
        {
            throw new InvalidInputException(url.Name, "A registry serves messages from Kafka, and none are read.");
        }

        // A value may hold a password, so no message repeats one.
        var client = new Dictionary<string, string>();
        foreach (var setting in args.GetValue(settings) ?? [])
        {
            var pair = setting.Split('=', 2, StringSplitOptions.TrimEntries);
            client[pair[0]] = pair.Length == 2
                ? pair[1]
                : throw new InvalidInputException(settings.Name, "There is no '='. Write KEY=VALUE.");
        }

        var registries = Flags.Split(addresses).Select(AddressIn).ToList();
        if (registries.Find(address => address.UserInfo.Length > 0) is { } signed)
        {
            client.TryAdd("schema.registry.basic.auth.user.info", Uri.UnescapeDataString(signed.UserInfo));
        }

        client["schema.registry.url"] = string.Join(',', registries.Select(WithoutPassword));
        return new SchemaRegistry(client);
    }

    private static string WithoutPassword(Uri address) =>
        address.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped);

    private Uri AddressIn(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var address) && address.Scheme is "http" or "https"
            ? address
            : throw new InvalidInputException(url.Name, "Give an address that begins with http: or https:");
}
