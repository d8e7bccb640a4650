using Akka.Actor;
using Akka.Hosting;
using Akka.Streams;
using Microsoft.Extensions.DependencyInjection;
using Recovery.Planner;
using Recovery.Projections;

namespace Recovery.Host;

internal static class JournalWiring
{
    /// <summary>An actor system on the journal in <paramref name="database"/>, and the journal's read side.</summary>
    public static IServiceCollection AddJournal(
        this IServiceCollection services,
        JournalDatabase database,
        ClusterSettings? cluster = null
    ) =>
        services
            .AddAkka("recovery", akka => (cluster?.AddTo(akka) ?? akka)
                    .WithJournal(database, makesTables: database is DataFolder)
                    .ConfigureLoggers(loggers =>
                    {
                        loggers.LogLevel = Akka.Event.LogLevel.WarningLevel;
                        loggers.ClearLoggers().AddLoggerFactory();
                    })
                    .AddHocon(
                        """
                        akka.stdout-loglevel = off
                        akka.log-dead-letters = off
                        # No timer here needs finer, and an idle service would spend its time ticking.
                        akka.scheduler.tick-duration = 50ms
                        # The host stops the actors, after the intake that feeds them.
                        akka.coordinated-shutdown.run-by-clr-shutdown-hook = off
                        """,
                        HoconAddMode.Prepend
                    ))
            .AddSingleton(database)
            .AddSingleton(provider => JournalOf(provider.GetRequiredService<ActorSystem>()));

    private static Journal JournalOf(ActorSystem system) => new(system.ReadJournal(), system.Materializer());
}
