using System.Text;
using Recovery.Ingest;

namespace Recovery.Tests;

public class TableTests
{
    private const string Clean = "id,customers,x_km\n007,1200,0.5\nMüller,3,12.25\n";
    private const string Read = "007 1200 0.5|Müller 3 12.25";

    [Theory]
    [InlineData(Clean)]
    [InlineData("id,customers,x_km\r\n007,1200,0.5\r\nMüller,3,12.25")]
    [InlineData("id,customers,x_km\r007,1200,0.5\rMüller,3,12.25\r\u001a")]
    [InlineData("id;customers;x_km\n007;1.200;0,5\nMüller;3;12,25\n")]
    [InlineData("id\tcustomers\tx_km\n007\t1 200\t0.5\nMüller\t3\t12.25\n")]
    [InlineData("sep=;\nid;customers;x_km\n007;1200;0.5\nMüller;3;12.25\n")]
    [InlineData(
        "Feeder 12, March\n,,\n\nID, Customers ,X (km),,\n=\"007\",\"1,200\",.5,,\n,,\n \"Müller\" ,3.0,1.225e1\n"
    )]
    [InlineData("note,x_km,id,customers\n6\" pipe,0.5,007,1200\n\"two\nlines\",12.25,Müller,3\n")]
    [InlineData("id,customers,x_km\n007,1200,0.5\nid,customers,x_km\nMüller,3,12.25\n")]
    public void Rows_are_the_same_however_the_table_is_spelt(string text) =>
        Assert.Equal(Read, RowsOf(Encoding.UTF8.GetBytes(text)));

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(12000, true)]
    [InlineData(1252, false)]
    public void Rows_are_the_same_in_each_encoding(int codePage, bool marked)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);

        Assert.Equal(Read, RowsOf([.. marked ? encoding.Preamble : [], .. encoding.GetBytes(Clean)]));
    }

    [Theory]
    [InlineData("", "t.csv, line 1: The file is empty")]
    [InlineData("name\nA", "No header has the column 'id'")]
    [InlineData("id,ID\nA,B", "two 'id' columns")]
    [InlineData("id,customers\n\nA,many", "t.csv, line 3: customers 'many' is not a number")]
    [InlineData("id,customers\nA,Infinity", "customers 'Infinity' is not a number")]
    [InlineData("id,customers\nA,-1", "customers '-1' is out of range")]
    [InlineData("id,customers\nA,1,200", "line 2: '200' stands beyond the last column")]
    [InlineData("id,x_km\nA,\"1,200\"", "x_km '1,200' is not a number")]
    [InlineData("id,note\nA,\"open\nB,x\nC,y", "line 2: A quoted cell is not closed")]
    [InlineData("PK\u0003\u0004", "workbook")]
    public void What_could_be_misread_is_a_fault(string text, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InvalidInputException>(() => RowsOf(Encoding.UTF8.GetBytes(text))).Message
        );

    [Fact]
    public void A_stray_byte_does_not_garble_the_rest_of_a_UTF8_file() =>
        Assert.Equal("Müller  |Zoë  |Ré  ", RowsOf([.. "id\nMüller\nZoë\nR"u8, 0xE9]));

    private static string RowsOf(byte[] bytes)
    {
        var faults = new Faults();
        var rows = Table
            .Read("t.csv", bytes, Columns.Components)
            .Rows(faults)
            .Select(row =>
                FormattableString.Invariant($"{row.Id("id")} {row.Number("customers")} {row.Number("x_km")}")
            )
            .ToList();
        faults.ThrowIfAny();
        return string.Join('|', rows);
    }
}
