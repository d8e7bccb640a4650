namespace Recovery.Domain;

/// <summary>The rules under which an entry was stored. It is folded by those rules in every later release.</summary>
internal enum EntryFormat
{
    /// <summary>See <see cref="FirstFormat"/>.</summary>
    One = 1,

    /// <summary>See <see cref="SecondFormat"/>.</summary>
    Two = 2,

    /// <summary>Today's rules.</summary>
    Three = 3,
}

internal static class EntryFormats
{
    /// <summary>What a release of that format would have stored of the event, by which a resend is known.</summary>
    public static RecoveryEvent Stored(this EntryFormat format, RecoveryEvent happened) =>
        format switch
        {
            EntryFormat.One => FirstFormat.Stored(happened),
            EntryFormat.Two => SecondFormat.Stored(happened),
            _ => happened,
        };
}
