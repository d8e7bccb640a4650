namespace Recovery.Tests;

public class ZoneTests
{
    private const string NoProtection = "'protection': null";

    [Theory]
    [InlineData("B:1", 385)]
    [InlineData("G:1", 5)]
    [InlineData("F:1", 5)]
    [InlineData("S2:1", 235)]
    [InlineData("T:1", 0)]
    [InlineData("E:1", 10)]
    public void A_fault_darkens_its_zone_and_a_damaged_device_only_what_lies_behind_it(
        string damage,
        double customers
    ) => Assert.Equal(customers, new StormRoom([], TwoFeeders.Parts(damage)).CustomersOut);

    [Fact]
    public void With_no_protective_device_every_switch_counts_as_one() =>
        Assert.Equal(
            285,
            new StormRoom([], TwoFeeders.Parts("B:1", "remote", $"BK {NoProtection}", $"F {NoProtection}")).CustomersOut
        );

    [Fact]
    public void An_open_switch_makes_a_zone_smaller_and_its_last_repair_ends_it_as_far_as_switches_are_closed()
    {
        var room = new StormRoom([], TwoFeeders.Parts("B:1 C:1"));

        Assert.Equal(285, room.Send(1, "switch.operated", "S1", "'open': true").CustomersOut);
        Assert.Equal(
            285,
            room.Send(2, "switch.operated", "S3", "'open': true").Send(2.5, "repair.completed", "B").CustomersOut
        );
        Assert.Equal(385, room.Send(3, "switch.operated", "S1", "'open': false").CustomersOut);
        Assert.Equal(30, room.Send(4, "repair.completed", "C").CustomersOut);
        Assert.Equal(385 + (2 * 285) + 385, room.CustomerHours, 1e-6);
    }

    [Fact]
    public void A_value_that_cannot_be_read_is_a_warning_and_the_case_opens()
    {
        using var folder = new Folder().With(
            "components.csv",
            "id,connects_to,source,customers,switch,protection,kw,kv,phases\nS,,yes,,SW-12,IP54,n/a,high,2\nA,S,,10,,,\"1,5\",,\n"
        );

        var files = Ingest.CaseFiles.ReadFolder(folder.Path);

        Assert.False(files.Case.Network.HasZones);
        Assert.Equal(10, files.Case.Network.Customers);
        Assert.All(["switch 'SW-12'", "protection 'IP54'", "kv 'high'", "phases '2'"], value =>
            Assert.Contains(files.Warnings, warning => warning.Contains(value, StringComparison.Ordinal))
        );
    }
}
