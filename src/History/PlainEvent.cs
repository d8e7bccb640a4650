using Recovery.Domain;

namespace Recovery.History;

/// <summary>
/// A ticket's report, start or completion that says no more than most do, as a value. A long log holds millions, and
/// as objects they would keep the garbage collector busier than the audit.
/// </summary>
/// <param name="Lat">NaN where there is no place.</param>
internal readonly record struct PlainEvent(
    PlainKind Kind,
    ComponentId Ticket,
    double Customers = 0,
    double Lat = double.NaN,
    double Lon = double.NaN,
    string? Address = null
)
{
    /// <summary>Of kind <see cref="PlainKind.None"/> unless <see cref="ToEvent"/> gives the same event back.</summary>
    public static PlainEvent Of(RecoveryEvent happened) =>
        happened switch
        {
            RepairStarted { Crew: null } e => new(PlainKind.Started, e.Component),
            RepairCompleted { Crew: null, Record: null } e => new(PlainKind.Completed, e.Component),
            OutageReported { Ticket: var ticket } when Of(ticket) is var plain && plain.ToEvent() == happened => plain,
            _ => default,
        };

    public RecoveryEvent ToEvent() =>
        Kind switch
        {
            PlainKind.Started => new RepairStarted(Ticket),
            PlainKind.Completed => new RepairCompleted(Ticket),
            _ => new OutageReported(
                new Ticket(Ticket, Customers)
                {
                    Place = double.IsNaN(Lat) ? null : Place.OnGlobe(Lat, Lon),
                    Details = Address is null ? JobDetails.None : new JobDetails { Address = Address },
                }
            ),
        };

    /// <summary>This report after an earlier one of the same outage: what it leaves out stays.</summary>
    public PlainEvent Over(PlainEvent earlier) =>
        this with
        {
            Lat = double.IsNaN(Lat) ? earlier.Lat : Lat,
            Lon = double.IsNaN(Lat) ? earlier.Lon : Lon,
            Address = Address ?? earlier.Address,
        };

    private static PlainEvent Of(Ticket ticket) =>
        new(
            PlainKind.Reported,
            ticket.Component,
            ticket.Customers,
            ticket.Place?.Lat ?? double.NaN,
            ticket.Place?.Lon ?? double.NaN,
            ticket.Details.Address
        );
}

/// <summary>In the order in which they come within one instant.</summary>
internal enum PlainKind
{
    None,
    Reported,
    Started,
    Completed,
}

/// <summary>An event of a log with its time: plain, or else whole.</summary>
internal readonly record struct LoggedEvent(DateTimeOffset Time, PlainEvent Plain, RecoveryEvent? Other)
{
    public ComponentId? Job => Other is null ? Plain.Ticket : Other.Job;
}
