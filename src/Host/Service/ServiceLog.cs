using System.Diagnostics;
using System.Globalization;
using Recovery.Domain;
using Serilog;
using Serilog.Core;
using Serilog.Debugging;
using Serilog.Events;
using Serilog.Formatting.Display;

namespace Recovery.Host;

/// <summary>The service's log: lines on the console, and the same events with their properties in Seq.</summary>
internal static class ServiceLog
{
    private static readonly TimeSpan SeqWarningInterval = TimeSpan.FromMinutes(1);

    /// <exception cref="InvalidInputException">Seq's address is not a URL.</exception>
    public static Logger Create(ServiceSettings settings, TextWriter output)
    {
        var console = new LineSink(TextWriter.Synchronized(output));
        var log = new LoggerConfiguration()
            .MinimumLevel.Is(settings.LogLevel)
            .MinimumLevel.Override("Microsoft", LogEventLevel.Warning)
            // Each part logs its own trouble once, and not at every probe.
            .MinimumLevel.Override("Microsoft.Extensions.Diagnostics.HealthChecks", LogEventLevel.Fatal)
            // A failure to start is reported once, by the command.
            .MinimumLevel.Override("Microsoft.Extensions.Hosting", LogEventLevel.Fatal)
            .WriteTo.Sink(console);
        if (settings.Seq is null)
        {
            return log.CreateLogger();
        }

        if (!Uri.TryCreate(settings.Seq, UriKind.Absolute, out var seq) || seq.Scheme is not ("http" or "https"))
        {
            throw new InvalidInputException(
                $"--seq: {Words.Quote(settings.Seq)} is not a URL. Write it as in http://localhost:5341"
            );
        }

        // The sink queues, retries and never blocks, and tells of its failures only here.
        var warnings = new LoggerConfiguration().WriteTo.Sink(console).CreateLogger();
        long? lastWarned = null;
        SelfLog.Enable(_ =>
        {
            if (lastWarned is not { } last || Stopwatch.GetElapsedTime(last) > SeqWarningInterval)
            {
                lastWarned = Stopwatch.GetTimestamp();
                warnings.Warning(
                    "Seq at {Seq} is not taking the log. Dispatch goes on, and the console has every line",
                    seq.Authority
                );
            }
        });
        var handler = new SocketsHttpHandler { ConnectTimeout = TimeSpan.FromSeconds(3) };
        return log
            .WriteTo.Seq(settings.Seq, messageHandler: handler, formatProvider: CultureInfo.InvariantCulture)
            .CreateLogger();
    }

    /// <summary>One event, one line: text from the field cannot forge a line or steer the terminal.</summary>
    private sealed class LineSink(TextWriter output) : ILogEventSink
    {
        private static readonly MessageTemplateTextFormatter Format = new(
            "{UtcTimestamp:yyyy-MM-ddTHH:mm:ss.fff}Z {Level:u3} {Message:lj}"
        );

        public void Emit(LogEvent logEvent)
        {
            using var text = new StringWriter();
            Format.Format(logEvent, text);
            var line = Words.Plain(text.ToString());
            output.WriteLine(logEvent.Exception is null ? line : $"{line}\n{logEvent.Exception}");
        }
    }
}
