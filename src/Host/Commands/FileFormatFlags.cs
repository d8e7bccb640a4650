using System.CommandLine;
using Recovery.Ingest;

namespace Recovery.Host;

/// <summary>The options that settle what a file leaves in doubt.</summary>
internal sealed class FileFormatFlags
{
    private readonly Option<string?> encoding = Flags.Text(
        "--encoding",
        "NAME",
        "The code page of files that are not Unicode [default: windows-1252]"
    );
    private readonly Option<DecimalMark?> decimalMark = Flags.Keyword<DecimalMark>(
        "--decimal-mark",
        "Settles numbers such as 1,234 [default: told from the file]"
    );

    /// <summary>For the commands that read dates.</summary>
    public Option<DateOrder?> DateOrder { get; } =
        Flags.Keyword<DateOrder>("--date-order", "Settles dates such as 03/04/2027 [default: told from the file]");

    /// <summary>All but <see cref="DateOrder"/>.</summary>
    public Option[] Options => [encoding, decimalMark];

    public Spelling Read(ParseResult args) =>
        new()
        {
            CodePage = args.GetValue(encoding) is { } name ? Spelling.CodePageNamed(name) : null,
            DecimalMark = args.GetValue(decimalMark),
            DateOrder = args.GetValue(DateOrder),
        };
}
