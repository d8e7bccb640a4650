namespace Recovery.Domain;

/// <summary>
/// All in which entries of <see cref="EntryFormat.Two"/> differ from today's. Each rule here is false of that format
/// and of the first, and its summary says what held instead. Stored journals are folded by these, so they never change.
/// </summary>
internal static class SecondFormat
{
    extension(EntryFormat format)
    {
        /// <summary>No rule kept a line dead, and only <see cref="WithNotClearAlerts"/> knew of crews on one.</summary>
        public bool GuardsLines => format > EntryFormat.Two;

        /// <summary>A switch had one tag, whoever hung it.</summary>
        public bool HasTagForEachHolder => format > EntryFormat.Two;

        /// <summary>A duplicate's report overwrote its original, and a crew's block replaced the one before.</summary>
        public bool AddsLateWord => format > EntryFormat.Two;

        /// <summary>An overruled block or ending took crews off their job.</summary>
        public bool KeepsCrewsOnOverruledJobs => format > EntryFormat.Two;

        /// <summary>No alert told of an ended pin, of work left half done, or of an ending that hid a danger.</summary>
        public bool AlertsOnLostWork => format > EntryFormat.Two;

        /// <summary>A report that came after the end of a shift left its crew off duty.</summary>
        public bool GrantsOvertimeLate => format > EntryFormat.Two;

        /// <summary>An acceptance called for a new plan.</summary>
        public bool KeepsConfirmedPlan => format > EntryFormat.Two;

        /// <summary>Nothing told how long a crew with no shift had been at work.</summary>
        public bool CountsHoursAtWork => format > EntryFormat.Two;

        /// <summary>If not, a row that replaces a crew's says nothing of its vehicle and its terms.</summary>
        public bool KnowsCrewDetails => format > EntryFormat.Two;

        /// <summary>Nothing noted how well a crew's estimate had held.</summary>
        public bool LearnsFromEstimates => format > EntryFormat.Two;

        /// <summary>A crew could not decline a step at a fuse.</summary>
        public bool LetsCrewsDeclineFuses => format > EntryFormat.Two;
    }

    /// <inheritdoc cref="EntryFormats.Stored"/>
    public static RecoveryEvent Stored(RecoveryEvent happened) =>
        happened switch
        {
            DamageReported e => new DamageReported(Stored(e.Damage)) { Cleared = e.Cleared & ~JobField.OfThirdFormat },
            RepairCompleted e => e with { Record = JobRecord.None },
            RepairBlocked e => e with { Until = null },
            OutageReported e => new OutageReported(e.Ticket with { Details = Stored(e.Ticket.Details) })
            {
                Cleared = e.Cleared & ~JobField.OfThirdFormat,
            },
            JobAmended { Fields: var fields } e => e with
            {
                Fields = fields with
                {
                    Details = Stored(fields.Details),
                    Cleared = fields.Cleared & ~JobField.OfThirdFormat,
                },
            },
            SwitchUnblocked e => e with { Crew = null, OnlyThis = false },
            RoadChanged e => e with { OnlyThis = false },
            CrewAvailabilityChanged e => e with { IsRemoved = false, Details = CrewDetails.None },
            RecoveryOpened e => new RecoveryOpened(Stored(e.Case)),
            RecoveryAmended e => e with
            {
                Components = [.. e.Components.Select(Stored)],
                Crews = [.. e.Crews.Select(Stored)],
                Meters = [],
            },
            _ => happened,
        };

    /// <summary>
    /// Format 2 read fewer tags, so the same file now gives a map with some ways more or fewer. It is taken for the
    /// same file if most of the stored ways are there, each with the nodes that it had.
    /// </summary>
    public static RecoveryOpened WithStoredRoads(RecoveryOpened opening, RoadMap? stored)
    {
        if (stored is not { HasDetails: false } || opening.Case.Roads is not { HasDetails: true } given)
        {
            return opening;
        }

        var ids = given.Ways.Select(way => way.Id).ToHashSet();
        var nodes = given.Nodes.ToHashSet();
        var kept = Array.FindAll(stored.Ways, way => ids.Contains(way.Id));
        var isSame =
            2 * kept.Length > stored.Ways.Length
            && kept.SelectMany(way => way.Nodes).All(node => nodes.Contains(stored.Nodes[node]));
        return isSame ? new RecoveryOpened(opening.Case.WithRoads(stored)) : opening;
    }

    public static RecoveryState WithNotClearAlerts(RecoveryState before, RecoveryState after, Entry entry)
    {
        var happened = after.Redirected(entry.Event);
        var alerts = after.AlertLog.NotClear;
        foreach (var alert in alerts.Values.Where(alert => IsEndedBy(alert, happened)))
        {
            alerts = alerts.Remove(alert.Crew!.Value);
            after = after.WithLineReport(alert.Crew.Value, LineReport.Clear(alert.Component, entry.Time));
        }

        foreach (var alert in RaisedBy(before, after, happened))
        {
            alerts = alerts.SetItem(alert.Crew!.Value, alert);
        }

        // A completion that named no crew was the only holder's own.
        if (happened is RepairCompleted { Crew: null } done && before.CrewsOn(done.Component).ToList() is [var holder])
        {
            after = after.WithLineReport(holder.Id, LineReport.Clear(done.Component, entry.Time));
        }

        return alerts == after.AlertLog.NotClear
            ? after
            : after with
            {
                AlertLog = after.AlertLog with { NotClear = alerts },
            };
    }

    /// <summary>
    /// At the first entry of a later format, the latest start of each job and the stored alerts say who is on a line.
    /// A snapshot of an earlier format has those too, and so leads to the same state as its journal.
    /// </summary>
    public static RecoveryState Upgraded(RecoveryState state)
    {
        var starts =
            from job in state.JobsState.Facts
            let start = job.Value.Order.Start
            where start?.Value is not null
            orderby start.Stamp
            select (start.Value!.Value, new LineReport(LineReportKind.Started, job.Key, start.Stamp.Time));
        foreach (var (crew, report) in starts)
        {
            state = state.WithLineReport(crew, report);
        }

        foreach (var (crew, alert) in state.AlertLog.NotClear)
        {
            state = state.WithLineReport(crew, new LineReport(LineReportKind.Arrived, alert.Component, alert.Since));
        }

        return state with { AlertLog = state.AlertLog with { NotClear = [] } };
    }

    private static Case Stored(Case opening) =>
        opening with
        {
            Settings = opening.Settings with { Switching = opening.Settings.Switching with { ColdLoadFactor = 1 } },
            Network = opening.Network.Components.Any(part => Stored(part) != part)
                ? new Network(opening.Network.Components.Select(Stored))
                : opening.Network,
            Meters = Meters.None,
            Damage = [.. opening.Damage.Select(Stored)],
            Crews = [.. opening.Crews.Select(Stored)],
        };

    private static CrewProfile Stored(CrewProfile crew) => crew with { Details = CrewDetails.None };

    private static Component Stored(Component part) =>
        part with
        {
            Area = null,
            Lifeline = Lifeline.OfPower,
            Equipment = part.Equipment with
            {
                IsLoadMissing = false,
                LengthKm = null,
                DamageChance = null,
                IsMonitored = null,
                ScadaPoint = null,
            },
        };

    private static Damage Stored(Damage damage) => damage with { Details = Stored(damage.Details) };

    private static JobDetails Stored(JobDetails details) =>
        details with { WireDown = false, Area = null, NotBefore = null, Record = JobRecord.None };

    private static bool IsEndedBy(Alert alert, RecoveryEvent happened) =>
        happened switch
        {
            AlertDismissed e => alert.Matches(e.Kind, e.Component, e.Crew),
            AssignmentAccepted or RepairCompleted => happened.CrewNamed == alert.Crew,
            RepairStarted e => e.Crew == alert.Crew && e.Component != alert.Component,
            _ => false,
        };

    private static IEnumerable<Alert> RaisedBy(RecoveryState before, RecoveryState after, RecoveryEvent happened)
    {
        Alert About(Crew crew, string how) =>
            LineAlerts.NotClear(crew.Id, happened.Job!.Value, $"{happened.Job} {how}", after.Now);

        if (happened is JobCancelled or JobMerged or DamageReported && after.Case.Network.HasSwitches)
        {
            return before
                .CrewsOn(happened.Job!.Value)
                .Where(crew => crew.Holding!.IsStarted && !after.Jobs.ContainsKey(crew.Holding.Component))
                .Select(crew => About(crew, "is no longer a job"));
        }

        if (happened is not RepairCompleted { Component: var job, Crew: var sender } || before.Crews == after.Crews)
        {
            return [];
        }

        var freed = before.CrewsOn(job).Where(crew => after.Crews[crew.Id].Holding?.Component != job).ToList();
        var isStranger = sender is not null && freed.TrueForAll(crew => crew.Id != sender);
        return freed
            .Where(crew => crew.Id != sender && (freed.Count > 1 || (isStranger && crew.Holding!.IsStarted)))
            .Select(crew => About(crew, $"is reported done{(sender is null ? "" : $" by {sender}")}"));
    }
}
