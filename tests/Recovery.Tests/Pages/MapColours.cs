using Microsoft.Playwright;

namespace Recovery.Tests;

/// <summary>The map's colours in the light scheme, as the style sheets have them.</summary>
internal static class MapColours
{
    public const string Waiting = "237,166,58";
    public const string Road = "201,194,176";
    public const string Alarm = "179,53,27";
    public const string Tag = "138,43,184";
    public const string HighChance = "242,164,140";
    public const string Patrolled = "191,227,247";

    /// <summary>Those of one colour, between two shares of the width.</summary>
    public static Task<int> PixelsAsync(this ILocator map, string colour, double from = 0, double to = 1) =>
        map.EvaluateAsync<int>(
            """
            (map, [colour, from, to]) => {
              const pen = map.getContext("2d");
              const { data } = pen.getImageData(from * map.width, 0, (to - from) * map.width, map.height);
              const [red, green, blue] = colour.split(",").map(Number);
              const isMatch = (at) => data[at] === red && data[at + 1] === green && data[at + 2] === blue;
              return data.filter((_, at) => at % 4 === 0 && isMatch(at)).length;
            }
            """,
            new object[] { colour, from, to }
        );

    /// <summary>The mean place of those of one colour, from the map's corner.</summary>
    public static Task<float[]> MiddleOfAsync(this ILocator map, string colour) =>
        map.EvaluateAsync<float[]>(
            """
            (map, colour) => {
              const { data } = map.getContext("2d").getImageData(0, 0, map.width, map.height);
              const all = [...Array(data.length / 4).keys()];
              const found = all.filter((at) => `${data[4 * at]},${data[4 * at + 1]},${data[4 * at + 2]}` === colour);
              const mean = (of) => found.reduce((sum, at) => sum + of(at), 0) / found.length / devicePixelRatio;
              return [mean((at) => at % map.width), mean((at) => Math.floor(at / map.width))];
            }
            """,
            colour
        );
}
