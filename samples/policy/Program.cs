using Samples;

var comparison = QuickWins.Compare(earthquakes: 20);
var baseline = comparison.Policies[0];
foreach (var policy in comparison.Policies.Skip(1))
{
    var more = policy.Less(baseline).CustomerHours!;
    Console.WriteLine(
        $"{policy.Name}: {more.Mean:N0} more customer-hours than ratio ({more.Low:N0} to {more.High:N0})"
    );
}
