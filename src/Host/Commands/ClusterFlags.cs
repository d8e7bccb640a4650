using System.CommandLine;
using System.Text.RegularExpressions;
using Recovery.Api;
using Recovery.Domain;
using Recovery.Planner;

namespace Recovery.Host;

/// <summary>The options that make a service one node of several.</summary>
internal sealed partial class ClusterFlags
{
    private const string DefaultAddress = "127.0.0.1:4053";

    private readonly Option<string?> seeds = Flags.Text(
        "--cluster-seeds",
        "HOST:PORT,...",
        "Join a cluster: the same three or more nodes, in the same order, on each. Needs --postgres"
    );
    private readonly Option<string?> address = Flags.Text(
        "--cluster-address",
        "HOST:PORT",
        $"Where the other nodes reach this one [default: {DefaultAddress}]"
    );
    private readonly Option<string?> bind = Flags.Text(
        "--cluster-bind",
        "HOST",
        "Listen for nodes here, if not at that address"
    );
    private readonly Option<string?> certificate = Flags.Text(
        "--cluster-certificate",
        "FILE",
        "TLS between nodes: one PEM file, with a certificate and its key, that all share"
    );
    private readonly Option<double?> patience = Flags.Number<double>(
        "--cluster-patience-seconds",
        "How long a node may be silent before it is suspected [default: 2]",
        1,
        600
    );

    public Option[] Options => [seeds, address, bind, certificate, patience];

    public ClusterSettings? Read(ParseResult args, bool hasPostgres, Terminal terminal)
    {
        if (args.GetValue(seeds) is not { } list)
        {
            return Options.FirstOrDefault(args.Has) is { } stray
                ? throw new InvalidInputException(stray.Name, $"This needs {seeds.Name}.")
                : null;
        }

        var nodes = Flags.Split(list).Select(seed => Parse(seeds.Name, seed)).Distinct().ToList();
        var (host, port) = Parse(address.Name, args.GetValue(address) ?? DefaultAddress);
        if (nodes.Count < 3 || !hasPostgres)
        {
            throw new InvalidInputException(
                seeds.Name,
                hasPostgres
                    ? "Name three or more nodes. Of two, the survivor cannot tell that it is the one to go on."
                    : "Nodes share their journal. Set --postgres."
            );
        }

        var settings = new ClusterSettings(host, port, [.. nodes.Select(node => $"{node.Host}:{node.Port}")])
        {
            Bind = args.GetValue(bind) is { } local ? Parse(bind.Name, $"{local}:{port}").Host : null,
            Certificate = args.GetValue(certificate) is { } file ? AccessFlags.ReadCertificate(file) : null,
            Patience = TimeSpan.FromSeconds(args.GetValue(patience) ?? 2),
        };
        if (settings.Certificate is null && !LoopbackGuard.IsLoopback(settings.Bind ?? host))
        {
            terminal.Warn($"Whoever can reach port {port} can act as a node, with no token. Set {certificate.Name}.");
        }

        return settings;
    }

    private static (string Host, int Port) Parse(string option, string text) =>
        HostAndPort().Match(text) is { Success: true } match
        && ushort.TryParse(match.Groups[2].Value, out var port)
        && port > 0
            ? (match.Groups[1].Value.ToLowerInvariant(), port)
            : throw new InvalidInputException(
                option,
                $"{Words.Quote(text)} is not an address. Write it as in {DefaultAddress}"
            );

    [GeneratedRegex(@"^([A-Za-z0-9.-]+):([0-9]+)\z")]
    private static partial Regex HostAndPort();
}
