using System.Security.Cryptography;
using System.Text;
using System.Xml.Linq;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>One item of a MultiSpeak notification, and what has become of it.</summary>
/// <param name="Noun">The item's type in MultiSpeak.</param>
/// <param name="ObjectId">By which its sender knows it.</param>
internal sealed record NotifiedItem(string Noun, string? ObjectId)
{
    private const string Source = "multispeak";

    /// <summary>Null if it is bad, or is stored already. Items may share one.</summary>
    public Report? Report { get; init; }

    /// <summary>For the sender's <c>errorObject</c>; null if there is nothing to tell.</summary>
    public string? Error { get; init; }

    /// <summary>Is it bad in a way that dispatchers should see? Other errors concern its sender alone.</summary>
    public bool IsLost { get; init; }

    /// <summary>The same for the same parts, so that a resend is known.</summary>
    public static EventKey KeyOf(params IEnumerable<string?> parts)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', parts)));
        return new EventKey(Source, Convert.ToHexStringLower(hash.AsSpan(0, 12)));
    }

    public static EventKey NewKey() => new(Source, Guid.NewGuid().ToString("N"));

    /// <summary>With what <paramref name="read"/> makes of it, or else with the fault that it finds.</summary>
    public NotifiedItem Reading(XElement element, Func<NotifiedItem> read)
    {
        try
        {
            return element.Keyword("@verb") == "DELETE"
                ? throw new InvalidInputException("A report cannot be deleted. Send what holds now.")
                : read();
        }
        catch (InvalidInputException error)
        {
            return this with { Error = error.Message, IsLost = true };
        }
    }

    public NotifiedItem As(RecoveryState state, EventKey key, DateTimeOffset? time, RecoveryEvent happened) =>
        this with
        {
            Report = new Report(state.Id, key, time is { } known ? WrittenTime.Of(known) : null, happened),
        };
}
