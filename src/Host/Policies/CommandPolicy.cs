using System.Collections.Concurrent;
using System.Text.Json;
using Recovery.Domain;
using Recovery.Rollout;

namespace Recovery.Host;

/// <summary>
/// A policy in any language, which reads and writes JSON Lines. Each thread that asks at once gets a process.
/// </summary>
internal sealed class CommandPolicy(string command, TimeSpan patience, Action<string> errors)
    : ICustomPolicy,
        IDisposable
{
    public const string PolicyName = "command";

    private const int QuotedLength = 200;

    private readonly ConcurrentBag<PolicyProcess> idle = [];
    private readonly ConcurrentBag<PolicyProcess> started = [];

    public string Name => PolicyName;

    /// <exception cref="InvalidInputException">The program has ended, hangs or answers nonsense.</exception>
    public IEnumerable<CandidateJob> Rank(IReadOnlyList<CandidateJob> jobs, RecoveryState state, Dice dice)
    {
        if (!idle.TryTake(out var process))
        {
            process = new PolicyProcess(command, errors);
            started.Add(process);
        }

        var order = OrderIn(process.Ask(QuestionOf(jobs, state, dice), patience));
        var known = jobs.ToDictionary(job => job.Job.Id.Value);
        if (order.Find(id => !known.ContainsKey(id)) is { } unknown)
        {
            throw new InvalidInputException(
                PolicyProcess.Option,
                $"The program ranked {Words.Quote(unknown)}, which is not among the jobs that it was given."
            );
        }

        idle.Add(process);
        return order.ConvertAll(id => known[id]);
    }

    public void Dispose()
    {
        foreach (var process in started)
        {
            process.Dispose();
        }
    }

    /// <summary>All in ASCII, whatever encoding the program reads in.</summary>
    private static string QuestionOf(IReadOnlyList<CandidateJob> jobs, RecoveryState state, Dice dice)
    {
        var question = new
        {
            state.Epoch,
            Hours = (state.Now - state.Start).TotalHours,
            Seed = dice.NextBelow(int.MaxValue),
            Jobs = jobs.Select(each => new
            {
                each.Job.Id,
                each.HoursLeft,
                each.Upstream,
                each.Customers,
                each.CustomersDownstream,
                Network = state.Case.Network.Find(each.Job.Id)?.Lifeline.Network ?? Lifeline.Power,
                each.Job.Skill,
                each.Job.Urgent,
                each.Job.CrewsNeeded,
                each.Job.Place,
            }),
            Crews = state.Crews.Values.Where(state.IsOnDuty).Select(crew => new
            {
                crew.Id,
                crew.Skills,
                Place = state.PlaceOf(crew),
                Job = crew.Holding?.Component is { } job && !PlanningTask.Is(job) ? job.Value : null,
            }),
        };
        return JsonSerializer.SerializeToNode(question, Json.Options)!.ToJsonString();
    }

    private static List<string> OrderIn(string answer)
    {
        try
        {
            var order = JsonSerializer.Deserialize<Answer>(answer, Json.Options)?.Order;
            if (order is not null && !order.Contains(null))
            {
                return order!;
            }
        }
        catch (JsonException)
        {
            // The message below shows the answer, which says more than the parser does.
        }

        throw new InvalidInputException(
            PolicyProcess.Option,
            $"The program answered: {Words.Plain(Words.Cut(answer, QuotedLength))}\n"
                + """Answer each line with one like {"order": ["L1", "L2"]}, and print all else to standard error."""
        );
    }

    private sealed record Answer(List<string?>? Order = null);
}
