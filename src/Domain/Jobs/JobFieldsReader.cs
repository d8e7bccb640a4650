namespace Recovery.Domain;

/// <summary>Reads a job's fields from a report, an amendment or a row of damage.csv.</summary>
internal sealed class JobFieldsReader
{
    private const int MaxCrewsNeeded = 1000;

    private static readonly string[] PlaceNames = ["lat", "lon", "x_km", "y_km"];

    private readonly Row row;

    /// <summary>
    /// An amendment is the only source that no earlier release read, so only it refuses a bad detail.
    /// </summary>
    private readonly bool isAmendment;
    private JobField cleared;

    private JobFieldsReader(Row row, bool isAmendment)
    {
        this.row = row;
        this.isAmendment = isAmendment;
    }

    public static JobFields OfDamage(Row row)
    {
        var state = row.Keyword("state", Damage.Slight) ?? row.Missing("state", DamageState.None);
        return new JobFieldsReader(row, isAmendment: false).Read(state, customers: null, isTicket: false);
    }

    public static JobFields OfTicket(Row row)
    {
        var customers = row.Number("customers") ?? row.Missing("customers", 0.0);
        return new JobFieldsReader(row, isAmendment: false).Read(state: null, customers, isTicket: true);
    }

    /// <summary>A completion is never refused for these.</summary>
    public static JobRecord OfCompletion(Row row) => new JobFieldsReader(row, isAmendment: false).ReadRecord();

    public static JobFields OfAmendment(Row row) =>
        new JobFieldsReader(row, isAmendment: true).Read(
            row.Keyword("state", Damage.Slight),
            row.Number("customers"),
            isTicket: true
        );

    private JobFields Read(DamageState? state, double? customers, bool isTicket) =>
        new()
        {
            State = state,
            Customers = customers,
            Priority = isTicket ? ReadPriority() : null,
            Place = isTicket ? ReadPlace() : null,
            RepairHours = Clears(JobField.RepairHours, "repair_hours") ? null : row.Hours("repair_hours"),
            Skill = Clears(JobField.Skill, "skill") ? null : row.Text("skill")?.ToLowerInvariant(),
            Urgent = ReadUrgent(),
            Details = ReadDetails(isTicket),
            Cleared = cleared,
        };

    private double? ReadPriority()
    {
        var priority = Clears(JobField.Priority, "priority") ? null : row.Number("priority");
        cleared |= priority == 1 ? JobField.Priority : JobField.None;
        return priority == 1 ? null : priority;
    }

    private bool ReadUrgent()
    {
        var isUrgent = Clears(JobField.Urgent, "urgent") ? null : row.Flag("urgent");
        cleared |= isUrgent == false ? JobField.Urgent : JobField.None;
        return isUrgent ?? false;
    }

    /// <summary>A report is not refused for this field, and a value that cannot be read is no all-clear.</summary>
    private bool ReadWireDown()
    {
        if (Clears(JobField.WireDown, "wire_down") || row.Text("wire_down") is null)
        {
            return false;
        }

        var isDown = isAmendment ? row.Flag("wire_down") : row.Tolerating(cells => cells.Flag("wire_down"));
        if (isDown is null && !isAmendment)
        {
            row.Warn("To be safe, wire_down is taken as true.");
        }

        cleared |= isDown == false ? JobField.WireDown : JobField.None;
        return isDown ?? true;
    }

    private Place? ReadPlace()
    {
        if (Array.Exists(PlaceNames, name => row.Text(name) is not null && !row.IsCleared(name)))
        {
            return Place.Read(row);
        }

        cleared |= Array.Exists(PlaceNames, row.IsCleared) ? JobField.Place : JobField.None;
        return null;
    }

    private JobDetails ReadDetails(bool isTicket)
    {
        var details = new JobDetails
        {
            After = Detail(JobField.After, "after", ReadAfter),
            CrewsNeeded = Detail(JobField.CrewsNeeded, "crews_needed", ReadCrewsNeeded),
            Parent = isTicket ? Detail(JobField.Parent, "parent", row => IdIn(row, "parent")) : null,
            At = isTicket ? Detail(JobField.At, "at", row => IdIn(row, "at")) : null,
            Address = Detail(JobField.Address, "address", row => row.Text("address", TextLimits.Label)),
            Note = Detail(JobField.Note, "note", row => row.Text("note", TextLimits.Note)),
            Hazard = Detail(JobField.Hazard, "hazard", row => row.Text("hazard", TextLimits.Label)),
            WireDown = ReadWireDown(),
            Area = isTicket ? Detail(JobField.Area, "area", Areas.Read) : null,
            NotBefore = Detail(JobField.NotBefore, "not_before", row => row.Time("not_before")),
            Record = ReadRecord(),
        };
        return details == JobDetails.None ? JobDetails.None : details;
    }

    private JobRecord ReadRecord()
    {
        var record = new JobRecord
        {
            Cause = Detail(JobField.Cause, "cause", row => row.Text("cause", TextLimits.Id)),
            Equipment = Detail(JobField.Equipment, "equipment", row => row.Text("equipment", TextLimits.Id)),
            Materials = Detail(JobField.Materials, "materials", JobRecord.ReadMaterials),
            Attributes = Detail(JobField.Attributes, "attributes", JobRecord.ReadAttributes),
        };
        return record == JobRecord.None ? JobRecord.None : record;
    }

    private T? Detail<T>(JobField field, string name, Func<Row, T?> read)
    {
        if (Clears(field, name))
        {
            return default;
        }

        return isAmendment ? read(row) : row.Tolerating(read);
    }

    private bool Clears(JobField field, string name)
    {
        var isCleared = row.IsCleared(name);
        cleared |= isCleared ? field : JobField.None;
        return isCleared;
    }

    private static ComponentId? IdIn(Row row, string name) =>
        row.OptionalId(name) is { } id ? new ComponentId(id) : null;

    private static IdSet? ReadAfter(Row row)
    {
        if (row.List("after") is not [_, ..] ids)
        {
            return null;
        }

        if (ids.Length > TextLimits.Prerequisites || ids.Any(id => id.Length > TextLimits.Id || Words.HasControl(id)))
        {
            row.Fault(
                "after",
                $"after holds at most {Words.Count(TextLimits.Prerequisites, "id")}, each of at most {TextLimits.Id} "
                    + "characters on one line."
            );
            return null;
        }

        return new IdSet([.. ids.Select(ComponentId.From)]);
    }

    private static int? ReadCrewsNeeded(Row row) =>
        row.Number("crews_needed", 1, MaxCrewsNeeded) switch
        {
            null => null,
            { } count when double.IsInteger(count) => (int)count,
            _ => row.Bad<int?>("crews_needed", "is not a whole number of crews."),
        };
}
