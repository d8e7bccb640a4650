using Recovery.Domain;

namespace Recovery.Projections;

/// <summary>Gathers a crew's orders, its safety and its drive from the state.</summary>
internal static class CrewViewBuilder
{
    public static CrewView Of(RecoveryState state, Crew crew, bool withWay)
    {
        var orders = WithSafety(OfRepairs(state, crew), state, crew);
        var view = crew.DeviceTask switch
        {
            null => orders,
            { IsPatrol: true } task => OnPatrol(state, orders, task, withLine: withWay),
            { IsGuard: true } task => OnGuard(state, orders, task),
            var task => AtSwitch(state, orders, task),
        };

        // A patrol or a guard reports no arrival, so its drive is over when it should be.
        if (crew.DeviceTask is { Open: null, IsAccepted: true } sent && sent.ArrivesAt <= state.Now)
        {
            return view;
        }

        if (view.Component is not { } component || Drive.Of(state, crew, component, view.Place) is not { } drive)
        {
            return view;
        }

        return view with
        {
            DriveKm = drive.Km,
            DriveMinutes = drive.Minutes,
            Way = withWay && view.Place?.Lat is not null && drive.Way is { } way ? LineString.Of(way) : null,
        };
    }

    private static CrewView OnPatrol(RecoveryState state, CrewView view, DeviceTask task, bool withLine) =>
        view with
        {
            Component = task.Component,
            Reason = state.Plan?.Assignments.FirstOrDefault(row => row.Crew == view.Crew)?.Reason ?? view.Reason,
            Place = task.To,
            Accepted = task.IsAccepted,
            SinceEpoch = task.SinceEpoch,
            Task = PatrolWork.Task,
            Patrol = withLine ? PatrolView.Of(state, task.Component) : null,
        };

    /// <summary>It has the wire's dangers and its address, and nothing of the repair.</summary>
    private static CrewView OnGuard(RecoveryState state, CrewView view, DeviceTask task)
    {
        var job = state.Jobs[task.Component];
        var orders = GuardWork.AssignmentOf(state, state.Crews[view.Crew], job);
        return view with
        {
            Component = job.Id,
            Reason = orders.Reason,
            Place = job.Place,
            Accepted = task.IsAccepted,
            SinceEpoch = task.SinceEpoch,
            Task = orders.Task,
            Urgent = job.Urgent,
            WireDown = job.Details.WireDown,
            Address = job.Details.Address,
            Note = job.Details.Note,
            Hazard = job.Details.Hazard,
        };
    }

    private static CrewView AtSwitch(RecoveryState state, CrewView view, DeviceTask task)
    {
        var step = StepFitting.Current(state)?.FirstOrDefault(step => task.Is(step.Component, step.Open));
        return view with
        {
            Component = task.Component,
            Reason = step is null
                ? "Do not move this switch. The next plan is being made."
                : LineAlerts.In(state).WithWarning(view.Crew, SwitchingWork.OrdersFor(step)),
            Place = task.To,
            Accepted = task.IsAccepted,
            SinceEpoch = task.SinceEpoch,
            Open = task.Open,
            Step = step?.Step,
        };
    }

    private static CrewView OfRepairs(RecoveryState state, Crew crew)
    {
        var id = crew.Id;
        var plan = state.Plan;
        var reason = crew.Holding is null
            ? plan?.StandingBy.FirstOrDefault(row => row.Crew == id)?.Reason
            : plan
                ?.Assignments.FirstOrDefault(row => row.Crew == id && row.Component == crew.Holding.Component)
                ?.Reason;
        bool IsWaiting(ComponentId job) =>
            state.Jobs.GetValueOrDefault(job) is { IsOnHold: false }
            && !state.Crews.Values.Any(other => other.Holding?.Component == job);

        var details = crew.Holding is null ? JobDetails.None : state.Jobs[crew.Holding.Component].Details;
        List<Crew> others = crew.Holding is null
            ? []
            : [.. state.CrewsOn(crew.Holding.Component).Where(other => other.Id != id)];
        return new CrewView(
            id,
            state.Epoch,
            state.StatusOf(crew),
            crew.Holding?.Component,
            reason ?? "The next plan is being made.",
            crew.Holding is null ? null : state.Jobs[crew.Holding.Component].Place,
            crew.Holding?.IsAccepted ?? false,
            crew.Holding?.IsPinned ?? false,
            [.. (state.Estimates?.Next.GetValueOrDefault(id, []) ?? []).Where(next => IsWaiting(next.Component))]
        )
        {
            SinceEpoch = crew.Holding?.SinceEpoch,
            Route =
            [
                .. (plan?.Routes?.FirstOrDefault(route => route.Crew == id)?.Jobs ?? []).Where(state.Jobs.ContainsKey),
            ],
            Available = crew.IsAvailable,
            At = state.PlaceOf(crew),
            Urgent = crew.Holding is not null && state.Jobs[crew.Holding.Component].Urgent,
            Clock = state.Settings.Clock,
            Name = crew.Name?.Value,
            Address = details.Address,
            Note = details.Note,
            Hazard = details.Hazard,
            With = others.ConvertAll(other => other.Id),
            Team = others.ConvertAll(other => new Teammate(other.Id, other.Name?.Value, state.StatusOf(other))),
            TimeZone = state.Settings.IanaTimeZone,
            ShiftChange = ShiftChanges.NextOf(state, crew),
            AvailableFrom = crew.Stay?.From,
            AvailableUntil = crew.Stay?.Until,
            Company = crew.Company,
            HourlyCost = crew.HourlyCost,
            Record = RecordView.Of(details.Record),
            Estimate = crew.Holding is null ? null : state.Jobs[crew.Holding.Component].Estimate,
        };
    }

    private static CrewView WithSafety(CrewView view, RecoveryState state, Crew crew)
    {
        var alerts = LineAlerts.In(state);
        var onLine = CrewsOnLine.JobsOf(state, crew.Id);
        view = view with
        {
            NotClear = alerts.Of(crew.Id).FirstOrDefault(alert => alert.Kind == AlertKind.CrewNotClear),
            MayBeLive = alerts.WarningFor(crew.Id),
            ClearNeeded = alerts.Of(crew.Id).FirstOrDefault(alert => alert.Kind == AlertKind.ClearNeeded),
            OnLine = onLine,
            Tags = [.. state.SwitchesState.TaggedBy(crew.Id)],
            HasSwitches = state.Case.Network.HasZones,
        };
        if (crew.Holding is not { Component: var job })
        {
            return view;
        }

        var isolation = JobIsolation.In(state);
        var isOfPower = state.Case.Network.IsOfPower(job);
        return view with
        {
            IsClear = isOfPower && CrewsOnLine.DueAt(state, crew) <= state.Now && !onLine.Contains(job),
            WireDown = state.Jobs[job].Details.WireDown,
            Line = JobSites.Of(state, job).Select(site => site.Component ?? site.At).FirstOrDefault(id => id != null),
            Network = state.Case.Network.NameBesidePower(job),
            Protects = isolation.Protects(job),
            IsolationPoints = isolation.IsolationPoints(job),
            CrewsBehind = isolation.CrewsBehind(job),
            CrewsAtRisk = isolation.CrewsAtRisk(job).FindAll(other => other != crew.Id),
        };
    }
}
