using System.Collections.Concurrent;
using System.Text.Json;
using Recovery.History;
using Recovery.Ingest;
using Recovery.Planner;
using Recovery.Projections;
using Recovery.Rollout;
using Recovery.Scenarios;

namespace Recovery.Tests;

/// <summary>
/// No sequence of events may break the fold, a policy, the estimates, a view, a snapshot or a replay.
/// RECOVERY_STORMS and RECOVERY_STORM_SEED make it a long run.
/// </summary>
public sealed class RandomStormTests : IDisposable
{
    private const int EventsInStorm = 40;

    private static readonly Policy[] Policies =
    [
        .. Policy.Names.Select(name => new Policy(
            new PolicyOptions
            {
                Name = name,
                Budget = 512,
                Threads = 1,
                Priorities = [new ComponentId("N5"), new ComponentId("T2")],
            }
        )),
    ];

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Every_type_of_event_has_a_generator()
    {
        var storm = new RandomStorm(1);
        var drawn = Enumerable.Range(0, 3000).Select(_ => storm.NextReport().Event.GetType());
        var declared = typeof(RecoveryEvent)
            .Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(RecoveryEvent)) && !type.IsAbstract);

        Assert.Equal(EventTypes.Incoming.Order(), RandomStorm.Generators.Keys.Order());

        // Plans and estimates are made by the policies, in every storm.
        Assert.Equal([typeof(EstimatesIssued), typeof(PlanIssued)], declared.Except(drawn).OrderBy(type => type.Name));
    }

    [Fact]
    public void No_storm_breaks_anything()
    {
        var first = Variables.Number("RECOVERY_STORM_SEED", 1);
        var count = Variables.Number("RECOVERY_STORMS", 320);
        var failures = new ConcurrentQueue<string>();

        Parallel.For(
            first,
            first + count,
            new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
            seed =>
            {
                if (Record.Exception(() => Play(seed)) is { } error)
                {
                    failures.Enqueue($"Seed {seed}: {error}");
                }
            }
        );

        var examples = failures.DistinctBy(failure => failure.Split('\n').ElementAtOrDefault(2)).Take(5);
        Assert.True(failures.IsEmpty, $"{failures.Count} of {count} storms failed.\n{string.Join('\n', examples)}");
    }

    private void Play(int seed)
    {
        var storm = new RandomStorm(seed);
        var journal = new FoldedJournal(storm.NextCase());
        var policy = Policies[seed % Policies.Length];
        var inspected = storm.OneOf([.. Enumerable.Range(0, EventsInStorm)]);
        var snapshot = journal.State;
        var pending = default(Ranking);
        for (var number = 0; number < EventsInStorm; number++)
        {
            journal.Offer(storm.NextReport());
            CheckHoldings(journal.State);

            // As in the service, events overtake a decision, and its ranking is fitted to a later state.
            pending ??= journal.State.NeedsPlan && storm.Chance(0.4) ? RankOrFallBack(policy, journal.State) : null;
            if (pending is not null && storm.Chance(0.7))
            {
                journal.Issue(new PlanIssued(Fitting.Fit(journal.State, pending)));
                CheckHoldings(journal.State);
                pending = null;
            }

            if (number == inspected)
            {
                Inspect(journal, policy);
                snapshot = journal.State;
            }
        }

        CheckViews(journal);
        CheckSnapshot(snapshot, journal);
        CheckReplay(journal, folder[$"{seed}.jsonl"]);
    }

    /// <summary>The paper's policies refuse the field model by name. Nothing else may throw.</summary>
    private static Ranking RankOrFallBack(Policy policy, RecoveryState state)
    {
        try
        {
            return policy.Rank(state, CancellationToken.None);
        }
        catch (InvalidInputException refusal)
            when (policy.Name is "exact" || policy.Name.StartsWith("paper", StringComparison.Ordinal))
        {
            return policy.FallBack(state, refusal.Message);
        }
    }

    private static void Inspect(FoldedJournal journal, Policy own)
    {
        var state = journal.State;
        var plans = Policies.Select(policy => Fitting.Fit(state, RankOrFallBack(policy, state)));
        foreach (var plan in plans.Append(HoldPlan.Of(state, Policy.Engine, "broken")))
        {
            var entry = CloudEventJson.ReadEntry(
                CloudEventJson.Write(Decision.Issue(state, new PlanIssued(plan), state.Now))
            );
            CheckHoldings(Evolution.Evolve(state, entry));
        }

        journal.Issue(new EstimatesIssued(own.Estimate(state)));
        CheckViews(journal);
    }

    private static void CheckHoldings(RecoveryState state)
    {
        var holders = state.Crews.Values.Where(crew => crew.Holding is not null).ToList();
        foreach (
            var crews in holders
                .GroupBy(crew => state.Jobs[crew.Holding!.Component])
                .Where(_ => !state.NeedsPlan && state.Plan!.Basis.Position == state.Position - 1)
        )
        {
            // After a plan a job has the crews that it needs, and one more if it is urgent, unless they have chosen it.
            var sent = crews.Count(crew => crew.Holding is { IsStarted: false, IsPinned: false });
            var isChosen = sent < crews.Count() || state.Plan!.Policy == HoldPlan.Name;
            Assert.True(
                isChosen || sent >= crews.Key.CrewsNeeded || crews.Any(crew => !state.IsOnDuty(crew)),
                $"{crews.Key.Id} has too few crews"
            );
            Assert.True(
                isChosen || crews.Key.Urgent || !state.JobsState.Sequenced.IsEmpty || sent <= crews.Key.CrewsNeeded,
                $"{crews.Key.Id} has too many crews"
            );
            Assert.True(isChosen || !new JobSequence(state).Waits(crews.Key.Id), $"{crews.Key.Id} should wait");
        }

        Assert.All(state.Crews.Values.Where(crew => crew.DeviceTask is not null), crew =>
            Assert.True(
                crew is { Holding: null, IsAvailable: true } && !state.IsClosed,
                $"{crew.Id} is sent to a switch"
            )
        );
        foreach (var crew in holders)
        {
            var job = state.Jobs[crew.Holding!.Component];
            Assert.True(crew.IsAvailable && job.BlockedBy is null && !state.IsClosed, $"{crew.Id} holds {job.Id}");
            Assert.True(crew.MayTake(job) || crew.Holding.IsStarted, $"{crew.Id} may not take {job.Id}");
        }
    }

    private static void CheckViews(FoldedJournal journal)
    {
        var state = journal.State;
        object?[] views =
        [
            BoardView.Of(state, journal.Measures, journal.Entries, []),
            Fitting.Current(state),
            state.Estimates is null ? null : EstimatesView.Of(state, state.Estimates),
            GeoJsonView.Of(state),
            PredictionsView.Of(state),
            NetworkView.Of(state.Case.Network),
            .. state.Crews.Keys.Select(crew => CrewView.Of(state, crew)),
            .. state.Jobs.Keys.Select(job => JobView.Of(state, job)),
        ];
        var board = JsonSerializer.SerializeToElement(views, Domain.Json.Options)[0];

        Assert.Equal(
            state.Jobs.Keys.Select(id => id.Value).Order(),
            board.Items("jobs").Select(job => job.Text("component")).Order()
        );
        var withoutBackups = AsPlanned(state).WithBackupsAfter(state.Now).WithBackupsAt(state.Now.AddYears(1));
        Assert.Equal(withoutBackups.CountCustomersOut(), new WorkableJobs(state).Graph.CustomersOut, 1e-3);
        var likelyOut = state.CountCustomersOut() + (DamageBelief.Of(state)?.CustomersProbablyOut ?? 0);
        Assert.Equal(likelyOut, board.GetProperty("status").Number("customers_out"), 1e-3);
    }

    /// <summary>Where damage is looked for, a plan with no switching counts on somebody to reset each trip.</summary>
    private static RecoveryState AsPlanned(RecoveryState state)
    {
        var network = state.Case.Network;
        var resets =
            from log in state.SwitchesState.Logs
            where state.HiddenDamage is not null && network.EndsZone(network.IndexOf(log.Key))
            where log.Value.LastMove is { IsTrip: true }
            let time = log.Value.LastMove!.Stamp.Time.AddTicks(1)
            select new Entry(state.Id, 0, new("test", "reset"), time, null, new SwitchOperated(log.Key, false));
        return resets.Aggregate(state, (next, reset) => next.WithFactsOf(reset));
    }

    private static void CheckSnapshot(RecoveryState snapshot, FoldedJournal journal)
    {
        var restored = SnapshotReader.ReadV3(SnapshotWriter.Write(snapshot));
        Assert.Equal(snapshot.Learn(), restored.Learn());
        Assert.Equal(snapshot.DriveFactor, restored.DriveFactor);
        var resumed = journal.Entries.Skip((int)snapshot.Position).Aggregate(restored, Evolution.Evolve);

        Assert.True(
            JsonElement.DeepEquals(JsonOf(journal.State), JsonOf(resumed)),
            "The snapshot leads to another state."
        );

        // After a restart the status comes from the state alone.
        var remembered = OutageHistoryFromState.Of(resumed)!.Measure(resumed, resumed.Now);
        Assert.Equal(journal.Measures.CustomerHours, remembered.CustomerHours, 1e-9 * remembered.CustomerHours);
        Assert.Equal(journal.Measures.Curve[^1].CustomersOut, remembered.Curve[^1].CustomersOut, 1e-3);
        Assert.Equal(journal.Measures.HoursToThreshold, remembered.HoursToThreshold);
    }

    private static void CheckReplay(FoldedJournal journal, string path)
    {
        File.WriteAllBytes(
            path,
            [.. journal.Entries.SelectMany(entry => CloudEventJson.Write(entry).Append((byte)'\n'))]
        );
        var log = Log.ReadFile(path, new LogOptions());
        File.Delete(path);
        var audit = new Audit(log.Steps(countsFlaws: true), log.Flaws);

        Assert.True(
            JsonElement.DeepEquals(JsonOf(journal.State.Crews), JsonOf(audit.State.Crews)),
            "The replay has other crews."
        );
        Assert.Equal(journal.Measures.CustomerHours, audit.Measures.CustomerHours, 1e-9 * audit.Measures.CustomerHours);
        Assert.Equal(Alerts.Of(journal.State), Alerts.Of(audit.State));
        RecordTests.AssertAddsUp(audit);
        Assert.NotEqual(
            default,
            JsonOf(
                new
                {
                    audit.Estimates,
                    audit.Work.Crews,
                    Indices = audit.Indices(100),
                }
            )
        );
        Assert.Null(Verification.Of([.. log.Entries()], 1, _ => { }, CancellationToken.None).FirstDifference);
    }

    private static JsonElement JsonOf(object? value) => JsonSerializer.SerializeToElement(value, Domain.Json.Options);

    /// <summary>Entries as they would be read back, and the state that they fold to.</summary>
    private sealed class FoldedJournal
    {
        private readonly OutageHistory history;

        public FoldedJournal(Case opening)
        {
            Entries = [Assert.IsType<Accepted>(Decision.Decide(null, Report.Opening(Story.Id, opening), Wall)).Entry];
            State = Evolution.Evolve(null, Entries[0]);
            history = new OutageHistory(State);
        }

        public List<Entry> Entries { get; } = [];

        public RecoveryState State { get; private set; }

        public Measures Measures => history.Measure(State, State.Now);

        private WallClock Wall => new(Story.Start.AddHours(Entries.Count / 2.0), TimeSpan.FromHours(3));

        public void Offer(Report report)
        {
            if (Decision.Decide(State, report, Wall) is Accepted accepted)
            {
                var before = State;
                Store(accepted.Entry);
                var warnings = EventWarnings.Of(before, State, Entries[^1]).ToList();
                Assert.DoesNotContain("", warnings);

                // Dispatchers read these, and do not know the names of the types.
                Assert.DoesNotContain(warnings, text => EventTypes.Incoming.Any(text.Contains));
                Assert.False(
                    TimedAlerts.Next(State) <= State.Now || State.NextChangeByTime() <= State.Now,
                    "The clock would spin."
                );
            }
        }

        public void Issue(RecoveryEvent happened) => Store(Decision.Issue(State, happened, Wall.Now));

        private void Store(Entry entry)
        {
            Entries.Add(CloudEventJson.ReadEntry(CloudEventJson.Write(entry)));
            State = Evolution.Evolve(State, Entries[^1]);
            Array.ForEach(State.AsCounted(Entries[^1]), history.Add);
        }
    }
}
