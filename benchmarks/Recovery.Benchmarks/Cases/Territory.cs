using Recovery.Domain;

namespace Recovery.Benchmarks;

/// <summary>
/// Towns along 300 km, with the utility's ten crews at one end. Each town has a main line of ten spans, with a
/// lateral of nine at each.
/// </summary>
internal static class Territory
{
    private const double WidthKm = 300;
    private const int SpansOfMainLine = 10;
    private const int SpansOfLateral = 9;

    /// <param name="hasFuses">One at the head of each lateral.</param>
    public static Case Of(int towns, bool hasFuses)
    {
        IEnumerable<Component> Town(int town)
        {
            var (east, north) = (WidthKm * (town + 0.5) / towns, 10.0 * (town % 5));
            Component Part(string name, string? supplier, int along, int across) =>
                new(new ComponentId($"{town}-{name}"))
                {
                    ConnectsTo = supplier is null ? [] : [new ComponentId($"{town}-{supplier}")],
                    IsSource = supplier is null,
                    Customers = supplier is null ? 0 : 5 + (7 * ((town + along + across) % 5)),
                    Place = Place.OnPlane(east + (0.3 * along), north + (0.2 * across)),
                    Equipment = new Equipment { IsProtective = hasFuses && (across == 1 || supplier is null) },
                };

            return from along in Enumerable.Range(0, SpansOfMainLine)
                   from across in Enumerable.Range(0, SpansOfLateral + 1)
                   let supplier = across > 0 ? $"{along}-{across - 1}" : along > 0 ? $"{along - 1}-0" : null
                   select Part($"{along}-{across}", supplier, along, across);
        }

        var settings = new Settings
        {
            Start = new DateTimeOffset(2030, 1, 1, 0, 0, 0, TimeSpan.Zero),
            Sigma = 0.6,
            Rest = RestRule.Usual,
            RepairHours = RepairTable.Default.With(Kinds.Distribution, DamageState.Moderate, 4),
        };
        var crews = Enumerable
            .Range(1, 10)
            .Select(number => new CrewProfile(new CrewId($"own-{number}")) { Place = Place.OnPlane(0, 0) });
        return new Case(settings, new Network(Enumerable.Range(0, towns).SelectMany(Town)), [], [.. crews]);
    }
}
