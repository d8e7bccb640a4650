using System.CommandLine;
using Recovery.Planner;

namespace Recovery.Host;

internal sealed class BackupCommand : Command
{
    public BackupCommand(Terminal terminal)
        : base("backup", "Copy a journal's folder, also while the service runs. For PostgreSQL, use pg_dump")
    {
        var data = Flags.Text("--data", "DIR", $"The journal's folder [default: {ServiceSettings.DefaultData}]");
        var output = new Option<string>("--out")
        {
            Description = "A new folder, which serve can take as its --data",
            HelpName = "DIR",
            Required = true,
        };
        this.AddAll([data, output]);
        SetAction(args =>
        {
            using var folder = DataFolder.Visit(
                args.GetValue(data)
                    ?? Environment.GetEnvironmentVariable("RECOVERY_DATA")
                    ?? ServiceSettings.DefaultData
            );
            folder.CopyTo(args.GetRequiredValue(output));
            terminal.WriteLine($"Copied the journal to {args.GetRequiredValue(output)}.");
        });
    }
}
