using MathNet.Numerics.Distributions;
using Recovery.Domain;
using Recovery.Ingest;
using Recovery.Rollout;

namespace Recovery.Host;

/// <summary>
/// The gusts that may come: a speed, a range, a table, or several of them that are equally likely. A storm is stronger
/// or weaker everywhere at once.
/// </summary>
internal sealed class WindForecast
{
    public const string Option = "--wind";

    private static readonly double ScoreOfHigh = Normal.InvCDF(0, 1, 0.9);

    private readonly List<Member> members;

    /// <param name="given">Each a speed, a range, or the path of a table.</param>
    /// <exception cref="InvalidInputException">One cannot be read, or says nothing of this network.</exception>
    public WindForecast(string[] given, Network network, Spelling spelling, Action<string> warn)
    {
        members =
        [
            .. given.Select(text =>
                (File.Exists(text) ? null : WindSpeed.ParseRange(Option, text)) is var (low, high)
                    ? new Member([.. network.Components.Select(_ => new Gusts(low, low, high))], IsEven: true)
                    : new Member(GustsIn(text, network, spelling, warn), IsEven: false)
            ),
        ];
        var known = members.SelectMany(member => member.ByComponent).OfType<Gusts>();
        var least = known.Min(gusts => gusts.Low);
        Strongest = known.Max(gusts => gusts.High);
        var isUniform = least == Strongest && members.TrueForAll(member => member.IsEven);
        Title = isUniform ? $"Gusts of {Strongest:0.#} m/s" : $"Gusts of {least:0.#} to {Strongest:0.#} m/s";
        Title += members.Count > 1 ? $", in {members.Count} forecasts" : "";
    }

    public string Title { get; }

    /// <summary>In m/s.</summary>
    public double Strongest { get; }

    /// <summary>In m/s, by place in the network. Null where it is not known.</summary>
    public double?[] Draw(long seed)
    {
        var dice = new Dice(seed).For("wind");
        var member = members[dice.NextBelow(members.Count)];
        var share = dice.NextShare();
        var beyondLikely = Normal.InvCDF(0, 1, share) / ScoreOfHigh;
        double SpeedOf(Gusts gusts) =>
            member.IsEven
                ? double.Lerp(gusts.Low, gusts.High, share)
                : Math.Max(0, double.Lerp(gusts.Likely, share < 0.5 ? gusts.Low : gusts.High, Math.Abs(beyondLikely)));
        return Array.ConvertAll(member.ByComponent, gusts => gusts is { } known ? SpeedOf(known) : (double?)null);
    }

    private static Gusts?[] GustsIn(string path, Network network, Spelling spelling, Action<string> warn)
    {
        var table = GustTable.Read(path, spelling, warn);
        Gusts?[] gusts = [.. network.Components.Select(table.At)];
        var areas = network.Components.Select(part => part.Area).OfType<string>();
        var unknown = table.AreaNames.Except(areas, Areas.Comparer).ToList();
        if (Array.TrueForAll(gusts, each => each is null))
        {
            throw new InvalidInputException(
                path,
                unknown.Count > 0
                    ? $"No component has any of these in its column 'area': {Words.Few(unknown)}."
                    : $"No component is within {GustTable.ReachKm} km of a gust. Check that the table has places of "
                        + "the same kind as the case, and that longitudes have their sign."
            );
        }

        if (unknown.Count > 0)
        {
            warn($"{path} has areas that the network lacks: {Words.Few(unknown)}.");
        }

        return gusts;
    }

    /// <param name="IsEven">Is every speed from the low to the high one as likely, and no other possible?</param>
    private sealed record Member(Gusts?[] ByComponent, bool IsEven);
}
