namespace Recovery.History;

/// <summary>How a utility's own outage records are laid out.</summary>
internal enum RecordLayout
{
    RowPerOutage,
    SnapshotsByOutage,
    SnapshotsByArea,
}

/// <summary>How a file of outage records was read.</summary>
/// <param name="Columns">The heading that was taken for each meaning.</param>
/// <param name="LeftOut">The rows whose start, end or count is not known, by the cause.</param>
/// <param name="Assumed">In sentences.</param>
/// <param name="WhyNoWhatIf">Null if the records can be taken for jobs.</param>
internal sealed record OutageRecordsSummary(
    RecordLayout Layout,
    IReadOnlyDictionary<string, string> Columns,
    int Rows,
    IReadOnlyDictionary<string, int> LeftOut,
    IReadOnlyList<string> Assumed,
    string? WhyNoWhatIf
)
{
    public int RowsLeftOut => LeftOut.Values.Sum();
}
