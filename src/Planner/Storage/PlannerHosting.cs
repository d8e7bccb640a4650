using Akka.Actor;
using Akka.Hosting;
using Akka.Persistence;
using Akka.Persistence.Query;
using Akka.Persistence.Sql.Hosting;
using Akka.Persistence.Sql.Query;
using Akka.Streams;
using Recovery.Domain;

namespace Recovery.Planner;

/// <summary>Adds the journal to an actor system, and gives its read side.</summary>
public static class PlannerHosting
{
    /// <summary>The journal and the snapshot store, in SQLite.</summary>
    public static AkkaConfigurationBuilder WithJournal(this AkkaConfigurationBuilder akka, DataFolder data) =>
        akka.WithJournal((JournalDatabase)data);

    /// <summary>The journal and the snapshot store.</summary>
    public static AkkaConfigurationBuilder WithJournal(this AkkaConfigurationBuilder akka, JournalDatabase database) =>
        akka.WithJournal(database, makesTables: true);

    /// <param name="makesTables">
    /// Should Akka.Persistence.Sql make its tables? It cannot start without the right to, even where they exist.
    /// </param>
    internal static AkkaConfigurationBuilder WithJournal(
        this AkkaConfigurationBuilder akka,
        JournalDatabase database,
        bool makesTables
    ) =>
        akka.WithCustomSerializer(
                "recovery",
                [typeof(Entry), typeof(EncodedEntry), typeof(RecoveryState)],
                system => new JournalSerializer(system)
            )
            .WithSqlPersistence(database.Options, autoInitialize: makesTables)
            .AddHocon(
                $$"""
                akka.persistence {
                  # They start when the database is known to answer.
                  journal.auto-start-journals = []
                  snapshot-store.auto-start-snapshot-stores = []
                  journal.sql {
                    # The filter takes a node that owns a recovery for a second time for a stale writer, and drops its
                    # entries. The table's unique sequence numbers already keep stale writers out.
                    replay-filter.mode = off
                    # SQLite takes one writer at a time.
                    parallelism = {{(database is DataFolder ? 1 : 4)}}
                    # The default would go on refusing writes for half a minute after the database is back.
                    circuit-breaker { reset-timeout = 1s, call-timeout = 30s }
                  }
                  snapshot-store.sql {
                    snapshot-is-optional = true
                    circuit-breaker { reset-timeout = 1s, call-timeout = 60s }
                  }
                  # Only queries by tag need the journal's order to be watched, and there are none.
                  query.journal.sql.journal-sequence-retrieval.query-delay = 1h
                  query.journal.sql.max-buffer-size = 2000
                }
                """,
                HoconAddMode.Prepend
            );

    /// <summary>The read side of the journal. A recovery's id is its persistence id.</summary>
    public static IReadJournal ReadJournal(this ActorSystem system) =>
        new PlanExpandingReadJournal(
            PersistenceQuery.Get(system).ReadJournalFor<SqlReadJournal>(SqlReadJournal.Identifier),
            system.Materializer()
        );

    /// <summary>Completes once the journal and the snapshot store have made their tables and answered.</summary>
    public static async Task PrepareJournalAsync(
        this ActorSystem system,
        JournalDatabase database,
        CancellationToken cancel
    )
    {
        await using var turn = await database.TakeTurnAsync(cancel);
        await database.CreateTablesAsync(cancel);
        await system.ActorOf(Props.Create<Probe>()).Ask<bool>(true, TimeSpan.FromSeconds(20), cancel);
    }

    /// <summary>Recovers from an id that no recovery can have, and says that it did.</summary>
    private sealed class Probe : ReceivePersistentActor
    {
        public Probe() =>
            Command<bool>(_ =>
            {
                Sender.Tell(true);
                Context.Stop(Self);
            });

        public override string PersistenceId => "/";
    }
}
