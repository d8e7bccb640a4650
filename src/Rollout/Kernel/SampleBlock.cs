namespace Recovery.Rollout;

/// <summary>
/// Futures are sampled and simulated in blocks of a fixed size, so results do not depend on the vector width.
/// </summary>
internal static class SampleBlock
{
    /// <summary>As many floats as the widest vector holds.</summary>
    public const int Size = 16;
}
