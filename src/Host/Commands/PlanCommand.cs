using System.CommandLine;
using System.Text.Json;
using Recovery.Domain;
using Recovery.Projections;
using Recovery.Rollout;

namespace Recovery.Host;

internal sealed class PlanCommand : Command
{
    private const int WaitingShown = 10;

    private readonly Terminal terminal;
    private readonly CaseFlags cases = new();
    private readonly PolicyFlags policies;
    private readonly Option<bool> json = Flags.Json();

    public PlanCommand(Terminal terminal)
        : base("plan", "Decide once: which crew goes where, for the case as it stands")
    {
        this.terminal = terminal;
        policies = new PolicyFlags(cases.Spelling);
        Add(cases.Argument);
        this.AddAll([json, policies.Name, cases.Damage, .. cases.Options, .. policies.Tuning]);
        this.AddAll(policies.OfCommand);
        SetAction(Run);
    }

    private void Run(ParseResult args)
    {
        var named = cases.Read(args, terminal);
        using var program = policies.OpenCommand(args, terminal);
        var policy = new Policy(policies.Read(args, named.Seed, named.Case.Network, program: program));
        var opening = Report.Opening(named.Id, named.Case);
        var state = Evolution.Follow(
            null,
            new Entry(named.Id, 1, opening.Key, named.Case.Settings.Start ?? DateTimeOffset.UtcNow, null, opening.Event)
        );
        var plan = Fitting.Fit(state, policy.Rank(state), int.MaxValue);
        var estimates = policy.Estimate(
            Evolution.Evolve(state, Decision.Issue(state, new PlanIssued(plan), state.Now))
        );
        if (args.GetValue(json))
        {
            var document = JsonSerializer.SerializeToNode(plan, Json.Options)!;
            document["estimates"] = JsonSerializer.SerializeToNode(EstimatesView.Of(state, estimates), Json.Options);
            if (estimates.Networks is not null)
            {
                document["networks"] = JsonSerializer.SerializeToNode(NetworksOf(state), Json.Options);
            }

            terminal.WriteJson(document);
            return;
        }

        terminal.Lines.WriteLine(
            $"{named.Summary} {Words.Number(state.CountCustomersOut())} of "
                + $"{Words.Count(state.CustomersTotal, "customer")} are out."
        );
        Print(plan);
        var share = $"{state.Settings.Threshold * 100:0.#}%";
        var supply = estimates.Networks is null ? "power" : "service";
        Print($"{share} have {supply}", estimates.Threshold);
        Print($"All have {supply}", estimates.Full);
        foreach (var (name, threshold, full) in estimates.Networks ?? [])
        {
            var (customersOut, total) = NetworksOf(state)[name];
            terminal.Lines.WriteLine(
                $"Network {name}: {Words.Number(customersOut)} of {Words.Count(total, "customer")} are out."
            );
            Print($"  {share} have {name}", threshold);
            Print($"  All have {name}", full);
        }
    }

    private static Dictionary<string, NetworkCount> NetworksOf(RecoveryState state)
    {
        var customersOut = state.OutByNetwork(state.CountCustomersOut());
        return state
            .CustomersByNetwork()
            .ToDictionary(each => each.Key, each => new NetworkCount(customersOut[each.Key], each.Value));
    }

    private void Print(string goal, Band? hours) =>
        terminal.Lines.WriteLine(
            hours switch
            {
                null => $"{goal}: not by the work that can be done now.",
                { P90: 0 } => $"{goal} already.",
                _ => $"{goal} in about {hours.P50:N1} hours (10th to 90th percentile: "
                    + $"{hours.P10:N1} to {hours.P90:N1}).",
            }
        );

    private void Print(Plan plan)
    {
        var effort = $"{Words.Count(plan.Rollouts, "rollout")} in {plan.ElapsedMs:N0} ms";
        terminal.Lines.WriteLine($"Policy {plan.Policy}: {effort}. {plan.Note}".TrimEnd());
        if (plan.Assignments.Length + plan.StandingBy.Length > 0)
        {
            terminal.WriteTable(
                ["Crew", "Goes to", "Why"],
                [
                    .. plan.Assignments.Select(row => new[] { row.Crew.Value, row.Component.Value, row.Reason }),
                    .. plan.StandingBy.Select(row => new[] { row.Crew.Value, "", row.Reason }),
                ]
            );
        }

        if (plan.Switching is [_, ..] steps)
        {
            terminal.Write(SwitchingTable.Of(steps));
        }

        if (plan.SwitchingHeld is [_, ..] held)
        {
            terminal.Write(SwitchingTable.Of(held));
        }

        if (plan.WaitingTotal > 0)
        {
            terminal.WriteTable(
                ["Waiting", "Why"],
                plan.Waiting.Take(WaitingShown).Select(row => new[] { row.Component.Value, row.Reason })
            );
        }

        if (plan.WaitingTotal > WaitingShown)
        {
            terminal.Lines.WriteLine($"{plan.WaitingTotal - WaitingShown:N0} more are waiting; --json lists them all.");
        }

        if (plan.Forecast.CustomerHours is { } hours)
        {
            terminal.Lines.WriteLine($"Forecast: {hours:N0} customer-hours from now on.");
        }
    }

    private sealed record NetworkCount(double CustomersOut, double CustomersTotal);
}
