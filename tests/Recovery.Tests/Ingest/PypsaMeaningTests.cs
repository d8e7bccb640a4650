using Recovery.Ingest;

namespace Recovery.Tests;

/// <summary>The rules of PyPSA's components for types, taps and signs.</summary>
public sealed class PypsaMeaningTests : IDisposable
{
    private readonly Folder folder = new Folder()
        .With("buses.csv", "name,v_nom,control,v_mag_pu_set\nA,100,Slack,1.03\nB,20,PQ,1.01\nC,20,PQ,1")
        .With("transformers.csv", "name,bus0,bus1,x,s_nom\nT,A,B,0.1,40")
        .With("lines.csv", "name,bus0,bus1,x\nL,B,C,1");

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("A,B", 0, 0.8)]
    [InlineData("A,B", 1, 1.25)]
    [InlineData("B,A", 0, 1.25)]
    public void A_tap_works_on_its_side(string buses, int side, double ratio)
    {
        folder.With("transformers.csv", $"name,bus0,bus1,x,s_nom,tap_ratio,tap_side\nT,{buses},0.1,40,1.25,{side}");

        Assert.Equal(ratio, Of("Transformer.T").TapRatio);
    }

    [Fact]
    public void A_type_gives_the_figures_of_each_circuit()
    {
        folder
            .With("lines.csv", "name,bus0,bus1,x,type,length,num_parallel\nL,B,C,9,cable,4,2")
            .With("line_types.csv", "name,r_per_length,x_per_length,c_per_length,i_nom\ncable,0.2,0.1,250,0.5")
            .With("transformers.csv", "name,bus0,bus1,type,tap_position,num_parallel\nT,A,B,big,2,2")
            .With("transformer_types.csv", "name,s_nom,vsc,vscr,tap_side,tap_step\nbig,20,5,3,1,2.5");

        var line = Of("Line.L");
        var transformer = Of("Transformer.T");

        Assert.Equal((0.4, 0.2, 251.3274, 34_641.02), (line.ROhm, line.XOhm, line.ChargingKvar, line.RatingKva));
        Assert.Equal((10, 40_000, 1.05), (transformer.XOhm, transformer.RatingKva, transformer.TapRatio));
    }

    [Theory]
    [InlineData("lines", "name,bus0,bus1,x,type\nX,B,C,0,lost", "Line.X")]
    [InlineData("links", "name,bus0,bus1\nX,B,C", "Link.X")]
    [InlineData("transformers", "name,bus0,bus1,x,s_nom,phase_shift\nX,A,B,0.1,40,7", "Transformer.X")]
    public void What_is_not_read_leaves_the_feeder_unchecked(string table, string rows, string id)
    {
        folder.With($"{table}.csv", rows);

        Assert.True(Of(id).IsLoadMissing);
    }

    [Fact]
    public void The_slack_holds_its_set_voltage_and_a_load_has_its_sign()
    {
        folder.With("loads.csv", "name,bus,p_set,sign,active\nsmall,C,40,-0.001,True\ngone,C,9,-1,False");

        Assert.Equal((1.03, null), (Of("Bus.A").VoltagePu, Of("Bus.B").VoltagePu));
        Assert.Equal(40, Import().Components.Sum(part => part.Equipment.Kw));
    }

    private Network Import() => Imported.From([folder.Path], new()).Network;

    private Equipment Of(string id) => Import().Find(new(id))!.Equipment;
}
