namespace Recovery.Domain;

/// <summary>
/// All in which entries of <see cref="EntryFormat.One"/> differ from later ones. Each rule here is false of that
/// format, and its summary says what held instead. Stored journals are folded by these rules, so they never change.
/// </summary>
internal static class FirstFormat
{
    extension(EntryFormat format)
    {
        /// <summary>Pins, starts, refusals and duty applied as in <see cref="HoldingsByArrival"/>.</summary>
        public bool OrdersClaimsByTime => format > EntryFormat.One;

        /// <summary>A report gave the whole job, and outdated no estimate. See <see cref="Meaning"/>.</summary>
        public bool MergesFields => format > EntryFormat.One;

        /// <summary>No event raised an alert.</summary>
        public bool RaisesAlerts => format > EntryFormat.One;

        /// <summary>Nothing told for how long a crew had held its job.</summary>
        public bool KeepsTimeOfAssignment => format > EntryFormat.One;

        /// <summary>The work done on a job was forgotten when it ended.</summary>
        public bool KeepsWorkOfEndedJobs => format > EntryFormat.One;

        /// <summary>The hours of crews that were at a job together were added up.</summary>
        public bool CountsSharedWorkOnce => format > EntryFormat.One;

        /// <summary>A shift lasted its hours, even on the night when clocks change.</summary>
        public bool EndsShiftsByClock => format > EntryFormat.One;

        /// <summary>Every place was taken as it was given.</summary>
        public bool DoubtsFarPlaces => format > EntryFormat.One;

        /// <summary>Plans were made for the state as it was, without <see cref="PlanningState"/>.</summary>
        public bool PreparesStateForPlanning => format > EntryFormat.One;

        /// <summary>Urgent work was matched to crews as any other is.</summary>
        public bool MatchesUrgentWorkApart => format > EntryFormat.One;

        /// <summary>No event changed what earlier ones had meant for the count of customers out.</summary>
        public bool RevisesPast => format > EntryFormat.One;

        /// <summary>Reasons were kept whole, and a token could name any number of unknown jobs.</summary>
        public bool LimitsSenders => format > EntryFormat.One;

        /// <summary>An entry had no attribute for its format.</summary>
        public bool IsNamedInEntry => format > EntryFormat.One;

        /// <summary>A snapshot had only each job's latest events.</summary>
        public bool KeepsJobEventsInSnapshot => format > EntryFormat.One;
    }

    /// <summary>A report of that format gave the whole job: what it left out had no value.</summary>
    public static RecoveryEvent Meaning(RecoveryEvent happened) =>
        happened switch
        {
            DamageReported e => e with { Cleared = JobField.All },
            OutageReported e => e with { Cleared = JobField.All },
            _ => happened,
        };

    /// <inheritdoc cref="EntryFormats.Stored"/>
    public static RecoveryEvent Stored(RecoveryEvent happened) =>
        happened switch
        {
            DamageReported e => new DamageReported(Stored(e.Damage)),
            OutageReported e => new OutageReported(e.Ticket with { Details = JobDetails.None }),
            RepairBlocked e => e with { Crew = null, Until = null },
            RepairCompleted e => e with { Record = JobRecord.None },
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
            Meters = Meters.None,
            Damage = [.. opening.Damage.Select(Stored)],
            Crews =
            [
                .. opening.Crews.Select(crew => new CrewProfile(crew.Id)
                {
                    Skills = crew.Skills,
                    Place = crew.Place,
                    Shift = crew.Shift,
                }),
            ],
        };

    private static Network Stored(Network network) =>
        network.Components.All(component => component.Equipment == Equipment.None)
            ? network
            : new Network(network.Components.Select(component => component with { Equipment = Equipment.None }));

    private static Damage Stored(Damage damage) => damage with { Details = JobDetails.None };
}
