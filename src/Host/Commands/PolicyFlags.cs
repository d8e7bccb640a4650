using System.Collections.Immutable;
using System.CommandLine;
using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Rollout;

namespace Recovery.Host;

/// <summary>The options that choose and tune a policy.</summary>
internal sealed class PolicyFlags(FileFormatFlags spelling)
{
    private const double UsualTimeoutSeconds = 30;

    private readonly Option<long?> budget = Flags.Number<long>(
        "--budget",
        "The most rollouts in a decision [default: by policy and size]"
    );
    private readonly Option<int?> threads = Flags.Number<int>(
        "--threads",
        "Changes the speed, never the plan [default: all cores]"
    );
    private readonly Option<string?> basePolicy = Flags.Text(
        "--base-policy",
        "RULE,...",
        "The rule that crews follow inside a rollout; adaptive takes the best of several"
    );
    private readonly Option<int?> horizon = Flags.Number<int>(
        "--horizon",
        "paper-*: the epochs that a rollout looks ahead [default: all]"
    );
    private readonly Option<double?> discount = Flags.Number<double>(
        "--discount",
        "paper-*: each epoch's weight against the one before [default: 1]"
    );
    private readonly Option<int?> candidates = Flags.Number<int>(
        "--candidates",
        "paper-linear, paper-adaptive: the actions that are sampled [default: by budget]"
    );
    private readonly Option<int?> samples = Flags.Number<int>(
        "--samples",
        "paper-uniform, paper-linear: rollouts for each action, in blocks of 16 [default: by budget]"
    );
    private readonly Option<string?> priorities = Flags.Text(
        "--priorities",
        "FILE",
        "priority-list: a CSV with a 'component' column, in order"
    );

    private readonly Option<bool> noSwitching = new("--no-switching")
    {
        Description = "Propose no switching, and plan repairs with the switches as they stand",
    };

    private readonly Option<string?> command = Flags.Text(
        PolicyProcess.Option,
        "COMMAND",
        $"A program that ranks the jobs, as in \"python my_policy.py\". It is the policy {CommandPolicy.PolicyName}"
    );
    private readonly Option<double?> timeout = Flags.Number<double>(
        "--policy-timeout",
        $"The seconds that such a program has for each answer [default: {UsualTimeoutSeconds}]",
        0.1,
        86_400
    );

    public Option<string?> Name { get; } =
        Flags.Text("--policy", "NAME", $"{string.Join(", ", Policy.Names)} [default: {Policy.Default}]");

    /// <summary>All but <see cref="Name"/>.</summary>
    public Option[] Tuning =>
        [budget, threads, basePolicy, horizon, discount, candidates, samples, priorities, noSwitching];

    /// <summary>For the commands that can run a user's program.</summary>
    public Option[] OfCommand => [command, timeout];

    /// <summary>Null if none is given.</summary>
    public CommandPolicy? OpenCommand(ParseResult args, Terminal terminal)
    {
        if (args.GetValue(command) is not { } given)
        {
            return null;
        }

        var named = Flags.Split(args.GetValue(basePolicy)).Append(args.GetValue(Name) ?? CommandPolicy.PolicyName);
        if (!named.Contains(CommandPolicy.PolicyName, StringComparer.OrdinalIgnoreCase))
        {
            var cure = $"Leave out --policy, or add --base-policy {CommandPolicy.PolicyName}.";
            throw new InvalidInputException(command.Name, $"The program would not be asked. {cure}");
        }

        var errors = TextWriter.Synchronized(terminal.Errors);
        var patience = TimeSpan.FromSeconds(args.GetValue(timeout) ?? UsualTimeoutSeconds);
        return new CommandPolicy(given, patience, line => errors.WriteLine(Words.Plain(line)));
    }

    /// <param name="network">Where it is known, the priority list is checked against it.</param>
    public PolicyOptions Read(
        ParseResult args,
        long seed,
        Network? network,
        string? name = null,
        CommandPolicy? program = null
    ) =>
        new()
        {
            Registry = program is null ? PolicyRegistry.BuiltIn : PolicyRegistry.BuiltIn.With(program),
            Name = (name ?? args.GetValue(Name) ?? program?.Name ?? Policy.Default).ToLowerInvariant(),
            Seed = seed,
            Budget = args.GetValue(budget),
            Threads = args.GetValue(threads) ?? Environment.ProcessorCount,
            BasePolicies = [.. Flags.Split(args.GetValue(basePolicy)?.ToLowerInvariant())],
            Horizon = args.GetValue(horizon),
            Discount = args.GetValue(discount),
            Candidates = args.GetValue(candidates),
            Samples = args.GetValue(samples),
            Switching = !args.GetValue(noSwitching),
            Priorities = args.GetValue(priorities) is { } path
                ? ReadPriorities(path, network, spelling.Read(args))
                : [],
        };

    private static ImmutableArray<ComponentId> ReadPriorities(string path, Network? network, Spelling spelling)
    {
        var faults = new Faults();
        var listed = Table
            .Read(path, TextFile.ReadBytes(path), Columns.Priorities, spelling)
            .Rows(faults)
            .Select(row => (Row: row, Id: new ComponentId(row.Id("component"))))
            .ToList();
        foreach (
            var (row, id) in listed.Where(entry =>
                entry.Id.Value.Length > 0 && network is { Components.IsEmpty: false } && network.Find(entry.Id) is null
            )
        )
        {
            row.Fault($"component {Words.Quote(id.Value)} is not in the network. Correct the id, or remove the row.");
        }

        faults.ThrowIfAny();
        return [.. listed.Select(entry => entry.Id)];
    }
}
