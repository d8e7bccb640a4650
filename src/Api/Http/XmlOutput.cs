using System.Text;
using System.Xml;
using System.Xml.Linq;
using Microsoft.AspNetCore.Http;

namespace Recovery.Api;

/// <summary>XML as an answer.</summary>
internal static class XmlOutput
{
    /// <summary>Users' text may hold characters that XML cannot carry, even escaped.</summary>
    public static string Text(string text) =>
        string.Concat(text.EnumerateRunes().Select(rune => IsAllowed(rune) ? rune : new Rune(' ')));

    public static IResult Result(XElement root, string mediaType, int status = StatusCodes.Status200OK) =>
        Results.Text($"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{root}\n", mediaType, Encoding.UTF8, status);

    private static bool IsAllowed(Rune rune) => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value);
}
