using System.Diagnostics;
using System.Text.Json;
using System.Xml;
using System.Xml.Linq;
using System.Xml.Schema;

namespace Recovery.Tests;

/// <summary>A MultiSpeak client that is generated from the contract. Answers are held to its schema.</summary>
internal sealed class SoapClient : IDisposable
{
    private readonly Process node;
    private readonly XmlSchemaSet schemas = new();

    /// <param name="version">3.0 or 4.1.</param>
    public SoapClient(Uri service, string version, string soap = "1.1")
    {
        Needs.NodePackage("soap");
        var isThird = version == "3.0";
        var wsdl = Needs.Shared($"data/multispeak/{(isThird ? "OA" : "NOT")}_Server-{version}.wsdl");
        string[] args =
        [
            Path.Combine(Needs.Root, "tests", "Recovery.Tests", "Support", "soap-client.mjs"),
            wsdl,
            new Uri(service, "/api/recoveries/meters/multispeak").ToString(),
            $"http://www.multispeak.org/Version_{version}{(isThird ? "" : "_Release")}",
            soap,
        ];
        var start = new ProcessStartInfo(Needs.Program("node"), args)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        node = Process.Start(start)!;
        using var reader = XmlReader.Create(wsdl);
        while (reader.ReadToFollowing("schema", XmlSchema.Namespace))
        {
            schemas.Add(XmlSchema.Read(reader, null)!);
        }
    }

    public object Header { get; set; } = new { };

    /// <summary>For Basic authentication.</summary>
    public string? Password { get; set; }

    /// <returns>The method's result, or else the <c>status</c> and the <c>fault</c>.</returns>
    public async Task<JsonElement> CallAsync(string method, object? args = null)
    {
        var call = new { method, args = args ?? new { }, header = Header, password = Password };
        await node.StandardInput.WriteLineAsync(JsonSerializer.Serialize(call));
        var line = await node.StandardOutput.ReadLineAsync(Cancel).AsTask().WaitAsync(Patience, Cancel);
        var outcome = JsonElement.Parse(line!);
        if (!outcome.TryGetProperty("xml", out var xml))
        {
            return outcome;
        }

        foreach (var part in XElement.Parse(xml.GetString()!).Elements().Elements())
        {
            new XDocument(part).Validate(schemas, (_, problem) => Assert.Fail(problem.Message));
            var name = new XmlQualifiedName(part.Name.LocalName, part.Name.NamespaceName);
            Assert.True(schemas.GlobalElements.Contains(name), $"{name}");
        }

        return outcome.TryGetProperty("result", out var result)
            && result.ValueKind == JsonValueKind.Object
            && result.TryGetProperty($"{method}Result", out var inner)
            ? inner
            : JsonElement.Parse("null");
    }

    /// <returns>Each <c>errorObject</c> as its id and its text.</returns>
    public async Task<List<string>> NotifyAsync(string method, object args)
    {
        var result = await CallAsync(method, args);
        if (result.ValueKind == JsonValueKind.Null)
        {
            return [];
        }

        Assert.True(result.TryGetProperty("errorObject", out _), $"{result}");
        var errors = result.Items("errorObject").Select(error => error.GetProperty("attributes"));
        return [.. errors.Select(error => $"{error.Text("objectID")}: {error.Text("errorString")}")];
    }

    public void Dispose()
    {
        node.Kill();
        node.Dispose();
    }
}
