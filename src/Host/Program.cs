using System.Globalization;
using System.Runtime;
using Recovery.Host;
using Recovery.Rollout;

// Output is read by scripts, and must not change with the machine's language.
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
if (args is ["plan" or "serve", ..])
{
    WarmUp.Begin();
}

// A command that runs to its end wants throughput, not short pauses.
if (args is not ["serve" or "demo", ..])
{
    GCSettings.LatencyMode = GCLatencyMode.Batch;
}

return await CommandLine.RunAsync(args, Terminal.OfProcess());
