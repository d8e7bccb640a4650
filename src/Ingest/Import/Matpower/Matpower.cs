using System.Globalization;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>A MATPOWER case as components: a bus for each bus, and a line with a switch for each branch.</summary>
internal sealed class Matpower(MatpowerFile file, NetworkBuilder builder)
{
    private const int ReferenceBus = 3;
    private const int IsolatedBus = 4;

    private readonly Dictionary<double, ImportedComponent> buses = [];

    public static void Read(InputFile input, NetworkBuilder builder) =>
        new Matpower(MatpowerFile.Read(input), builder).Build();

    private void Build()
    {
        file.Rows("bus", needs: "BASE_KV").ForEach(AddBus);
        file.Rows("branch", needs: "BR_STATUS").ForEach(AddBranch);
        foreach (var generator in file.Rows("gen", needs: "GEN_STATUS").Where(row => row["GEN_STATUS"] > 0))
        {
            AddGenerator(generator);
        }

        builder.Assumed.Add("Each branch is a line with a switch at each end, and each reference bus is a source.");
        builder.Assumed.AddRange(file.Conversions.Select(line => $"Followed: {Words.Cut(line, TextLimits.Id)}"));
    }

    private void AddBus(MatpowerRow row)
    {
        var kw = 1000 * (row["PD"] + row["GS"]);
        var isSource = row["BUS_TYPE"] == ReferenceBus;
        var bus = new ImportedComponent($"B{Name(row["BUS_I"])}", "buses", Kinds.Bus)
        {
            IsNode = true,
            IsLoad = row["PD"] > 0,
            IsSource = isSource,
            IsOpen = row["BUS_TYPE"] == IsolatedBus,
            Kw = kw,
            Equipment = new Equipment
            {
                Kvar = 1000 * row["QD"],
                ChargingKvar = 1000 * row["BS"],

                // Some cases give no base voltage. Any will do, since impedances are per unit.
                Kv = row["BASE_KV"] > 0 ? row["BASE_KV"] : 1,
                VoltagePu = isSource ? row["VM"] : null,
            },
        };
        if (!buses.TryAdd(row["BUS_I"], builder.Add(bus)))
        {
            builder.Faults.Add(row.Where, $"Bus {Name(row["BUS_I"])} is listed twice. Keep one of the two rows.");
        }
    }

    private void AddGenerator(MatpowerRow row)
    {
        var bus = BusOf(row, "GEN_BUS");
        if (bus is { IsSource: true })
        {
            bus.Equipment = bus.Equipment with { VoltagePu = row["VG"] };
            return;
        }

        builder.PassOver("generator at a bus that is no reference");

        // This is how MATPOWER writes a dispatchable load.
        if (row["PG"] < 0)
        {
            builder.MarkMissingLoad(bus);
        }
    }

    private void AddBranch(MatpowerRow row)
    {
        if (BusOf(row, "F_BUS") is not { } from || BusOf(row, "T_BUS") is not { } to)
        {
            return;
        }

        // MATPOWER has the tap before the impedance, and a case has it after.
        var tap = row["TAP"] == 0 ? 1 : row["TAP"];
        var kv = to.Equipment.Kv;
        var baseOhm = tap * tap * kv * kv / file.BaseMva;
        if (row["SHIFT"] != 0)
        {
            builder.AssumeOnce("Phase shifts are left out.");
        }

        var kind = VoltageKinds.OfBranch([from.Equipment.Kv, kv]);
        builder.Add(
            new ImportedComponent($"L{Name(row["F_BUS"])}-{Name(row["T_BUS"])}", "branches", kind)
            {
                Links = { from, to },
                HasTapFromFirstLink = true,
                IsOpen = row["BR_STATUS"] == 0,
                Equipment = new Equipment
                {
                    Switch = SwitchKind.Manual,
                    Kv = kv,
                    ROhm = row["BR_R"] * baseOhm,
                    XOhm = row["BR_X"] * baseOhm,
                    ChargingKvar = 1000 * row["BR_B"] * file.BaseMva,
                    RatingKva = 1000 * row["RATE_A"],
                    TapRatio = 1 / tap,
                },
            }
        );
    }

    private ImportedComponent? BusOf(MatpowerRow row, string column)
    {
        if (!buses.TryGetValue(row[column], out var bus))
        {
            builder.Faults.Add(
                row.Where,
                $"Bus {Name(row[column])} is not in the bus table. Add it, or correct the number."
            );
        }

        return bus;
    }

    private static string Name(double number) => number.ToString(CultureInfo.InvariantCulture);
}
