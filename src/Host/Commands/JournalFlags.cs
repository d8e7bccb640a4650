using System.CommandLine;
using Recovery.Domain;

namespace Recovery.Host;

/// <summary>The options that say where the journal is.</summary>
internal sealed class JournalFlags
{
    private readonly Option<string?> data = Flags.Text(
        "--data",
        "DIR",
        $"The journal's folder [default: {ServiceSettings.DefaultData}]"
    );
    private readonly Option<string?> postgres = Flags.Text(
        "--postgres",
        "CONNECTION",
        "The journal's PostgreSQL database, in place of a folder"
    );

    public Option[] Options => [data, postgres];

    /// <summary>What the command line says wins over either variable.</summary>
    public (string Data, string? Postgres) Read(ParseResult args)
    {
        static string? Variable(string name) =>
            Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

        return (args.GetValue(data), args.GetValue(postgres)) switch
        {
            (null, null) => (Variable("RECOVERY_DATA") ?? ServiceSettings.DefaultData, Variable("RECOVERY_POSTGRES")),
            (not null, not null) => throw new InvalidInputException(
                "The journal is in one place. Set --data or --postgres, not both."
            ),
            var (folder, connection) => (folder ?? ServiceSettings.DefaultData, connection),
        };
    }
}
