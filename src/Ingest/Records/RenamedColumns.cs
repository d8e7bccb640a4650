namespace Recovery.Ingest;

/// <summary>Finds the columns of a snapshot whose publisher has changed its headings.</summary>
/// <param name="usual">The headings of the largest file.</param>
internal sealed class RenamedColumns(Dictionary<Meaning, string[]> usual)
{
    /// <summary>A file of another kind may have a count too, but then it names no outage or area.</summary>
    /// <param name="isInPlace">The table stands where the records of the largest file do.</param>
    /// <returns>Null for a table that holds no such records.</returns>
    public Dictionary<Meaning, string[]>? In(RecordTable table, bool isInPlace)
    {
        var headings = usual.Where(each => each.Value.All(heading => table.IndexOf(heading) >= 0)).ToDictionary();
        if (headings.Count == usual.Count)
        {
            return isInPlace || table.Rows.Any() ? usual : null;
        }

        var hasCount = headings.ContainsKey(Meaning.Customers);
        if (!hasCount && !table.Headings.Any(RecordHeadings.NamesCustomers))
        {
            return null;
        }

        var known = headings.ToDictionary(each => each.Key, each => Array.ConvertAll(each.Value, table.IndexOf));
        foreach (var (meaning, guessed) in new ColumnGuess(table, known).Headings)
        {
            var isSure = meaning != Meaning.Customers || RecordHeadings.NamesCustomers(guessed[0]);
            if (usual.ContainsKey(meaning) && isSure)
            {
                headings.TryAdd(meaning, guessed);
            }
        }

        bool Keeps(Meaning meaning) => headings.ContainsKey(meaning) || !usual.ContainsKey(meaning);
        var isNamed = Keeps(usual.ContainsKey(Meaning.Id) ? Meaning.Id : Meaning.Area);
        return Keeps(Meaning.Customers) && Keeps(Meaning.Time) && (isNamed || (isInPlace && hasCount))
            ? headings
            : null;
    }
}
