using Recovery.Domain;
using Recovery.Grid;

namespace Recovery.Ingest;

/// <summary>
/// Elements side by side that each carry some of the phases are all needed, so they go in series. Three-phase ones
/// back each other up.
/// </summary>
internal static class PhaseBanks
{
    public static void PutInSeries(NetworkBuilder builder)
    {
        var numbers = new Dictionary<ImportedComponent, int>();
        int NumberOf(ImportedComponent end) => numbers.TryAdd(end, numbers.Count) ? numbers.Count - 1 : numbers[end];

        var banks = builder
            .Parts.Where(part => part is { IsNode: false, LacksPhases: true, Links.Count: >= 2 })
            .GroupBy(part => (string.Join(' ', part.Links.Select(NumberOf).Order()), part.IsOpen))
            .Select(bank => bank.ToList())
            .Where(bank => bank.Count > 1)
            .ToList();
        foreach (var bank in banks)
        {
            Combine(bank);
            Chain(bank);
        }

        if (banks.Count > 0)
        {
            builder.Assumed.Add(
                $"{Words.Count(banks.Count, "bank")} of single-phase elements in series, "
                    + "so that damage to one cuts the supply: "
                    + $"{Words.Few(banks.ConvertAll(bank => $"{bank[0].Id} to {bank[^1].Id}"))}."
            );
        }
    }

    private static void Chain(List<ImportedComponent> bank)
    {
        var ends = bank[0].Links.ToList();
        var before = ends[0];
        foreach (var unit in bank)
        {
            unit.Links.Clear();
            unit.Links.Add(before);
            before = unit;
        }

        bank[^1].Links.AddRange(ends.Skip(1));
    }

    /// <summary>The first stands for the electrical data of them all.</summary>
    private static void Combine(List<ImportedComponent> bank)
    {
        var units = bank.ConvertAll(part => part.Equipment);
        var phases = units.Aggregate((Phases?)null, (all, unit) => (all | unit.Phases) ?? unit.Phases);
        foreach (var part in bank)
        {
            part.Equipment = new Equipment
            {
                Switch = part.Equipment.Switch,
                IsProtective = part.Equipment.IsProtective,
                Kv = part.Equipment.Kv,
                Phases = phases,
            };
        }

        bank[0].Equipment = bank[0].Equipment with
        {
            ROhm = units.Average(unit => unit.ROhm) / units.Count,
            XOhm = units.Average(unit => unit.XOhm) / units.Count,
            RatingKva = units.Average(unit => unit.RatingKva) * units.Count,
            ChargingKvar = units.Average(unit => unit.ChargingKvar) * units.Count,
            VoltagePu = units.Average(unit => unit.VoltagePu),
            RegulatorRange = units.Average(unit => unit.RegulatorRange),
            TapRatio = units.Average(unit => unit.TapRatio),
        };
    }
}
