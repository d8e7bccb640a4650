using System.Text.Json;
using System.Text.Json.Nodes;

namespace Recovery.Tests;

/// <summary>
/// West - BK - A (100 customers) - S1 - B (50) - S2 - C (200) - S3 - D (30) - T (open) - E (10) - East, with a fuse F
/// from C to G (5). Each customer draws 1 kW, and the parts lie a kilometre apart from BK on.
/// </summary>
internal static class TwoFeeders
{
    /// <param name="damage">As in <c>B:4 G:1</c>, with the hours.</param>
    /// <param name="changes">Each an id, and then members that replace its own.</param>
    public static string Parts(string damage, string kind = "remote", params string[] changes)
    {
        string[] rows =
        [
            "West 'source': true, 'kv': 10",
            "BK 'connects_to': 'West', 'protection': 'breaker'",
            "A 'connects_to': 'BK', 'customers': 100, 'kw': 100, 'r_ohm': 1",
            $"S1 'connects_to': 'A', 'switch': '{kind}'",
            "B 'connects_to': 'S1', 'customers': 50, 'kw': 50, 'r_ohm': 1",
            $"S2 'connects_to': 'B', 'switch': '{kind}'",
            "C 'connects_to': 'S2', 'customers': 200, 'kw': 200, 'r_ohm': 1",
            $"S3 'connects_to': 'C', 'switch': '{kind}'",
            "D 'connects_to': 'S3', 'customers': 30, 'kw': 30, 'r_ohm': 1",
            $"T 'connects_to': 'D|E', 'switch': '{kind}', 'open': true",
            "E 'connects_to': 'East', 'customers': 10, 'kw': 10, 'r_ohm': 1",
            "East 'source': true",
            "F 'connects_to': 'C', 'protection': 'fuse'",
            "G 'connects_to': 'F', 'customers': 5, 'kw': 5",
        ];
        var components = rows.Select(row => row.Split(' ', 2))
            .Select(
                (row, index) =>
                    StormRoom.Parse([
                        $"'id': '{row[0]}', 'x_km': {index - 1}, 'y_km': 0",
                        row[1],
                        .. changes
                            .Select(change => change.Split(' ', 2))
                            .Where(change => change[0] == row[0])
                            .Select(change => change[1]),
                    ])
            );
        var faults = damage
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(fault => fault.Split(':'))
            .Select(fault =>
                StormRoom.Parse($"'component': '{fault[0]}', 'state': 'minor', 'repair_hours': {fault[1]}")
            );
        return $"'components': {JsonSerializer.Serialize(components)}, 'damage': {JsonSerializer.Serialize(faults)}";
    }

    /// <summary>As the data of <c>recovery.opened</c>, with the crews C1 and C2.</summary>
    public static JsonObject Opening(string damage, string kind, params string[] changes) =>
        StormRoom.Parse(Parts(damage, kind, changes), "'crews': [{'id': 'C1'}, {'id': 'C2'}]");
}
