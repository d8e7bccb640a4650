using System.Globalization;
using Recovery.Host;
using Recovery.Rollout;

// Output is read by scripts, and must not change with the machine's language.
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
if (args is ["plan" or "serve", ..])
{
    WarmUp.Begin();
}

return await CommandLine.RunAsync(args, Terminal.OfProcess());
