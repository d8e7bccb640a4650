namespace Recovery.Tests;

public class OutageHistoryTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_late_report_costs_about_as_much_as_it_is_late_and_gives_the_curve_of_the_right_order(
        bool suppliesStates
    )
    {
        var opened = new Story("").State;
        var state = opened;
        var history = new OutageHistory(opened);
        var entries = new List<Entry>();
        void Add(double hour, RecoveryEvent happened)
        {
            entries.Add(
                new Entry(
                    Story.Id,
                    state.Position + 1,
                    new("field", $"e{entries.Count}"),
                    Story.Start.AddHours(hour),
                    null,
                    happened
                )
            );
            state = Evolution.Follow(state, entries[^1]);
            if (suppliesStates)
            {
                history.Add(entries[^1], state);
            }
            else
            {
                history.Add(entries[^1]);
            }
        }

        for (var hour = 1; hour <= 5000; hour++)
        {
            Add(hour, new OutageReported(new Ticket(new ComponentId($"T{hour}"), hour)));
        }

        foreach (var late in new[] { 3, 400, 10, 4990, 3 })
        {
            history.Measure(state, state.Now);
            var before = history.Folds;

            Add(5000.5 - late, new RepairCompleted(new ComponentId($"T{late}")));

            var inOrder = new OutageHistory(opened);
            entries.OrderBy(entry => entry.Time).ToList().ForEach(inOrder.Add);
            Assert.Equal(
                inOrder.Measure(state, state.Now).Curve.ToList(),
                history.Measure(state, state.Now).Curve.ToList()
            );
            Assert.InRange(history.Folds - before, late, 100 + (3 * late));
        }
    }
}
