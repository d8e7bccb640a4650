using System.CommandLine;
using Recovery.Domain;
using Recovery.Ingest;

namespace Recovery.Host;

internal sealed class MapCommand : Command
{
    private readonly Terminal terminal;
    private readonly Argument<string> mapping = new("MAPPING") { Description = "The mapping's JSON file" };
    private readonly Argument<string> file = new("FILE")
    {
        Description = "Another system's export or message, or a folder of whole lists",
    };
    private readonly Option<string?> recovery = Flags.Text(
        "--recovery",
        "ID",
        "The recovery that the events name [default: the mapping's, or else its name]"
    );
    private readonly Option<bool> json = Flags.Json();

    public MapCommand(Terminal terminal)
        : base("map", "A dry run: print the events that a file becomes by a mapping, and store nothing")
    {
        this.terminal = terminal;
        Add(mapping);
        Add(file);
        this.AddAll(recovery, json);
        SetAction(Run);
    }

    private int Run(ParseResult args)
    {
        var read = MappingJson.ReadFile(args.GetRequiredValue(mapping));
        var path = args.GetRequiredValue(file);
        var id = RecoveryId.From(args.GetValue(recovery) ?? read.Recovery?.Value ?? read.Name);
        var run = DryRun.Of(MemoryGuard.Read(path, () => MappedLog.Read(path, read, id, zone: null)));
        if (args.GetValue(json))
        {
            terminal.WriteJson(run);
        }
        else
        {
            run.Events.ForEach(terminal.WriteJson);
        }

        run.Warnings.ForEach(terminal.Warn);
        run.Unreadable.ForEach(cause => terminal.Errors.WriteLine(Words.Plain(cause)));
        terminal.Errors.WriteLine(
            $"{Words.Count(run.Events.Count, "event")}, and {Words.Number(run.Unreadable.Count)} that cannot be read."
        );
        return run.Unreadable.Count == 0 ? 0 : 2;
    }
}
