using Akka.Actor;
using Akka.Hosting;
using Akka.Persistence.Query;
using Akka.Persistence.Sql.Hosting;
using Akka.Persistence.Sql.Query;
using LinqToDB;
using Recovery.Domain;

namespace Recovery.Planner;

public static class PlannerHosting
{
    /// <summary>The journal and the snapshot store, in SQLite.</summary>
    public static AkkaConfigurationBuilder WithJournal(this AkkaConfigurationBuilder akka, DataFolder data) =>
        akka.WithCustomSerializer("recovery", [typeof(Entry), typeof(RecoveryState)], system => new JournalSerializer(system))
            .WithSqlPersistence(data.ConnectionString, ProviderName.SQLiteMS)
            .AddHocon(
                """
                # SQLite takes one writer at a time.
                akka.persistence.journal.sql.parallelism = 1
                akka.persistence.snapshot-store.sql.snapshot-is-optional = true
                """,
                HoconAddMode.Prepend
            );

    /// <summary>The read side of <see cref="WithJournal"/>. A recovery's id is its persistence id.</summary>
    public static IReadJournal ReadJournal(this ActorSystem system) =>
        PersistenceQuery.Get(system).ReadJournalFor<SqlReadJournal>(SqlReadJournal.Identifier);
}
