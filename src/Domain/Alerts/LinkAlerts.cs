namespace Recovery.Domain;

/// <summary>The alerts on links and mergers that do not apply.</summary>
internal static class LinkAlerts
{
    public static IEnumerable<Alert> Of(RecoveryState state)
    {
        var circular = new JobSequence(state).Circular.Select(link => Circular(state, link.Job, "after", link.After));
        var nested = TicketNesting.Of(state).Circular.Select(id =>
            Circular(state, id, "parent", state.OrderOf(id).Fields.Details.Parent!.Value)
        );
        return state.Jobs.Keys.SelectMany(id => Unapplied(state, id)).Concat(circular).Concat(nested);
    }

    /// <summary>Those of one open job, without a look at all the others.</summary>
    /// <param name="added">Its new links. Only they are followed, to see whether they close a circle.</param>
    public static IEnumerable<Alert> Of(RecoveryState state, ComponentId id, JobDetails added)
    {
        if (!state.JobsState.Linked.Contains(id) && state.FamilyOf(id) is null)
        {
            return Unapplied(state, id);
        }

        IEnumerable<ComponentId> PrerequisitesOf(ComponentId job) => JobSequence.OpenPrerequisites(state, job);
        IEnumerable<ComponentId> ParentOf(ComponentId ticket) =>
            TicketNesting.ParentNamedBy(state, ticket) is { } parent ? [parent] : [];

        var circular =
            from first in added.After is null ? [] : PrerequisitesOf(id)
            where JobSequence.Reached(first, PrerequisitesOf).Contains(id)
            select Circular(state, id, "after", first);
        var nested =
            from parent in added.Parent is null ? [] : ParentOf(id)
            where JobSequence.Reached(parent, ParentOf).Contains(id)
            select Circular(state, id, "parent", parent);
        return Unapplied(state, id).Concat(circular).Concat(nested);
    }

    private static IEnumerable<Alert> Unapplied(RecoveryState state, ComponentId id)
    {
        var order = state.OrderOf(id);
        var details = order.Fields.Details;
        Alert Unknown(DateTimeOffset? since, string text) =>
            new(AlertKind.UnknownLink, since!.Value, text) { Component = id };
        bool IsUnknown(ComponentId named) => !state.WasReported(state.OriginalOf(named));

        if (details.After?.Ids.Where(IsUnknown).Select(named => named.Value).ToList() is [_, ..] missing)
        {
            yield return Unknown(
                order.AfterGivenAt,
                $"{id} is to come after {Words.Few(missing)}, which nobody has reported. Until then it does not wait."
            );
        }

        if (
            order.IsTicket
            && details.Parent is { } parent
            && IsUnknown(parent)
            && state.Case.Network.Find(parent) is null
        )
        {
            yield return Unknown(
                order.NestingGivenAt,
                $"The parent of {id} is {parent}, which nobody has reported. "
                    + "Until then its customers count on their own."
            );
        }

        if (order.IsTicket && details.At is { } at && state.Case.Network.Find(at) is null)
        {
            yield return Unknown(
                order.NestingGivenAt,
                $"{id} is at {at}, which is not in the network, so its customers count on their own."
            );
        }

        if (order.Merger is { } merger)
        {
            yield return merger.IsCircular
                ? new Alert(
                    AlertKind.CircularLink,
                    merger.Time,
                    $"{id} is not merged into {merger.Into}, which is itself a duplicate of {id}."
                )
                {
                    Component = id,
                }
                : Unknown(
                    merger.Time,
                    $"{id} is to be merged into {merger.Into}, which nobody has reported. Until then it stays open."
                );
        }
    }

    private static Alert Circular(RecoveryState state, ComponentId id, string field, ComponentId named)
    {
        var order = state.OrderOf(id);
        var since = field == "after" ? order.AfterGivenAt : order.NestingGivenAt;
        var link = field == "after" ? "is to come after" : "is to lie behind";
        return new Alert(
            AlertKind.CircularLink,
            since!.Value,
            $"{id} {link} {named}, which itself {link} {id}. The latest link of this circle is ignored."
        )
        {
            Component = id,
        };
    }
}
