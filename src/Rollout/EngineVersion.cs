using System.Globalization;

namespace Recovery.Rollout;

/// <summary>The engines whose plans this release can make again, and so verify.</summary>
internal enum EngineVersion
{
    /// <summary>
    /// It states no drives, gives UCB1 two pulls for each action, and with a discount breaks no ties of the threshold.
    /// </summary>
    One = 1,

    /// <summary>It sends crews as the third does. Its reasons speak of the search, and name no crew or time.</summary>
    Two = 2,

    /// <summary>It plans as the fourth does where there are no zones, and no ticket names a component.</summary>
    Three = 3,

    /// <summary>It searches the paper's model even for a few jobs. Its simulators of the field are gone.</summary>
    Four = 4,

    Five = 5,
}

internal static class EngineVersions
{
    public static EngineVersion Current { get; } = Find(Policy.Engine)!.Value;

    /// <summary>As a plan records it.</summary>
    public static string Text(this EngineVersion engine) => ((int)engine).ToString(CultureInfo.InvariantCulture);

    public static EngineVersion? Find(string? text) =>
        Enum.GetValues<EngineVersion>().Cast<EngineVersion?>().FirstOrDefault(engine => engine!.Value.Text() == text);
}
