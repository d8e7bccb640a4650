using Recovery.Scenarios;

namespace Recovery.Tests;

public class HazardTests
{
    [Fact]
    public void Ask14_matches_the_results_of_the_USGS()
    {
        var rows = Needs.SharedRows("data/hazard/ask14_pga_usgs.csv");

        Assert.Equal(107, rows.Count);
        Assert.All(rows, row =>
        {
            var motion = Ask14.Pga(
                new Rupture(
                    row.Number("Mw"),
                    row.Number("rake"),
                    row.Number("dip"),
                    row.Number("width"),
                    row.Number("zTop")
                ),
                new Site(
                    row.Number("rRup"),
                    row.Number("rjB"),
                    row.Number("rX"),
                    row.Number("vs30"),
                    row["vsInf"] == "1",
                    row["z1p0"] == "NaN" ? null : row.Number("z1p0")
                )
            );
            Assert.Equal(1, motion.MedianG / row.Number("median_pga_g"), 1e-6);
            Assert.Equal(row.Number("sigma_total_ln"), motion.TotalSigma, 1e-6);
        });
    }

    [Fact]
    public void Fragility_curves_are_those_of_Hazus()
    {
        var rows = Needs.SharedRows("data/hazard/hazus_fragility.csv").ToDictionary(row => row["ID"]);
        IEnumerable<(double, double)> CurvesOf(string id) =>
            Enumerable
                .Range(1, 4)
                .Select(state => (rows[id].Number($"LS{state}-Theta_0"), rows[id].Number($"LS{state}-Theta_1")));

        Assert.Equal(CurvesOf("EP.S.L.U"), Fragility.LowVoltageSubstation.Curves);
        Assert.Equal(CurvesOf("EP.C.U"), Fragility.Circuit.Curves);
    }

    [Theory]
    [InlineData(0.24, 0.51, DamageState.None)]
    [InlineData(0.24, 0.49, DamageState.Minor)]
    [InlineData(0.58, 0.49, DamageState.Extensive)]
    public void StateAt_a_curves_median_half_reach_its_state(double pgaG, double luck, DamageState state) =>
        Assert.Equal(state, Fragility.Circuit.StateAt(pgaG, luck));
}
