namespace Recovery.Domain;

/// <summary>The alerts on unexplained trips, and on wires down that are not known to be dead.</summary>
internal static class HazardAlerts
{
    public static IEnumerable<Alert> Of(RecoveryState state) =>
        state.Format.GuardsLines ? UnexplainedTrips.Of(state).Select(Of).Concat(WiresDown(state)) : [];

    public static Alert Of(UnexplainedTrip trip) =>
        new(
            AlertKind.UnexplainedTrip,
            trip.Since,
            $"{trip.Device} has opened, and nothing that is known explains it. "
                + "No step gives its zone power until that is patrolled, or damage there is found and repaired."
        )
        {
            Component = trip.Device,
        };

    public static IEnumerable<Alert> WiresDown(RecoveryState state)
    {
        var network = state.Case.Network;
        if (!state.JobsState.Dangerous.Any(id => state.Jobs[id].Details.WireDown))
        {
            yield break;
        }

        var isLive = state.Energized();
        var isLeftToSteps = state.NeedsPlan || (state.Plan?.Switching ?? []).Any(step => step.Urgent);
        foreach (var wire in SwitchingHazards.OfJobs(state).Where(hazard => hazard.Kind == HazardKind.WireDown))
        {
            var live = wire.Components.Where(index => isLive[index]).Select(index => network.Components[index].Id);
            var text = live.ToList() switch
            {
                [var first, ..] => $"The wire down of {wire.Subject} is at {first}, which has power. Make it dead"
                    + $"{(isLeftToSteps ? "" : ByOpening(state, wire))}.",
                _ when wire.Components.Count == 0 =>
                    $"The wire down of {wire.Subject} is on no line that is known, so nothing is kept dead for it. "
                        + HowToPlace(network),
                _ when IsDeadOnlyByOtherDamage(state, wire) =>
                    $"The wire down of {wire.Subject} is dead only until other damage is repaired. "
                        + $"Before that, isolate it{ByOpening(state, wire)}.",
                _ => null,
            };
            if (text is not null)
            {
                var since = Progress.Later(state.OrderOf(wire.Subject).ChangedAt!.Value, state.LastMoveAt());
                yield return new Alert(AlertKind.LiveWireDown, since, text) { Component = wire.Subject };
            }
        }
    }

    private static string HowToPlace(Network network) =>
        network.Components.IsEmpty
            ? "This recovery has no network: have the control room make it dead, and then dismiss this alert."
            : $"Name the component that it is at, or give it a place within {LineIndex.NearKm * 1000:0} m of its line.";

    private static bool IsDeadOnlyByOtherDamage(RecoveryState state, SwitchingHazard wire)
    {
        var others = PowerSupply.Damaged(state).Except(wire.Components);
        var jobsLeft = state.Jobs.RemoveRange(others.Select(index => state.Case.Network.Components[index].Id));
        var willBeLive = (state with { Jobs = jobsLeft }).Energized();
        return wire.Components.Any(index => willBeLive[index]);
    }

    private static string ByOpening(RecoveryState state, SwitchingHazard wire)
    {
        var points = state.Case.Network.HasZones ? JobIsolation.In(state).IsolationPoints(wire.Components) : [];
        points.RemoveAll(id => state.IsOpenSwitch(state.Case.Network.Find(id)!));
        return points.Count == 0 ? "" : $" at {Words.Few([.. points.Select(id => id.Value)])}";
    }
}
