using Recovery.Domain;
using Recovery.Scenarios;

namespace Recovery.Host;

/// <summary>A case that needs no files.</summary>
/// <param name="Draw">
/// The case for a seed; for an earthquake, with or without its between-event residual held at zero.
/// </param>
internal sealed record BuiltInCase(string Name, string Title, long DefaultSeed, Func<long, bool, Case> Draw)
{
    public static BuiltInCase Earthquake { get; } =
        new(Gilroy.Name, "Gilroy (a reconstruction)", Gilroy.DefaultSeed, Gilroy.Draw);

    public static BuiltInCase Storm { get; } =
        new(SyntheticStorm.Name, "A synthetic storm", SyntheticStorm.DefaultSeed, (seed, _) =>
            SyntheticStorm.Draw(seed)
        );

    public Case Usual => Draw(DefaultSeed, false);

    /// <summary>Users had folders named storm before it was built in, so such a folder comes first.</summary>
    public static BuiltInCase? Named(string name) =>
        name switch
        {
            Gilroy.Name => Earthquake,
            SyntheticStorm.Name when !Directory.Exists(name) => Storm,
            _ => null,
        };
}
