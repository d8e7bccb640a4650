using System.CommandLine;
using Recovery.Domain;
using Recovery.Ingest;

namespace Recovery.Host;

/// <summary>A case by name, with the command line's changes.</summary>
/// <param name="For">The case for a seed. Only the built-in ones have damage that depends on it.</param>
internal sealed record NamedCase(RecoveryId Id, string Title, long Seed, Func<long, Case> For)
{
    public Case Case => field ??= For(Seed);

    public string Summary => $"{Title}: {Damaged}, {Words.Count(Case.Crews.Length, "crew")}.";

    private string Damaged =>
        Case.Network.Components.Length is > 0 and var components
            ? $"{Case.DamagedCount:N0} of {Words.Count(components, "component")} damaged"
            : "tickets with no network";
}

/// <summary>The options that find a case and change it.</summary>
/// <param name="ownsCrews">False where the command has a --crews of its own.</param>
internal sealed class CaseFlags(bool ownsCrews = true)
{
    public const int MaxCrews = 100_000;

    private readonly Option<Objective?> objective = Flags.Keyword<Objective>(
        "--objective",
        "What the plan seeks [default: the case's, or outage]"
    );
    private readonly Option<int?> crews = Flags.Number<int>(
        "--crews",
        "The first N crews of the case, with more made up as needed",
        0,
        MaxCrews
    );
    private readonly Option<long?> seed = Flags.Number<long>(
        "--seed",
        "Fixes all chance: the search, simulated work, and a built-in case's damage"
    );
    private readonly Option<bool> medianEvent = new("--median-event")
    {
        Description =
            "gilroy: hold the between-event residual at zero, so that every seed is an earthquake of average strength",
    };

    public Argument<string> Argument { get; } = CaseArgument();

    public FileFormatFlags Spelling { get; } = new();

    /// <summary>For the commands that take one case.</summary>
    public Option<string?> Damage { get; } =
        Flags.Text("--damage", "FILE", "Take the damage from this file, in place of the case's");

    public Option[] Options =>
        [objective, .. ownsCrews ? [crews] : Array.Empty<Option>(), seed, medianEvent, .. Spelling.Options];

    public static Argument<string> CaseArgument() =>
        new("CASE")
        {
            Description =
                "A case folder; or gilroy, a reconstructed earthquake; or storm, a synthetic storm with switching",
        };

    /// <summary>Those of a list such as <c>10,20,40</c>.</summary>
    public static IEnumerable<int> CrewCountsIn(string? list) =>
        Flags
            .Split(list)
            .Select(text =>
                int.TryParse(text, out var count) && count is >= 0 and <= MaxCrews
                    ? count
                    : throw new InvalidInputException(
                        $"--crews: {Words.Quote(text)} is not a number of crews. Write it as in 10,20,40."
                    )
            )
            .Distinct();

    /// <summary>A case just as its files have it.</summary>
    public static Case Open(string name, Spelling spelling, long? seed, Terminal terminal)
    {
        if (BuiltInCase.Named(name) is { } builtIn)
        {
            return builtIn.Draw(seed ?? builtIn.DefaultSeed, false);
        }

        var files = CaseFiles.ReadFolder(name, spelling, withDamage: true);

        // Its callers want the case as it began, or read the events beside it as their log.
        var ofEvents = Directory.EnumerateFiles(name).Select(CaseFiles.EventsAreNotRead);
        files.Warnings.Except(ofEvents).ToList().ForEach(terminal.Warn);
        return files.Case;
    }

    public long? SeedIn(ParseResult args) => args.GetValue(seed);

    /// <summary>For the offline commands, which make up crews where the case has no crews.csv.</summary>
    public NamedCase Read(ParseResult args, Terminal terminal) =>
        Read(args, args.GetRequiredValue(Argument), terminal, makeUpCrews: true);

    /// <param name="builtIn">The case that is meant, whatever folders there are.</param>
    public NamedCase Read(
        ParseResult args,
        string name,
        Terminal terminal,
        bool makeUpCrews,
        BuiltInCase? builtIn = null
    )
    {
        Case Changed(Case opening) =>
            (ownsCrews && args.GetValue(crews) is { } count ? opening.WithCrews(count) : opening) with
            {
                Settings = opening.Settings with { Objective = args.GetValue(objective) ?? opening.Settings.Objective },
            };

        Case Warned(CaseFiles read)
        {
            read.Warnings.ToList().ForEach(terminal.Warn);
            return read.Case;
        }

        var damage = args.GetValue(Damage);
        Case Damaged(Case opening) =>
            damage is null ? opening : Warned(CaseFiles.WithDamage(opening, damage, Spelling.Read(args)));

        builtIn ??= BuiltInCase.Named(name);
        if (args.GetValue(medianEvent) && builtIn != BuiltInCase.Earthquake)
        {
            terminal.Warn($"{medianEvent.Name} has no effect, as it applies only to the built-in earthquake.");
        }

        if (builtIn is not null)
        {
            if (Directory.Exists(name))
            {
                terminal.Warn($"'{name}' is the built-in case. For the folder of that name, write ./{name}");
            }

            var stated = damage is null ? null : Damaged(builtIn.Usual);
            stated = builtIn == BuiltInCase.Earthquake ? stated?.WithCrews(stated.CustomaryCrewCount) : stated;
            return new NamedCase(new RecoveryId(name), builtIn.Title, SeedIn(args) ?? builtIn.DefaultSeed, drawn =>
                Changed(stated ?? builtIn.Draw(drawn, args.GetValue(medianEvent)))
            );
        }

        var files = CaseFiles.ReadFolder(name, Spelling.Read(args), withDamage: damage is null);
        var opening = Damaged(Warned(files));
        var changed = Changed(
            makeUpCrews && !files.ListsCrews ? opening.WithCrews(opening.CustomaryCrewCount) : opening
        );
        var id = RecoveryId.From(new DirectoryInfo(name).Name);
        return new NamedCase(id, id.Value, SeedIn(args) ?? 1, _ => changed);
    }
}
