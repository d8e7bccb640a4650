using System.Text;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>A file whose format is not known yet.</summary>
/// <param name="content">Null for a large file on disk, which is read only if a reader needs it whole.</param>
internal sealed class InputFile(string path, byte[]? content, Spelling spelling)
{
    private const int HeadLength = 8192;
    private const int LargeBytes = 16 << 20;

    public string Path => path;

    public Spelling Spelling => spelling;

    public string Extension => System.IO.Path.GetExtension(path).ToLowerInvariant();

    public string Stem => System.IO.Path.GetFileNameWithoutExtension(path);

    /// <summary>
    /// The files of its archive or its request, which are all that it may name. Null for a file on this machine.
    /// </summary>
    public IReadOnlyList<InputFile>? SentWith { get; private init; }

    public byte[] Bytes => content ??= TextFile.ReadBytes(path);

    /// <summary>Enough of its start to tell its format. It need not be text.</summary>
    public string Head
    {
        get
        {
            if (field is null)
            {
                using var reader = new StreamReader(Open(), WideEncoding);
                var letters = new char[HeadLength];
                field = new string(letters, 0, reader.ReadBlock(letters));
            }

            return field;
        }
    }

    /// <inheritdoc cref="TextFile.WideEncodingOf"/>
    public Encoding? WideEncoding
    {
        get
        {
            using var stream = Open();
            var start = new byte[4];
            return TextFile.WideEncodingOf(start.AsSpan(0, stream.ReadAtLeast(start, start.Length, false)));
        }
    }

    /// <summary>Empty for a workbook.</summary>
    public string Text =>
        field ??= Workbook.Is(Bytes) ? "" : TextFile.Decode(Path, Bytes, Spelling, warnOfNul: Warnings.Add);

    /// <summary>On <see cref="Text"/>, once that has been read.</summary>
    public List<string> Warnings { get; } = [];

    public bool IsJson => Head.AsSpan().TrimStart(" \t\r\n\0\uFEFF") is ['{', ..] || Extension == ".geojson";

    public static InputFile OnDisk(string path, Spelling spelling) =>
        new(
            path,
            File.Exists(path) && new FileInfo(path).Length > LargeBytes ? null : TextFile.ReadBytes(path),
            spelling
        );

    /// <summary>Files that came together in an archive or a request.</summary>
    public static List<InputFile> Sent(IEnumerable<(string Path, byte[] Bytes)> files, Spelling spelling)
    {
        var all = new List<InputFile>();
        all.AddRange(
            files.Select(file => new InputFile(Words.Plain(file.Path), file.Bytes, spelling) { SentWith = all })
        );
        return all;
    }

    public Stream Open() =>
        content is null
            ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite)
            : new MemoryStream(content);
}
