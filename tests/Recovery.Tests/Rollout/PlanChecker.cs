using System.Text.Json;

namespace Recovery.Tests;

/// <summary>
/// What every plan must hold to. It reads events and plans as JSON and keeps its own books, with none of the product's
/// code. Events reach it in the order of their times.
/// </summary>
internal sealed class PlanChecker(bool hasDrives)
{
    private readonly Dictionary<string, JsonElement> jobs = [];
    private readonly Dictionary<string, (string[] Skills, bool IsAvailable, int? ShiftStart)> crews = [];
    private readonly Dictionary<string, string> pins = [];
    private readonly HashSet<string> blocked = [];
    private readonly Dictionary<(string Crew, string Job), double> declined = [];
    private Dictionary<string, string> held = [];

    public const int ShiftHours = 10;

    public IReadOnlyCollection<string> OpenJobs => jobs.Keys;

    public void Hire(string crew, string[] skills, int? shiftStart) => crews[crew] = (skills, true, shiftStart);

    public void See(string type, JsonElement data, double hour)
    {
        var job = Text(data, "component") ?? "";
        var crew = Text(data, "crew") ?? "";
        switch (type)
        {
            case "damage.reported" or "outage.reported":
                jobs[job] = data;
                Release(pair => pair.Value == job && !HasSkill(pair.Key, job));
                break;
            case "repair.completed":
                jobs.Remove(job);
                blocked.Remove(job);
                declined
                    .Keys.Where(refusal => refusal.Job == job)
                    .ToList()
                    .ForEach(refusal => declined.Remove(refusal));
                Release(pair => pair.Value == job);
                break;
            case "repair.blocked":
                blocked.Add(job);
                Release(pair => pair.Value == job);
                break;
            case "repair.unblocked":
                blocked.Remove(job);
                break;
            case "crew.available" or "crew.unavailable":
                crews[crew] = crews.GetValueOrDefault(crew, ([], false, null)) with
                {
                    Item2 = type == "crew.available",
                };
                Release(pair => !crews[pair.Key].IsAvailable);
                break;
            case "assignment.declined" when jobs.ContainsKey(job):
                declined[(crew, job)] = hour + 12;
                Release(pair => pair.Key == crew && pair.Value == job);
                break;
            case "assignment.pinned":
                Release(pair => pair.Value == job);
                declined.Remove((crew, job));
                pins[crew] = held[crew] = job;
                break;
            case "assignment.unpinned":
                pins.Remove(crew);
                break;
        }
    }

    public void Check(JsonElement plan, double hour, bool preemption)
    {
        var rows = plan.GetProperty("assignments")
            .EnumerateArray()
            .Select(row => (Crew: Text(row, "crew")!, Job: Text(row, "component")!))
            .ToList();
        Assert.Distinct(rows.Select(row => row.Crew));
        declined.Where(refusal => refusal.Value <= hour).ToList().ForEach(refusal => declined.Remove(refusal.Key));
        Assert.All(rows.CountBy(row => row.Job), job => Assert.InRange(job.Value, 1, IsUrgent(job.Key) ? 2 : 1));
        var sent = rows.ToDictionary();
        foreach (var (crew, job) in rows)
        {
            Assert.True(jobs.ContainsKey(job) && MayTake(crew, job), $"{crew} may not take {job}");
            Assert.True(
                HoursOfShiftLeft(crew, hour) > 0 || (crews[crew].IsAvailable && held.GetValueOrDefault(crew) == job),
                $"{crew} is off duty"
            );
        }

        Assert.All(pins, pin => Assert.Equal(pin.Value, sent.GetValueOrDefault(pin.Key)));

        // A resting crew may hand its job over, and one that only went to make a job safe is no longer needed.
        bool MustStay(KeyValuePair<string, string> was) =>
            HoursOfShiftLeft(was.Key, hour) > 0 && held.Count(other => other.Value == was.Value) == 1;
        Assert.All(held.Where(MustStay), was =>
            Assert.True(
                sent.TryGetValue(was.Key, out var job) && (job == was.Value || preemption || IsUrgent(job)),
                $"{was.Key} was taken off {was.Value}"
            )
        );
        foreach (var job in jobs.Keys.Except(sent.Values))
        {
            foreach (
                var crew in crews.Keys.Where(crew =>
                    HoursOfShiftLeft(crew, hour) > 0 && MayTake(crew, job) && !pins.ContainsKey(crew)
                )
            )
            {
                // No drive here takes an hour.
                Assert.True(
                    sent.ContainsKey(crew) || (hasDrives && HoursOfShiftLeft(crew, hour) < 1),
                    $"{crew} is idle while {job} waits"
                );
                Assert.True(
                    !IsUrgent(job) || (sent.TryGetValue(crew, out var other) && IsUrgent(other)),
                    $"{crew} could do the urgent {job}"
                );
            }
        }

        held = sent;
    }

    private void Release(Func<KeyValuePair<string, string>, bool> ends)
    {
        foreach (var crew in held.Where(ends).Select(pair => pair.Key).ToList())
        {
            held.Remove(crew);
            pins.Remove(crew);
        }
    }

    private double HoursOfShiftLeft(string crew, double hour)
    {
        if (!crews[crew].IsAvailable)
        {
            return 0;
        }

        if (crews[crew].ShiftStart is { } start)
        {
            return ShiftHours - ((hour - start + 24) % 24);
        }

        return double.PositiveInfinity;
    }

    private bool HasSkill(string crew, string job) =>
        Text(jobs[job], "skill") is not { } skill || crews[crew].Skills is [] || crews[crew].Skills.Contains(skill);

    private bool MayTake(string crew, string job) =>
        HasSkill(crew, job) && !blocked.Contains(job) && !declined.ContainsKey((crew, job));

    private bool IsUrgent(string job) => jobs[job].GetProperty("urgent").GetBoolean();

    private static string? Text(JsonElement json, string name) =>
        json.TryGetProperty(name, out var value) ? value.GetString() : null;
}
