using System.Globalization;
using Npgsql;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>
/// The value of <c>--postgres</c> as Npgsql's settings. No message repeats a value, since it may hold the password.
/// </summary>
internal sealed class PostgresConnectionString
{
    private const string Option = "--postgres";

    /// <summary>libpq's parameters that Npgsql has under another name.</summary>
    private static readonly Dictionary<string, string> Renamed = new()
    {
        ["dbname"] = "Database",
        ["user"] = "Username",
        ["password"] = "Password",
        ["passfile"] = "Passfile",
        ["options"] = "Options",
        ["application_name"] = "Application Name",
        ["channel_binding"] = "Channel Binding",
        ["gssencmode"] = "GSS Encryption Mode",
        ["krbsrvname"] = "Kerberos Service Name",
        ["keepalives_idle"] = "TCP Keepalive Time",
        ["keepalives_interval"] = "TCP Keepalive Interval",
        ["sslnegotiation"] = "SSL Negotiation",
        ["sslpassword"] = "SSL Password",
    };

    /// <summary>Npgsql has nothing like these, and a connection is no less safe without them.</summary>
    private static readonly string[] WithoutEffect =
    [
        "client_encoding",
        "gssdelegation",
        "gsslib",
        "keepalives_count",
        "max_protocol_version",
        "min_protocol_version",
        "sslcompression",
        "sslkeylogfile",
        "sslsni",
        "tcp_user_timeout",
    ];

    /// <summary>
    /// Npgsql has nothing like these, and to pass them over would connect otherwise than the user asked.
    /// </summary>
    private static readonly string[] Unsupported =
    [
        "replication",
        "requirepeer",
        "service",
        "ssl_max_protocol_version",
        "ssl_min_protocol_version",
        "sslcertmode",
        "sslcrl",
        "sslcrldir",
    ];

    public NpgsqlConnectionStringBuilder Settings { get; } = [];

    /// <summary>The parameters that have no effect.</summary>
    public List<string> Warnings { get; } = [];

    /// <exception cref="InvalidInputException">
    /// It is no connection, or has a parameter that cannot be honoured.
    /// </exception>
    public static PostgresConnectionString Parse(string text)
    {
        var connection = new PostgresConnectionString();
        try
        {
            if (LibpqSyntax.Read(text) is { } parameters)
            {
                connection.Translate(parameters.Where(parameter => parameter.Value.Length > 0).ToDictionary());
            }
            else
            {
                connection.Settings.ConnectionString = text;
            }
        }
        catch (Exception error) when (IsBadValue(error))
        {
            throw NoConnection();
        }

        var host = connection.Settings.Host;
        return string.IsNullOrEmpty(host) || host.Contains('=', StringComparison.Ordinal)
            ? throw NoConnection()
            : connection;
    }

    private static InvalidInputException NoConnection() =>
        new(
            Option,
            "This is not a connection. Write Host=db;Database=recovery;Username=recovery;Password=... "
                + "or postgresql://recovery@db/recovery"
        );

    private static bool IsBadValue(Exception error) =>
        error is ArgumentException or FormatException or KeyNotFoundException or OverflowException;

    private static int Number(string value) => int.Parse(value, CultureInfo.InvariantCulture);

    private static string ExistingFile(string key, string path) =>
        File.Exists(path)
            ? path
            : throw new InvalidInputException(Option, $"The file that {key} names does not exist.");

    private void Translate(Dictionary<string, string> parameters)
    {
        SetHosts(parameters);
        foreach (var (key, value) in parameters)
        {
            try
            {
                Set(key, value);
            }
            catch (Exception error) when (IsBadValue(error))
            {
                throw new InvalidInputException(
                    Option,
                    $"{Words.Quote(key)} is no parameter of libpq or Npgsql, or has a value that it cannot take."
                );
            }
        }

        // As in libpq, a root certificate that is named is also checked against.
        if (parameters.GetValueOrDefault("sslrootcert") == "system")
        {
            Settings.SslMode = SslMode.VerifyFull;
        }
        else if (Settings is { SslMode: SslMode.Require, RootCertificate: not null })
        {
            Settings.SslMode = SslMode.VerifyCA;
        }
    }

    private void SetHosts(Dictionary<string, string> parameters)
    {
        if (parameters.ContainsKey("host") && parameters.ContainsKey("hostaddr"))
        {
            Warnings.Add("hostaddr has no effect beside host, which is looked up by its name.");
        }

        var hosts = (parameters.GetValueOrDefault("host") ?? parameters.GetValueOrDefault("hostaddr") ?? "").Split(',');
        var ports = parameters
            .GetValueOrDefault("port", "")
            .Split(',')
            .Select(port => port.Length == 0 ? NpgsqlConnection.DefaultPort : Number(port))
            .ToList();
        if (hosts is [var only])
        {
            Settings.Host = only;
            Settings.Port = ports[0];
            return;
        }

        string WithPort(string host, int index)
        {
            var name = host.Contains(':', StringComparison.Ordinal) ? $"[{host}]" : host;
            return $"{name}:{ports[ports.Count == 1 ? 0 : index]}";
        }

        Settings.Host = string.Join(',', hosts.Select(WithPort));
    }

    private void Set(string key, string value)
    {
        switch (key, value)
        {
            case ("host" or "hostaddr" or "port", _):
            case ("sslrootcert", "system"):
            case ("sslcertmode", "allow"):
                break;
            case ("connect_timeout", _):
                Settings.Timeout = Math.Clamp(Number(value), 0, 1024);
                break;
            case ("fallback_application_name", _):
                Settings.ApplicationName ??= value;
                break;
            case ("keepalives", _):
                Settings.TcpKeepAlive = Number(value) != 0;
                break;
            case ("load_balance_hosts", "disable" or "random"):
                Settings.LoadBalanceHosts = value == "random";
                break;
            case ("require_auth", _):
                Settings.RequireAuth = value
                    .ToUpperInvariant()
                    .Replace("SCRAM-SHA-256", "ScramSHA256", StringComparison.Ordinal)
                    .Replace("PASSWORD", "Password", StringComparison.Ordinal)
                    .Replace("NONE", "None", StringComparison.Ordinal);
                break;
            case ("sslmode", _):
                Settings["SSL Mode"] = value.Replace("-", "", StringComparison.Ordinal);
                break;
            case ("ssl", "true") or ("requiressl", "1"):
                Settings.SslMode = Settings.SslMode < SslMode.Require ? SslMode.Require : Settings.SslMode;
                break;
            case ("sslcert", _):
                Settings.SslCertificate = ExistingFile(key, value);
                break;
            case ("sslkey", _):
                Settings.SslKey = ExistingFile(key, value);
                break;
            case ("sslrootcert", _):
                Settings.RootCertificate = ExistingFile(key, value);
                break;
            case ("target_session_attrs", _) when Settings.Host!.Contains(',', StringComparison.Ordinal):
                Settings.TargetSessionAttributes = value;
                break;
            case ("target_session_attrs", _):
                Warnings.Add(
                    $"{key} has no effect with one host. A database that is read-only makes the service not ready."
                );
                break;
            case ("requiressl", "0"):
            case var _ when WithoutEffect.Contains(key):
                Warnings.Add($"{key} has no effect, since Npgsql has no such setting.");
                break;
            case var _ when Unsupported.Contains(key):
                throw new InvalidInputException(
                    Option,
                    $"{key} cannot be honoured, since Npgsql has no such setting. Leave it out."
                );
            default:
                Settings[Renamed.GetValueOrDefault(key, key)] = value;
                break;
        }
    }
}
