using System.Diagnostics;
using System.Text;
using System.Text.RegularExpressions;

namespace Recovery.Tests;

/// <summary>Runs the tutorial's commands in a shell, and holds each to the output that the page shows.</summary>
public sealed partial class TutorialTests : IDisposable
{
    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("tutorial.md")]
    [InlineData("how-to/connect-meters.md")]
    public async Task Each_command_prints_what_the_page_shows(string file)
    {
        var address = $"127.0.0.1:{Ports.Free()}";
        var page = await File.ReadAllTextAsync(Path.Combine(Needs.Root, "docs", file), Cancel);

        // The page listens on every interface, for the phone's sake.
        var steps = Steps().Matches(Addresses().Replace(page, address));
        Assert.Equal(page.Split("\n$ ").Length - 1, steps.Count);
        using var shell = await StartShellAsync();
        try
        {
            foreach (Match step in steps)
            {
                var output = await RunAsync(shell, step.Groups["command"].Value);
                var printed = Squeezed(Progress().Replace(output, ""));
                var isAsShown = Regex.IsMatch(printed, PatternOf(step.Groups["output"].Value));
                Assert.True(isAsShown, $"{step.Groups["command"].Value} printed:\n{output}");
                if (step.Groups["command"].Value.EndsWith('&'))
                {
                    await UntilReadyAsync(address);
                }
            }
        }
        finally
        {
            shell.Kill(entireProcessTree: true);
        }
    }

    /// <summary>Three dots stand for anything.</summary>
    private static string PatternOf(string shown) =>
        $"^{string.Join(".*", Squeezed(shown).Split("...").Select(part => Regex.Escape(part.Trim())))}$";

    private static string Squeezed(string text) => Spacing().Replace(text, " ").Trim();

    private static async Task<string> RunAsync(Process shell, string command)
    {
        const string End = "-- status ";
        await shell.StandardInput.WriteLineAsync($"{command}\nprintf '\\n{End}%s\\n' $?");
        var output = new StringBuilder();
        while (await shell.StandardOutput.ReadLineAsync(Cancel).AsTask().WaitAsync(Patience, Cancel) is { } line)
        {
            if (line.StartsWith(End, StringComparison.Ordinal))
            {
                Assert.True(line == $"{End}0", $"{command}\n{output}");
                break;
            }

            output.AppendLine(line);
        }

        return output.ToString();
    }

    private static async Task UntilReadyAsync(string address)
    {
        using var api = new Api(new Uri($"http://{address}"));
        async Task<bool> IsReadyAsync()
        {
            try
            {
                return (await api.GetAsync("/health/ready")).Status == 200;
            }
            catch (HttpRequestException)
            {
                return false;
            }
        }

        await Until(IsReadyAsync, isReady => isReady);
    }

    private async Task<Process> StartShellAsync()
    {
        Needs.Program("curl");
        Needs.Program("jq");
        var start = new ProcessStartInfo(Needs.Program("bash"))
        {
            WorkingDirectory = folder.Path,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            Environment =
            {
                ["no_proxy"] = "*",
                ["CHECKOUT"] = Needs.Root,
                ["PROGRAM"] = Path.Combine(AppContext.BaseDirectory, "recovery.dll"),
            },
        };
        var shell = Process.Start(start)!;
        await shell.StandardInput.WriteLineAsync(
            """
            exec 2>&1
            ln -s "$CHECKOUT/samples" samples
            printf '#!/bin/sh\nexec dotnet "$PROGRAM" "$@"\n' > recovery && chmod +x recovery
            PATH="$PWD:$PATH"
            """
        );
        return shell;
    }

    [GeneratedRegex(@"^\$ (?<command>(.*[\\|]\n)*.*)\n(?<output>((?!\$ |```).*\n)*)", RegexOptions.Multiline)]
    private static partial Regex Steps();

    [GeneratedRegex(@"(0\.0\.0\.0|localhost):5080")]
    private static partial Regex Addresses();

    /// <summary>A command writes these only if it takes several seconds.</summary>
    [GeneratedRegex(@"^[A-Z][a-z]+ing: \d+%$", RegexOptions.Multiline)]
    private static partial Regex Progress();

    /// <summary>The rules of a table count as spacing, since their length depends on the screen.</summary>
    [GeneratedRegex(@"[\s─]+")]
    private static partial Regex Spacing();
}
