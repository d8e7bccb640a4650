namespace Recovery.Domain;

/// <summary>The rules under which an entry was stored. It is folded by those rules in every later release.</summary>
internal enum EntryFormat
{
    /// <summary>Pins, starts, refusals and changes of duty apply in the order of the journal.</summary>
    One = 1,

    /// <summary>They apply in the order of their own times.</summary>
    Two = 2,
}
