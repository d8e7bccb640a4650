using System.Text;
using System.Xml;
using System.Xml.Linq;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>
/// A MultiSpeak request in a SOAP 1.1 or 1.2 envelope. Its elements keep only their local names, since the versions of
/// MultiSpeak differ in their namespaces far more than in what is read here.
/// </summary>
/// <param name="Namespace">Of the method.</param>
/// <param name="Header">Empty if the message has none.</param>
internal sealed record SoapMessage(string EnvelopeNamespace, string Namespace, XElement Header, XElement Method)
{
    public const string Soap11 = "http://schemas.xmlsoap.org/soap/envelope/";
    public const string Soap12 = "http://www.w3.org/2003/05/soap-envelope";
    public const string HeaderName = "MultiSpeakMsgHeader";

    private const string MultiSpeak = "http://www.multispeak.org/Version_";

    public bool IsVersion3 => Namespace.StartsWith($"{MultiSpeak}3", StringComparison.OrdinalIgnoreCase);

    /// <summary>What tells a resend from another message with the same content; null if nothing does.</summary>
    public string? Id => Header.Text("@MessageID") ?? Method.Text("transactionID");

    /// <exception cref="InvalidInputException">It is no such request, or is beyond a limit.</exception>
    public static SoapMessage Read(byte[] body)
    {
        var namespaces = new Dictionary<XElement, string>();
        var envelope = ReadTree(TextFile.Decode("", body, new Spelling()), namespaces);
        if (envelope.Name != "Envelope" || namespaces[envelope] is not (Soap11 or Soap12))
        {
            throw new InvalidInputException(
                $"The root element {Words.Quote(envelope.Name.LocalName)} is no envelope of SOAP 1.1 or 1.2."
            );
        }

        if (envelope.Element("Body")?.Elements().ToList() is not [var method])
        {
            throw new InvalidInputException("The envelope's Body must hold one element, which names the method.");
        }

        var header = envelope.Element("Header")?.Element(HeaderName) ?? new XElement(HeaderName);
        var message = new SoapMessage(namespaces[envelope], namespaces[method], header, method);
        return message.IsVersion3 || message.Namespace.StartsWith($"{MultiSpeak}4", StringComparison.OrdinalIgnoreCase)
            ? message
            : throw new InvalidInputException(
                $"The method's namespace is {Words.Quote(message.Namespace)}. "
                    + $"Use {MultiSpeak}3.0 or {MultiSpeak}4.1_Release."
            );
    }

    /// <summary>That of MultiSpeak's header or of WS-Security; null if there is none.</summary>
    /// <param name="start">The first bytes of a message. No more of a stranger's is read.</param>
    public static string? PasswordIn(byte[] start)
    {
        var text = (TextFile.WideEncodingOf(start) ?? Encoding.UTF8).GetString(start);
        try
        {
            using var xml = new LimitedXml("", new StringReader(FromFirstTag(text)));
            while (xml.Read() && xml.Node.LocalName != "Body")
            {
                var password = xml.Node switch
                {
                    { NodeType: not XmlNodeType.Element } => null,
                    { LocalName: HeaderName } => xml.Node.GetAttribute("Pwd"),
                    { LocalName: "Password" } => xml.Content().ReadToEnd(),
                    _ => null,
                };
                if (!string.IsNullOrWhiteSpace(password))
                {
                    return password.Trim();
                }
            }
        }
        catch (Exception error) when (error is XmlException or InvalidInputException)
        {
            // A sender with a token hears what is wrong with its message.
        }

        return null;
    }

    /// <summary>XML allows nothing before its declaration.</summary>
    private static string FromFirstTag(string text) => text.TrimStart('\uFEFF').TrimStart();

    /// <param name="namespaces">Gets those of the first three levels.</param>
    private static XElement ReadTree(string text, Dictionary<XElement, string> namespaces)
    {
        var top = new XElement("top");
        var open = top;
        var nodes = 0;
        try
        {
            using var xml = new LimitedXml("", new StringReader(FromFirstTag(text)));
            while (xml.Read())
            {
                nodes += 1 + xml.Node.AttributeCount;
                Limit.JsonObjects.Check(nodes, "");
                open = Add(xml.Node, open, namespaces);
            }
        }
        catch (XmlException error)
        {
            throw new InvalidInputException(
                text.Contains("<!DOCTYPE", StringComparison.Ordinal)
                    ? "The message has a DOCTYPE, which is not allowed. Leave it out."
                    : $"Malformed XML: {Words.Cut(error.Message, TextLimits.Reason)} Send a SOAP envelope."
            );
        }

        return top.Elements().First();
    }

    /// <returns>The element that is open after this node.</returns>
    private static XElement Add(XmlReader node, XElement open, Dictionary<XElement, string> namespaces)
    {
        switch (node.NodeType)
        {
            case XmlNodeType.Element:
                var element = ElementAt(node);
                open.Add(element);
                if (node.Depth <= 2)
                {
                    namespaces[element] = node.NamespaceURI;
                }

                return node.IsEmptyElement ? open : element;
            case XmlNodeType.EndElement:
                return open.Parent!;
            case XmlNodeType.Text or XmlNodeType.CDATA:
                open.Add(new XText(node.Value));
                return open;
            default:
                return open;
        }
    }

    private static XElement ElementAt(XmlReader node)
    {
        var element = new XElement(node.LocalName);
        while (node.MoveToNextAttribute())
        {
            if (node.NamespaceURI != XNamespace.Xmlns.NamespaceName)
            {
                element.SetAttributeValue(node.LocalName, node.Value);
            }
        }

        node.MoveToElement();
        return element;
    }
}
