using System.CommandLine;
using Recovery.Api;
using Recovery.Domain;

namespace Recovery.Host;

internal sealed class TokenCommand : Command
{
    private readonly Terminal terminal;
    private readonly Option<bool> json = Flags.Json();
    private readonly Option<string?> key = Flags.Text(
        "--token-key",
        "FILE",
        "The key that serve is given; made if there is none [default: RECOVERY_TOKEN_KEY]"
    );
    private readonly Option<Role?> role = Flags.Keyword<Role>("--role", "What the holder may do");
    private readonly Option<string?> name = Flags.Text(
        "--name",
        "NAME",
        "Who holds it, for the journal [default: the crew, or the role]"
    );
    private readonly Option<string?> recovery = Flags.Text(
        "--recovery",
        "ID",
        "The only recovery that it opens. A crew's token needs one"
    );
    private readonly Option<string?> crew = Flags.Text("--crew", "ID", "The crew that it reports as");
    private readonly Option<bool> ownWork = new("--own-work")
    {
        Description = "The crew sees and reports only its own work, and what safety needs, as with the board's links",
    };
    private readonly Option<double?> hours = Flags.Number<double>(
        "--hours",
        $"How long it lasts [default: {LocalKey.DefaultHours}]",
        0,
        87_600
    );

    public TokenCommand(Terminal terminal)
        : base("token", "Print a bearer token, signed with a local key")
    {
        this.terminal = terminal;
        role.Required = true;
        this.AddAll([key, role, name, recovery, crew, ownWork, hours, json]);
        SetAction(Run);
    }

    private void Run(ParseResult args)
    {
        var path = args.GetValue(key)
            ?? Environment.GetEnvironmentVariable("RECOVERY_TOKEN_KEY")
            ?? throw new InvalidInputException(
                "Name the key's file with --token-key FILE. It is made if there is none."
            );
        var granted = args.GetValue(role)!.Value;
        var crewId = args.GetValue(crew);
        if (granted == Role.Crew ? crewId is null || args.GetValue(recovery) is null : crewId is not null)
        {
            throw new InvalidInputException("--role crew needs --crew and --recovery, and no other role takes --crew.");
        }

        if (args.GetValue(ownWork) && granted != Role.Crew)
        {
            throw new InvalidInputException(ownWork.Name, "This needs --role crew.");
        }

        var caller = new Caller(
            args.GetValue(name) ?? crewId ?? Words.Keyword(granted),
            granted,
            args.GetValue(recovery) is { } id ? RecoveryId.From(id) : null,
            crewId is null ? null : new CrewId(crewId),
            DateTimeOffset.UtcNow.AddHours(args.GetValue(hours) ?? LocalKey.DefaultHours)
        )
        {
            OwnWork = args.GetValue(ownWork),
        };
        if (!Path.Exists(path))
        {
            LocalKey.Create(path);
            terminal.Errors.WriteLine(
                $"Made a new key in {path}. Keep it secret, and give it to serve with --token-key."
            );
        }

        var token = LocalKey.Read(path).Sign(caller);
        terminal.Write(
            args.GetValue(json),
            new
            {
                Token = token,
                caller.Expires,
                Link = granted == Role.Feed ? null : $"/{(granted == Role.Crew ? "crew" : "")}#token={token}",
            },
            token
        );
    }
}
