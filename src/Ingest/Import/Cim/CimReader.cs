using System.Xml;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Reads CIM RDF/XML as a stream. Below the root, objects and their properties alternate.</summary>
internal sealed class CimReader
{
    private const string Rdf = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
    private const int LongestShared = 5;
    private const int MostShared = 10_000;

    /// <summary>An association may be written at either end. It is kept at the end that most files use.</summary>
    private static readonly Dictionary<string, string> OtherEnds = new()
    {
        ["ACDCTerminal.OperationalLimitSet"] = "Terminal",
        ["ACLineSegment.ACLineSegmentPhases"] = "ACLineSegment",
        ["Asset.PowerSystemResources"] = "Assets",
        ["BaseVoltage.ConductingEquipment"] = "BaseVoltage",
        ["ConductingEquipment.Terminals"] = "ConductingEquipment",
        ["ConnectivityNode.Terminals"] = "ConnectivityNode",
        ["EnergyConsumer.EnergyConsumerPhase"] = "EnergyConsumer",
        ["Equipment.UsagePoints"] = "Equipments",
        ["Feeder.NormalHeadTerminal"] = "NormalHeadFeeder",
        ["Location.PositionPoints"] = "Location",
        ["Location.PowerSystemResources"] = "Location",
        ["OperationalLimitSet.OperationalLimitValue"] = "OperationalLimitSet",
        ["PerLengthPhaseImpedance.PhaseImpedanceData"] = "PhaseImpedance",
        ["PowerTransformer.PowerTransformerEnd"] = "PowerTransformer",
        ["PowerTransformer.TransformerTanks"] = "PowerTransformer",
        ["SvPowerFlow.Terminal"] = "SvPowerFlow",
        ["SvStatus.ConductingEquipment"] = "SvStatus",
        ["Switch.SwitchPhase"] = "Switch",
        ["TopologicalNode.Terminal"] = "TopologicalNode",
        ["TransformerEnd.PhaseTapChanger"] = "TransformerEnd",
        ["TransformerEnd.RatioTapChanger"] = "TransformerEnd",
        ["TransformerTank.TransformerTankEnds"] = "TransformerTank",
        ["TransformerTankInfo.TransformerEndInfos"] = "TransformerTankInfo",
        ["WireSpacingInfo.WirePositions"] = "WireSpacingInfo",
    };

    private readonly CimModel model = new();
    private readonly Dictionary<string, string> shortNames = [];
    private readonly HashSet<string> shortTexts = [];
    private readonly CimObject?[] subjects = new CimObject?[Limit.XmlDepth.Most + 1];
    private readonly string[] properties = new string[Limit.XmlDepth.Most + 1];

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
        var reader = new CimReader();
        foreach (var file in files)
        {
            try
            {
                using var text = XmlText.Open(file);
                using var xml = new LimitedXml(file.Path, text);
                reader.Add(file.Path, xml);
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

        return reader.model;
    }

    private void Add(string path, LimitedXml nodes)
    {
        var xml = nodes.Node;
        while (nodes.Read())
        {
            var depth = xml.Depth;
            if (model.Objects.Count > Limit.CimObjects.Most)
            {
                throw Limit.CimObjects.Exceeded(path);
            }

            switch (xml.NodeType, int.IsOddInteger(depth))
            {
                case (XmlNodeType.Element, true):
                    BeginObject(xml, depth);
                    break;
                case (XmlNodeType.Element, false) when depth > 0:
                    BeginProperty(path, xml, depth);
                    break;
                case (XmlNodeType.Text or XmlNodeType.CDATA, true) when depth > 1:
                    AddText(subjects[depth - 2], ShortName(properties[depth - 1]), xml.Value.Trim());
                    break;
            }
        }
    }

    private void BeginObject(XmlReader xml, int depth)
    {
        if (xml.LocalName == "DifferenceModel")
        {
            throw new XmlException("It holds the changes to a model. Export the whole model.");
        }

        // The parts of a compound value, such as an address, stand where an object would.
        var isCompound = xml.LocalName.Contains('.', StringComparison.Ordinal);
        var uri = xml.GetAttribute("ID", Rdf) ?? xml.GetAttribute("about", Rdf) ?? xml.GetAttribute("nodeID", Rdf);
        var subject = isCompound ? null : model.ObjectAt(uri ?? $"unnamed {model.Objects.Count}");
        subjects[depth] = subject;
        subject?.Classify(xml.LocalName);
        if (depth > 1 && subject is not null)
        {
            Associate(subjects[depth - 2], properties[depth - 1], subject);
        }
    }

    private void BeginProperty(string path, XmlReader xml, int depth)
    {
        var subject = subjects[depth - 1];
        properties[depth] = xml.LocalName;
        if (subject?.PropertyCount > Limit.CimProperties.Most)
        {
            throw Limit.CimProperties.Exceeded(path);
        }

        if (!xml.HasAttributes || (xml.GetAttribute("resource", Rdf) ?? xml.GetAttribute("nodeID", Rdf)) is not { } uri)
        {
            return;
        }

        if (xml is { LocalName: "type", NamespaceURI: Rdf })
        {
            subject?.Classify(uri[(uri.LastIndexOf('#') + 1)..]);
        }
        else if (IsMemberOfEnumeration(uri))
        {
            subject?.Add(ShortName(xml.LocalName), ShortName(uri));
        }
        else
        {
            Associate(subject, xml.LocalName, model.ObjectAt(uri));
        }
    }

    private void Associate(CimObject? subject, string role, CimObject target)
    {
        if (subject is not null && OtherEnds.TryGetValue(role, out var otherEnd))
        {
            target.Add(otherEnd, subject);
        }
        else
        {
            subject?.Add(ShortName(role), target);
        }
    }

    /// <summary>What no reader asks for would be most of a large model's memory.</summary>
    private void AddText(CimObject? subject, string property, string text)
    {
        var isUnused =
            property is "mRID" or "description" or "aliasName"
            || (property is "name" && subject?.Type is "Terminal" or "Location" or "ACLineSegmentPhase");
        if (text.Length > 0 && !isUnused)
        {
            subject?.Add(property, Shared(text));
        }
    }

    /// <summary>Values such as 1, 0 and true recur in most objects, and are kept once.</summary>
    private string Shared(string text)
    {
        if (text.Length > LongestShared)
        {
            return text;
        }

        if (shortTexts.TryGetValue(text, out var known))
        {
            return known;
        }

        if (shortTexts.Count < MostShared)
        {
            shortTexts.Add(text);
        }

        return text;
    }

    /// <summary>As in http://iec.ch/TC57/CIM100#PhaseCode.AB.</summary>
    private static bool IsMemberOfEnumeration(string uri) =>
        uri.StartsWith("http", StringComparison.Ordinal) && uri.LastIndexOf('.') > uri.LastIndexOf('#');

    /// <summary>Before CIM 14, the role of a container began with MemberOf_.</summary>
    private string ShortName(string name)
    {
        if (!shortNames.TryGetValue(name, out var last))
        {
            last = name[(name.LastIndexOf('.') + 1)..].Replace("MemberOf_", "", StringComparison.Ordinal);
            shortNames[name] = last;
        }

        return last;
    }
}
