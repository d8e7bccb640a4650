using System.Collections.Concurrent;
using System.Text.Json;
using Recovery.Rollout;

namespace Recovery.Tests;

/// <summary>
/// Random storms whose reports arrive late and out of order. Every step that a reader could see is held to
/// <see cref="PlainHazards"/>. Set RECOVERY_SAFETY_STORMS and RECOVERY_SAFETY_SEED for a longer run.
/// </summary>
public sealed class RandomSafetyTests(ITestOutputHelper output)
{
    private const int EventsInStorm = 30;

    /// <summary>Each keeps from the product what one rule needs, which is as if it did not have the rule.</summary>
    private static readonly Dictionary<string, Func<Sent, Sent[]>> Blindfolds = new()
    {
        ["damage"] = sent => sent.Type == "damage.reported" ? [] : [sent],
        ["trip"] = sent =>
            sent.Type is "device.tripped" or "switch.operated"
                ? [sent, Sent.Of(sent.Hour + 1e-5, "patrol.completed", sent.Component)]
                : [sent],
        ["wire down"] = sent => [sent.Without("wire_down")],
        ["urgent"] = sent => [sent.Without("urgent")],
        ["hazard"] = sent => [sent.Without("hazard")],
        ["start"] = sent => sent.Type == "repair.started" ? [] : [sent],
        ["arrival"] = sent =>
            [sent, .. RandomFieldReports.Crews.Select(crew => Sent.Of(sent.Hour, "crew.clear", null, crew))],
        ["limits"] = sent => [sent],
        ["tag"] = sent => [sent.Type == "switch.unblocked" ? sent.Without("crew") : sent],
    };

    /// <summary>The storms that found each fault last time. They are tried first, which saves some 350.</summary>
    private static readonly Dictionary<string, int> LikelySeeds = new()
    {
        ["damage"] = 11,
        ["trip"] = 3,
        ["urgent"] = 72,
        ["hazard"] = 85,
        ["start"] = 32,
        ["arrival"] = 7,
        ["limits"] = 72,
        ["tag"] = 68,
    };

    private readonly ConcurrentDictionary<string, int> counts = [];

    public static TheoryData<string> Rules => [.. Blindfolds.Keys];

    [Fact]
    public void No_step_puts_power_on_what_must_stay_dead_and_all_ends_in_the_normal_state()
    {
        var first = Variables.Number("RECOVERY_SAFETY_SEED", 1);
        var count = Variables.Number("RECOVERY_SAFETY_STORMS", 100);
        var failures = new ConcurrentQueue<string>();

        Parallel.For(
            first,
            first + count,
            new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
            seed =>
            {
                var storm = new Storm(seed, sent => [sent], counts);
                if (Record.Exception(() => storm.Play().Finish()) is { } error)
                {
                    failures.Enqueue(
                        $"Seed {seed}: {error.Message}{(count == 1 ? $"\n{error.StackTrace}\n{storm.Diary}" : "")}"
                    );
                }
            }
        );

        var totals = counts.OrderBy(each => each.Key).Select(each => $"{each.Value} {each.Key}");
        output.WriteLine($"{count} storms: {string.Join(", ", totals)}");
        Assert.True(failures.IsEmpty, $"{failures.Count} of {count} failed.\n{string.Join('\n', failures.Take(12))}");
        if (count >= 100)
        {
            Assert.Empty(EventTypes.Incoming.Except(counts.Keys).Except(["recovery.opened"]));
            Assert.All(["steps that feed", "held closings", "urgent steps"], kind => Assert.True(counts[kind] > count));
        }
    }

    [Theory]
    [MemberData(nameof(Rules))]
    public void The_checker_finds_the_fault_when_a_rule_is_switched_off(string rule)
    {
        bool Finds(int seed) =>
            Record.Exception(() => new Storm(seed, Blindfolds[rule], counts, rule).Play()) is UnsafeStepException;

        var found = Enumerable.Range(1, 500).Prepend(LikelySeeds.GetValueOrDefault(rule, 1)).FirstOrDefault(Finds);

        output.WriteLine($"Seed {found} finds it.");
        Assert.NotEqual(0, found);
    }

    private sealed class UnsafeStepException(string message) : Exception(message);

    private sealed class Storm
    {
        private readonly Random random;
        private readonly List<PlainPart> parts;
        private readonly PlainHazards plain;
        private readonly PlainNetwork network;
        private readonly Story story;
        private readonly Policy policy;
        private readonly Func<Sent, Sent[]> blindfold;
        private readonly ConcurrentDictionary<string, int> counts;
        private readonly string? onlyRule;
        private readonly bool hasCalls;
        private readonly List<string> diary = [];

        /// <param name="onlyRule">The one that is switched off, and alone is judged.</param>
        public Storm(
            int seed,
            Func<Sent, Sent[]> blindfold,
            ConcurrentDictionary<string, int> counts,
            string? onlyRule = null
        )
        {
            this.onlyRule = onlyRule;
            this.blindfold = blindfold;
            this.counts = counts;
            hasCalls = seed % 5 == 0 && onlyRule is null;
            random = new Random(seed);
            parts = [.. RandomNetworkTests.RandomParts(random).Select(part => part with { YKm = random.Next(10) })];
            plain = new PlainHazards(parts);
            network = new PlainNetwork(parts, []);
            policy = new Policy(
                new PolicyOptions
                {
                    Name = seed % 8 == 0 ? "adaptive" : "ratio",
                    Budget = 32,
                    Threads = 1,
                    Forecasts = false,
                }
            );
            var rated = onlyRule == "limits" ? parts.Select(part => part with { RatingKva = null }) : parts;
            var pump = new { id = RandomFieldReports.Pump, network = "water", source = true, needs = parts[^1].Id };
            var opening = new
            {
                settings = new
                {
                    clock = "event",
                    start = Story.Start,
                    travel_kmh = seed % 7 == 0 ? 0 : 60,
                    detour = 1,
                    learning = false,
                },
                components = JsonSerializer.SerializeToElement(rated.Append<object>(pump), Domain.Json.Options),
                crews = RandomFieldReports.Crews.Select(id => new
                {
                    id,
                    x_km = 5,
                    y_km = 5,
                }),
            };
            story = new Story(Story.CaseOf(opening));
            diary.AddRange(parts.Select(part => JsonSerializer.Serialize(part, Domain.Json.Options)));
        }

        public string Diary => string.Join('\n', diary);

        private double Now => (story.State.Now - Story.Start).TotalHours;

        private IReadOnlyList<SwitchingStep> Steps => Fitting.Current(story.State)?.Switching ?? [];

        public Storm Play()
        {
            var coming = new PriorityQueue<Sent, double>();
            void Post(Sent sent) =>
                coming.Enqueue(
                    sent,
                    sent.Hour
                        + (
                            sent.Type.StartsWith("recovery", StringComparison.Ordinal) || random.Next(3) > 0
                                ? 0
                                : 3 * random.NextDouble()
                        )
                );

            var reports = new RandomFieldReports(parts, random);
            reports.Draw(EventsInStorm).ForEach(Post);
            if (hasCalls)
            {
                reports.DrawCalls().ForEach(Post);
            }

            for (var moves = 0; coming.TryDequeue(out var next, out _);)
            {
                Send(next, mayPlan: random.Next(5) > 0);
                if (Steps is [var step, ..] && random.Next(2) == 0 && moves++ < EventsInStorm)
                {
                    Post(Moving(step));
                }
            }

            return this;
        }

        /// <summary>Once every hazard has ended, nothing may be held.</summary>
        public void Finish()
        {
            var devices = parts
                .Where(part => part.Switch is not null || part.Protection)
                .Select(part => part.Id)
                .ToList();
            var sources = parts.Where(part => part.Source && hasCalls).Select(part => part.Id);
            Send(Sent.Of(Now + 24, "clock.advanced", null), mayPlan: false);
            while (story.State.Jobs.Keys.FirstOrDefault().Value is { } job)
            {
                Send(Sent.Of(Now + 0.01, "repair.completed", job), mayPlan: false, isChecked: false);
            }

            Sent[] ends =
            [
                .. devices.Concat(sources).Select(id => Sent.Of(Now + 0.01, "patrol.completed", id)),
                .. devices.Select(id => Sent.Of(Now + 0.01, "switch.unblocked", id)),
                .. RandomFieldReports.Crews.Select(crew => Sent.Of(Now + 0.01, "crew.available", null, crew)),
                .. RandomFieldReports
                    .Crews.Append("unnamed")
                    .Select(crew => Sent.Of(Now + 0.02, "crew.clear", null, crew)),
            ];
            Array.ForEach(ends, sent => Send(sent, mayPlan: sent == ends[^1], isChecked: false));
            for (var moves = 0; Steps is [var step, ..]; moves++)
            {
                Assert.True(moves < 100, "The steps do not end.");
                Send(Moving(step), mayPlan: true);
            }

            Assert.Empty(story.State.Plan!.SwitchingHeld!);
            Assert.Equal(parts.Where(part => part.Open).Select(part => part.Id).Order(), plain.Open.Order());
        }

        private Sent Moving(SwitchingStep step) =>
            Sent.Of(
                Now + 1e-6 + (1e-5 * random.NextDouble()),
                "switch.operated",
                step.Component.Value,
                more: step.Open ? "'open': true" : "'open': false"
            );

        private void Send(Sent sent, bool mayPlan, bool isChecked = true)
        {
            var verdicts = blindfold(sent).Select(seen => story.When(seen.Hour, seen.Type, seen.Data)).ToList();
            if (verdicts is [Refused, ..])
            {
                return;
            }

            Count(sent.Type, 1);
            diary.Add(sent.ToString());
            plain.SeeTime(Now);
            plain.Receive(sent);
            SeeHoldings(sent.Hour);
            if (isChecked)
            {
                Check();
            }

            if (mayPlan && story.State.NeedsPlan)
            {
                story.Planned(policy.Rank(story.State));
                plain.SeeProposed(Steps.Where(step => step.Open).Select(step => step.Component.Value));
                SeeHoldings(Now);
                var moves = Steps.Select(step => $"{(step.Open ? "open" : "close")} {step.Component}");
                diary.Add($"  {story.Holdings} / {string.Join(", ", moves)}");
                Count("held closings", story.State.Plan!.SwitchingHeld!.Count);
                Check();
                CheckWiresDown();
            }
        }

        private void SeeHoldings(double sentAt) =>
            plain.SeeHoldings(
                story
                    .State.Crews.Values.Where(crew => crew.Holding is not null)
                    .ToDictionary(crew => crew.Id.Value, crew => crew.Holding!.Component.Value),
                sentAt,
                Now
            );

        private void Check()
        {
            if (Steps is not [_, ..] steps)
            {
                return;
            }

            var reported = plain.Open;
            var open = plain.Open;
            var damaged = plain.Damaged;
            var mustStayDead = plain.MustStayDead();
            foreach (var step in steps)
            {
                var id = step.Component.Value;
                Require(!plain.Tagged.Contains(id), "tag", $"{id} is moved under a tag");
                var before = network.Live(open, damaged);
                var openBefore = open.ToHashSet();
                _ = step.Open ? open.Add(id) : open.Remove(id);
                var after = network.Live(open, damaged);
                Require(step.Open || after.Contains(id), "damage", $"{id} is closed onto a fault");

                var breach = step is { Checked: true, Open: false }
                    ? network.NewBreach(openBefore, open, damaged)
                    : null;
                Require(breach is null, "limits", $"{id} breaks a limit: {breach}");
                Count(
                    "closings judged in meshed networks",
                    network.HasMesh && step is { Checked: true, Open: false } ? 1 : 0
                );

                // A fuse protects nobody until it is reported open.
                bool IsOpen(string other) =>
                    open.Contains(other)
                    && (reported.Contains(other) || parts.Find(part => part.Id == other)!.Switch is not null);
                var exposed = plain.Reach(after.Except(before), other => !IsOpen(other) && !before.Contains(other));
                foreach (var (part, rule) in mustStayDead.Where(each => exposed.Contains(each.Part)))
                {
                    Require(false, rule, $"step {step.Step}, {id}, puts power on {part}");
                }

                Require(!(step.Risk > 0.1 + 1e-9), "risk", $"{id} is closed at a risk of {step.Risk}");
                Count("steps", 1);
                Count("steps that feed", exposed.Count > 0 ? 1 : 0);
                Count("urgent steps", step.Urgent ? 1 : 0);
            }
        }

        /// <summary>
        /// What the control room could make dead is dead after the first steps, which are all openings.
        /// </summary>
        private void CheckWiresDown()
        {
            var remote = parts.Where(part => part.Switch == "remote").Select(part => part.Id).Except(plain.Tagged);
            var first = Steps
                .TakeWhile(step => step is { Urgent: true, Open: true })
                .Select(step => step.Component.Value);
            var atBest = network.Live([.. plain.Open, .. remote], plain.Damaged);
            var isLive = network.Live([.. plain.Open, .. first], plain.Damaged);
            foreach (var part in plain.WiresDown().Where(part => isLive.Contains(part) && !atBest.Contains(part)))
            {
                Require(story.State.IsClosed, "wire down", $"the wire down at {part} is left live");
            }
        }

        private void Require(bool holds, string rule, string otherwise)
        {
            if (!holds && (onlyRule ?? rule) == rule)
            {
                throw new UnsafeStepException($"Against the rule '{rule}': {otherwise}.");
            }
        }

        private void Count(string what, int count) => counts.AddOrUpdate(what, count, (_, sum) => sum + count);
    }
}
