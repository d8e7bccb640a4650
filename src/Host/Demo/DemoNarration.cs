using Recovery.Domain;
using Recovery.Projections;

namespace Recovery.Host;

/// <summary>What the demo says as it goes.</summary>
internal sealed class DemoNarration(TextWriter output, NamedCase named, bool isHidden)
{
    private const int BarWidth = 24;
    private const int Lines = 14;

    private readonly List<double> decisionMs = [];
    private (int Repairs, int Tenths) lastTold = (-1, -1);

    private bool IsStorm => named.Case.Network.HasSwitches;

    public void Begin(Uri board, string? brokers, bool isPaused)
    {
        var way = brokers is null ? "over HTTP" : $"through Kafka at {brokers}";
        output.WriteLine(
            IsStorm
                ? $"Wind has brought down lines on six made-up feeders. {named.Summary}"
                : $"A magnitude 6.9 earthquake has struck. {named.Summary}"
        );
        if (isHidden)
        {
            output.WriteLine("The service is not told where. Customers call, devices trip, and patrols must find it.");
        }

        output.WriteLine($"Simulated crews report each repair {way}, and the service decides afresh each time.");
        output.WriteLine($"Watch the board at {board} and a crew at {board}crew");
        output.WriteLine(
            isPaused
                ? "The drill is paused. Press Start on the board.\n"
                : "The crews obey what you do there. Pause on the board, or begin with --drill, to take your time.\n"
        );
    }

    /// <summary>A line whenever repairs or power have moved on by a visible step.</summary>
    public void ReportProgress(RecoveryState state, Plan plan)
    {
        decisionMs.Add(plan.ElapsedMs);
        var jobs = named.Case.Damage.Length;
        var customersOut = state.CountCustomersOut() + (DamageBelief.Of(state)?.CustomersProbablyOut ?? 0);
        var powered = Math.Clamp(1 - (customersOut / state.CustomersTotal), 0, 1);
        var step = ((jobs - state.Jobs.Count) * Lines / Math.Max(1, jobs), (int)(powered * 10));
        if (step != lastTold)
        {
            lastTold = step;
            var elapsed = state.Now - state.Start;
            var bar = new string('#', (int)(powered * BarWidth)).PadRight(BarWidth, '.');
            output.WriteLine(
                $"{(IsStorm ? $"Hour {elapsed.TotalHours,4:0.0}" : $"Day {elapsed.TotalDays,4:0.0}")}  [{bar}] "
                    + $"{Math.Floor(powered * 100),3}% have power, {state.Jobs.Count,3} repairs to go"
                    + (HiddenView.Of(state) is { Jobs.P50: > 0 and var more } ? $", about {more} to be found" : "")
                    + (
                        plan.Switching is [_, ..] steps
                            ? $", {Words.Count(steps.Count, "switching step")} proposed"
                            : ""
                    )
            );
        }
    }

    public void EndEarly(RecoveryState state) =>
        output.WriteLine(
            $"\nThe recovery was closed with {Words.Count(state.Jobs.Count, "job")} still open, "
                + "so it is not compared with rules that finish them all."
        );

    public void End() =>
        output.WriteLine(
            $"\n{Words.Count(decisionMs.Count, "decision")}, {decisionMs.Average():0.0} ms each on average. "
                + "Beside two rules, on the same damage and the same repair times:"
        );

    public void SayWhatNext() =>
        output.WriteLine(
            IsStorm
                ? """
                One storm is one sample, and luck can favour any policy. Try next (from a checkout, put
                'dotnet run --project src/Host --' in place of 'recovery'):

                  recovery plan storm                            the first decision, with its switching steps
                  recovery flow storm --undamaged                the load flow of the sound network
                  recovery demo storm --drill                    the same storm, with you as the dispatcher
                """
                : """
                One earthquake is one sample, and luck can favour any policy. Try next (from a checkout, put
                'dotnet run --project src/Host --' in place of 'recovery'):

                  recovery compare gilroy --report report.html   many earthquakes, with intervals and charts
                  recovery plan gilroy                           the first decision, with its reasons
                  recovery serve --case gilroy                   the service, for your own events
                  recovery demo --kafka                          this demo over the Kafka protocol
                  recovery demo storm                            a synthetic storm, with switching
                """
        );
}
