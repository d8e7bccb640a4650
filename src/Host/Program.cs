using System.Globalization;
using Recovery.Host;

// Output is read by scripts, and must not change with the machine's language.
CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
return await CommandLine.RunAsync(args, Terminal.OfProcess());
