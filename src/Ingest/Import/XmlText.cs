using System.Text;
using System.Text.RegularExpressions;

namespace Recovery.Ingest;

/// <summary>
/// The characters of an XML file, as a stream. Editors and scripts save such files anew and leave their declarations
/// as they were, so the bytes decide the encoding. A control character reads as a space.
/// </summary>
internal sealed partial class XmlText : StreamReader
{
    private const int BufferBytes = 1 << 16;

    private static readonly UTF8Encoding StrictUtf8 = new(false, throwOnInvalidBytes: true);

    private XmlText(Stream stream, Encoding encoding)
        : base(stream, encoding, detectEncodingFromByteOrderMarks: true, BufferBytes) { }

    /// <summary>From its first tag on, since XML allows nothing before its declaration.</summary>
    public static XmlText Open(InputFile file)
    {
        var encoding = file.WideEncoding ?? (IsUtf8(file) ? Encoding.UTF8 : CodePageOf(file));
        var text = new XmlText(file.Open(), encoding);
        while (text.Peek() is '\uFEFF' or (>= 0 and <= ' '))
        {
            text.Read();
        }

        return text;
    }

    public override int Read(char[] buffer, int index, int count)
    {
        var read = base.Read(buffer, index, count);
        foreach (ref var letter in buffer.AsSpan(index, read))
        {
            if (letter is < ' ' and not ('\n' or '\r'))
            {
                letter = ' ';
            }
        }

        return read;
    }

    private static bool IsUtf8(InputFile file)
    {
        using var stream = file.Open();
        var decoder = StrictUtf8.GetDecoder();
        var bytes = new byte[BufferBytes];
        var letters = new char[StrictUtf8.GetMaxCharCount(BufferBytes)];
        try
        {
            for (var count = stream.Read(bytes); count > 0; count = stream.Read(bytes))
            {
                decoder.GetChars(bytes.AsSpan(0, count), letters, flush: false);
            }

            return true;
        }
        catch (DecoderFallbackException)
        {
            return false;
        }
    }

    private static Encoding CodePageOf(InputFile file)
    {
        var declared = Declared().Match(file.Head).Groups[1].Value;
        if ((file.Spelling.CodePage ?? CodePagesEncodingProvider.Instance.GetEncoding(declared)) is { } stated)
        {
            return stated;
        }

        if (!declared.Equals(Encoding.Latin1.WebName, StringComparison.OrdinalIgnoreCase))
        {
            file.Warnings.Add(
                $"{file.Path} is not Unicode, and is read as Windows-1252. "
                    + $"If names look wrong, set {file.Spelling.Wording.Name("encoding")}."
            );
        }

        return TextFile.Western;
    }

    [GeneratedRegex("""\A\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")]
    private static partial Regex Declared();
}
