namespace Recovery.Projections;

/// <summary>The measures of each network of a past recovery.</summary>
internal static class NetworkSection
{
    /// <summary>Null where there is only power.</summary>
    public static ReportSection? Of(Audit audit)
    {
        if (audit.Measures.Networks is not { } networks)
        {
            return null;
        }

        var headings = MeasureColumns.Headings(audit.State.Settings).Select(heading => heading.TrimEnd('>'));
        var rows = networks.Select(each => (string[])[each.Key, .. MeasureColumns.Of(each.Value)]);
        return new(
            "Each network",
            [
                "Customer-hours and the customers out are sums over all networks. Interruptions, their customer "
                    + "minutes, SAIDI, SAIFI and CAIDI count power alone.",
            ],
            [new("", ["Network", .. headings], [.. rows])],
            []
        );
    }
}
