using System.Text;
using System.Xml;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>The objects of CIM RDF/XML files. Several files may each say something of one object.</summary>
internal sealed class CimModel
{
    private const string Rdf = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
    private const int MaxObjects = 10_000_000;
    private const int MaxDepth = 16;
    private const int MaxPropertiesOfOne = 100_000;
    private const long MaxCharacters = 4_000_000_000;

    private readonly Dictionary<string, CimObject> byId = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, string> shortNames = [];
    private readonly Dictionary<string, ILookup<CimObject, CimObject>> referrers = [];

    public IEnumerable<CimObject> Objects => byId.Values;

    public static bool Is(InputFile file) =>
        file.Head.AsSpan().TrimStart() is ['<', ..]
        && (
            file.Head.Contains("/TC57/", StringComparison.Ordinal)
            || file.Head.Contains("xmlns:cim", StringComparison.Ordinal)
        );

    /// <exception cref="InvalidInputException">
    /// A file is not well-formed, has a DOCTYPE, or is beyond a limit.
    /// </exception>
    public static CimModel Read(IEnumerable<InputFile> files)
    {
        var model = new CimModel();
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Prohibit,
            IgnoreComments = true,
            IgnoreWhitespace = true,
            MaxCharactersInDocument = MaxCharacters,
        };
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        foreach (var file in files)
        {
            try
            {
                using var stream = file.Open();
                using var xml = XmlReader.Create(stream, settings);
                model.Add(xml);
            }
            catch (XmlException error)
            {
                throw new InvalidInputException(
                    file.Path,
                    error.Message.Contains("DTD", StringComparison.Ordinal)
                        ? "The file has a DOCTYPE, which is not read for safety's sake. Export it without one."
                        : $"The XML cannot be read: {error.Message}"
                );
            }
        }

        return model;
    }

    /// <summary>The objects whose <paramref name="property"/> refers to <paramref name="target"/>.</summary>
    public IEnumerable<CimObject> Naming(CimObject? target, string property)
    {
        if (!referrers.TryGetValue(property, out var lookup))
        {
            lookup = Objects
                .SelectMany(each => each.All(property), (each, named) => (each, named))
                .ToLookup(pair => pair.named, pair => pair.each);
            referrers[property] = lookup;
        }

        return target is null ? [] : lookup[target];
    }

    private void Add(XmlReader xml)
    {
        CimObject? subject = null;
        var property = "";
        var count = 0;
        while (xml.Read())
        {
            if (xml.Depth > MaxDepth || byId.Count > MaxObjects || count > MaxPropertiesOfOne)
            {
                throw new XmlException(
                    $"It is beyond the limits of {MaxDepth} levels, {Words.Number(MaxObjects)} objects, "
                        + $"or {Words.Number(MaxPropertiesOfOne)} properties of one."
                );
            }

            switch (xml.NodeType, xml.Depth)
            {
                case (XmlNodeType.Element, 1):
                    subject = SubjectOf(xml);
                    count = 0;
                    break;
                case (XmlNodeType.Element, 2):
                    property = ShortName(xml.LocalName);
                    count++;
                    if (xml.GetAttribute("resource", Rdf) is { } resource)
                    {
                        subject?.Add(property, ValueOf(resource));
                    }

                    break;
                case (XmlNodeType.Text or XmlNodeType.CDATA, 3) when property is not ("mRID" or "description"):
                    if (xml.Value.Trim() is { Length: > 0 } text)
                    {
                        subject?.Add(property, text);
                    }

                    break;
            }
        }
    }

    private CimObject? SubjectOf(XmlReader xml)
    {
        if ((xml.GetAttribute("ID", Rdf) ?? xml.GetAttribute("about", Rdf)) is not { } uri)
        {
            return null;
        }

        // A file of present states may name an object by a more general class than the file that defines it.
        var subject = ObjectAt(uri);
        subject.Type = subject.Type is null or "Equipment" or "Description" ? xml.LocalName : subject.Type;
        return subject;
    }

    /// <summary>A member of an enumeration is written as in http://iec.ch/TC57/CIM100#PhaseCode.AB.</summary>
    private object ValueOf(string resource) =>
        resource.StartsWith("http", StringComparison.Ordinal) && resource.LastIndexOf('.') > resource.LastIndexOf('#')
            ? ShortName(resource)
            : ObjectAt(resource);

    private CimObject ObjectAt(string uri)
    {
        var id = uri.AsSpan(uri.AsSpan().LastIndexOfAny('#', ':') + 1).TrimStart('_');
        if (!byId.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(id, out var found))
        {
            found = new CimObject(id.ToString());
            byId[found.Id] = found;
        }

        return found;
    }

    private string ShortName(string name)
    {
        if (!shortNames.TryGetValue(name, out var last))
        {
            last = string.Intern(name[(name.LastIndexOf('.') + 1)..]);
            shortNames[name] = last;
        }

        return last;
    }
}
