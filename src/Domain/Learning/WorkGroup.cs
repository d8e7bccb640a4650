namespace Recovery.Domain;

/// <summary>The jobs that share an entry of the repair table.</summary>
/// <param name="State">Null for tickets.</param>
internal readonly record struct WorkGroup(string Kind, DamageState? State) : IComparable<WorkGroup>
{
    public static WorkGroup Of(Job job, Case opening) =>
        job.Group
        ?? (job.Ticket is null ? new(opening.Network.Find(job.Id)!.Kind, job.State) : new(Kinds.Ticket, null));

    /// <summary>Moderate damage, of the kind that most of the lines have.</summary>
    public static WorkGroup OfHiddenDamage(Network network) => new(network.Zones.UsualKind, DamageState.Moderate);

    public double HoursIn(RepairTable table) => State is { } state ? table.Hours(Kind, state) : table.TicketHours;

    public int CompareTo(WorkGroup other) =>
        string.CompareOrdinal(Kind, other.Kind) is not 0 and var byKind ? byKind : Nullable.Compare(State, other.State);
}
