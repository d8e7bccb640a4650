using Recovery.Domain;

namespace Recovery.Host;

/// <summary>
/// A file that a command writes. A bad path is refused before the work begins, and a failed run leaves an earlier file
/// as it was.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private readonly FileStream destination;
    private readonly bool isNew;
    private bool isCommitted;

    private OutputFile(string path)
    {
        isNew = !File.Exists(path);
        destination = new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read);
        Content = new FileStream(
            Path.GetTempFileName(),
            FileMode.Open,
            FileAccess.ReadWrite,
            FileShare.None,
            1 << 16,
            FileOptions.DeleteOnClose
        );
    }

    public Stream Content { get; }

    /// <exception cref="InvalidInputException">The path cannot be written.</exception>
    public static OutputFile? At(string? path, bool makesFolder = false)
    {
        try
        {
            if (makesFolder)
            {
                Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path!))!);
            }

            return path is null ? null : new OutputFile(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InvalidInputException(
                path!,
                $"The file cannot be written ({error.Message.TrimEnd('.')}). Choose another path."
            );
        }
    }

    /// <summary>Writes one whole file, and makes its folder if need be.</summary>
    /// <exception cref="InvalidInputException">The path cannot be written.</exception>
    public static void Write(string folder, string name, Action<Stream> write)
    {
        using var file = At(Path.Combine(folder, name), makesFolder: true)!;
        write(file.Content);
        file.Commit();
    }

    public void Commit()
    {
        if (destination.CanSeek && destination.Length > 0)
        {
            destination.SetLength(0);
        }

        Content.Position = 0;
        Content.CopyTo(destination);
        destination.Flush();
        isCommitted = true;
    }

    public void Dispose()
    {
        Content.Dispose();
        destination.Dispose();
        if (isNew && !isCommitted)
        {
            File.Delete(destination.Name);
        }
    }
}
