using System.CommandLine.Parsing;
using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using Recovery.Domain;

namespace Recovery.Host;

/// <summary>A user's program that answers each line with one line.</summary>
internal sealed class PolicyProcess : IDisposable
{
    public const string Option = "--policy-command";

    /// <summary>For a program to end by itself, and for its last words to come through.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(1);

    private readonly Process process;

    /// <param name="command">A program and its arguments. No shell reads it.</param>
    /// <param name="errors">Gets each line that the program writes to standard error, on any thread.</param>
    /// <exception cref="InvalidInputException">It cannot be started.</exception>
    public PolicyProcess(string command, Action<string> errors)
    {
        if (CommandLineParser.SplitCommandLine(command).ToList() is not [var program, .. var arguments])
        {
            throw new InvalidInputException(Option, "Give a command, such as \"python my_policy.py\".");
        }

        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new UTF8Encoding(false),
            StandardOutputEncoding = Encoding.UTF8,
        };
        try
        {
            process = Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            var cause = new Win32Exception(error.NativeErrorCode).Message;
            throw new InvalidInputException(Option, $"{Words.Quote(program)} cannot be started: {cause}.");
        }

        process.ErrorDataReceived += (_, line) =>
        {
            if (line.Data is { } text)
            {
                errors(text);
            }
        };
        process.BeginErrorReadLine();
    }

    /// <exception cref="InvalidInputException">It has ended, or takes too long.</exception>
    public string Ask(string question, TimeSpan patience)
    {
        // The program may stop reading as well as writing, so both wait on a thread of their own.
        var answer = Task.Factory.StartNew(
            () => AnswerTo(question),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        if (!answer.Wait(patience))
        {
            throw new InvalidInputException(
                Option,
                $"The program gave no answer in {Words.Count(patience.TotalSeconds, "second")}. "
                    + "End each answer with a new line and flush it, or raise --policy-timeout."
            );
        }

        return answer.Result
            ?? throw new InvalidInputException(Option, $"The program {HowItEnded()} before it answered.");
    }

    public void Dispose()
    {
        _ = Task.Run(CloseInput);
        if (!process.WaitForExit(Grace))
        {
            process.Kill(entireProcessTree: true);
        }

        process.Dispose();
    }

    /// <returns>Null if the program has closed either stream.</returns>
    private string? AnswerTo(string question)
    {
        try
        {
            process.StandardInput.Write($"{question}\n");
            return process.StandardOutput.ReadLine();
        }
        catch (Exception error) when (error is IOException or InvalidOperationException)
        {
            return null;
        }
    }

    private void CloseInput()
    {
        try
        {
            process.StandardInput.Close();
        }
        catch (Exception error) when (error is IOException or InvalidOperationException)
        {
            // It has ended already, which is all that the closing asks of it.
        }
    }

    private string HowItEnded() =>
        process.WaitForExitAsync().Wait(Grace) ? $"ended with status {process.ExitCode}" : "closed its output";
}
