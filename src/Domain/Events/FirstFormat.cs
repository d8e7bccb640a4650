namespace Recovery.Domain;

/// <summary>How events of today compare with those of <see cref="EntryFormat.One"/>.</summary>
internal static class FirstFormat
{
    /// <summary>A report of that format gave the whole job: what it left out had no value.</summary>
    public static RecoveryEvent Meaning(RecoveryEvent happened) =>
        happened switch
        {
            DamageReported e => e with { Cleared = JobField.All },
            OutageReported e => e with { Cleared = JobField.All },
            _ => happened,
        };

    /// <summary>What a release of that format would have stored of the event, by which a resend is known.</summary>
    public static RecoveryEvent Stored(RecoveryEvent happened) =>
        happened switch
        {
            DamageReported e => new DamageReported(Stored(e.Damage)),
            OutageReported e => new OutageReported(e.Ticket with { Details = JobDetails.None }),
            RepairBlocked e => e with { Crew = null },
            SwitchOperated e => e with { Crew = null },
            AssignmentDeclined e => e with { Until = null },
            CrewAvailabilityChanged e => new CrewAvailabilityChanged(e.Crew, e.Available, e.Skills, e.Place),
            RecoveryOpened e => new RecoveryOpened(Stored(e.Case)),
            _ => happened,
        };

    /// <summary>A recovery of that format knows no handover and no learning, and keeps that meaning.</summary>
    public static Settings Stored(Settings settings) =>
        settings with
        {
            Handover = false,
            OvertimeHours = 0,
            Learning = null,
            IsOfFirstFormat = true,
        };

    private static Case Stored(Case opening) =>
        opening with
        {
            Settings = Stored(opening.Settings),
            Network = Stored(opening.Network),
            Damage = [.. opening.Damage.Select(Stored)],
            Crews = [.. opening.Crews.Select(crew => crew with { OvertimeHours = null, Name = null })],
        };

    private static Network Stored(Network network) =>
        network.Components.All(component => component.Equipment == Equipment.None)
            ? network
            : new Network(network.Components.Select(component => component with { Equipment = Equipment.None }));

    private static Damage Stored(Damage damage) => damage with { Details = JobDetails.None };
}
