using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>What a person should know before reporting that a switch has been moved.</summary>
/// <param name="IsDevice">Is it a switch or a protective device?</param>
internal sealed record SwitchCheckView(ComponentId Component, bool IsDevice, bool IsOpen, List<string> Warnings)
{
    public static SwitchCheckView Of(RecoveryState state, Component part, bool open)
    {
        var tags = state.LogOf(part.Id).Tags.Select(tag => $"{SafetyWarnings.Tagged(part.Id, tag)}.");
        var met = new SwitchCheck(state, part.Id, open, DateTimeOffset.MaxValue).Warnings();
        return new SwitchCheckView(part.Id, part.IsDevice, state.IsOpenSwitch(part), [.. met, .. tags]);
    }
}

/// <param name="Kind"><c>remote</c>, <c>manual</c>, or <c>fuse</c> for a protective device that is no switch.</param>
/// <param name="Tripped">Has it an unexplained trip?</param>
internal sealed record DeviceView(string Kind, bool Open, bool Tripped, List<TagView> Tags)
{
    /// <summary>Null for any other component.</summary>
    public static DeviceView? Of(RecoveryState state, Component? part) =>
        part is { IsDevice: true }
            ? new DeviceView(
                part.Equipment.Switch is { } kind ? Words.Keyword(kind) : "fuse",
                state.IsOpenSwitch(part),
                UnexplainedTrips.Of(state, part.Id) is not null,
                TagView.AllOn(state, part.Id)
            )
            : null;
}
