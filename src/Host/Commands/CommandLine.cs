using System.CommandLine;
using Recovery.Domain;
using Recovery.Ingest;

namespace Recovery.Host;

/// <summary>
/// The <c>recovery</c> command. Its exit status is 0 when done, 2 for bad input or usage, and 1 for anything else.
/// </summary>
internal static class CommandLine
{
    public static async Task<int> RunAsync(string[] args, Terminal terminal, CancellationToken cancel = default)
    {
        var root = new RootCommand(
            "Recovery says which crew goes where after an earthquake or a storm. Begin with: recovery demo"
        )
        {
            new DemoCommand(terminal),
            new ServeCommand(terminal),
            new PlanCommand(terminal),
            new SimulateCommand(terminal),
            new CompareCommand(terminal),
            new PrepareCommand(terminal),
            new FlowCommand(terminal),
            new ImportCommand(terminal),
            new DamageCommand(terminal),
            new MapCommand(terminal),
            new ReplayCommand(terminal),
            new ExportCommand(terminal),
            new BackupCommand(terminal),
            new TokenCommand(terminal),
        };
        try
        {
            var parsed = Parse(root, args.Length == 0 ? ["--help"] : args);
            if (parsed is { CommandResult.Command: ServeCommand serve, Action: not System.CommandLine.Help.HelpAction })
            {
                parsed = Parse(root, [.. args, .. serve.ArgumentsFromSettings(parsed)]);
            }

            return await parsed.InvokeAsync(
                new InvocationConfiguration
                {
                    Output = terminal.Lines,
                    Error = terminal.Errors,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = TimeSpan.FromSeconds(20),
                },
                cancel
            );
        }
        catch (InvalidInputException error)
        {
            await terminal.Errors.WriteLineAsync(error.Message);
            return 2;
        }
        catch (Exception error)
        {
            // A fault of the machine is told in a line. Anything else is a bug, and its trace is what a report needs.
            await terminal.Errors.WriteLineAsync(
                error switch
                {
                    OperationCanceledException => "Stopped.",
                    IOException or UnauthorizedAccessException or TimeoutException => error.Message,
                    _ when MemoryGuard.IsLack(error) =>
                        $"This takes more than {MemoryGuard.InWords}, which is the limit. Give Recovery more.",
                    _ => error.ToString(),
                }
            );
            return 1;
        }
    }

    private static ParseResult Parse(RootCommand root, string[] args)
    {
        // A path may begin with @, so that is no response file.
        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        var command = parsed.CommandResult.Command == root ? "" : $"{parsed.CommandResult.Command.Name} ";
        return parsed.Errors.Count == 0
            ? parsed
            : throw new InvalidInputException(
                $"{string.Join('\n', parsed.Errors.Select(error => error.Message))}\nSee: recovery {command}--help"
            );
    }
}
