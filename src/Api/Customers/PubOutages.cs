using System.Security.Cryptography;
using System.Text;
using System.Xml.Linq;
using Recovery.Domain;
using Recovery.Projections;

namespace Recovery.Api;

/// <summary>Outages by area as IEC 61968-3, which the Outage Data Initiative Nationwide (ODIN) collects.</summary>
internal static class PubOutages
{
    public const string MediaType = "application/xml";

    private static readonly XNamespace Names = "http://iec.ch/TC57/2014/PubOutages#";

    /// <param name="served">The customers of each area, as far as the network tells.</param>
    public static XElement Of(
        RecoveryId recovery,
        List<AreaOutage> outages,
        Dictionary<string, double> served,
        CustomerSettings settings
    )
    {
        XElement OutageOf(AreaOutage outage)
        {
            var area = settings.Areas.Named(outage.Area);
            var customers = Math.Round(served.GetValueOrDefault(outage.Area));

            // A time for some of an area's customers would be read as that of all.
            var backBy = outage is { CustomersWithoutTime: 0, AllBack: { } time } ? Words.Time(time) : null;
            return new XElement(
                Names + "Outage",
                Member("mRID", IdOf(recovery, outage.Area)),
                Member("communityDescriptor", area?.Code ?? outage.Area),
                Member("metersAffected", $"{(long)outage.CustomersOut}"),
                backBy is null ? null : new XElement(Names + "EstimatedRestorationTime", Member("ert", backBy)),
                new XElement(
                    Names + "OutageArea",
                    customers < outage.CustomersOut ? null : Member("metersServed", $"{(long)customers}"),
                    Member("outageAreaKind", area?.Kind ?? CustomerAreas.UsualKind)
                ),
                NameOf(settings.UtilityId, "UtilityID"),
                NameOf(settings.UtilityName, "UtilityName")
            );
        }

        return new XElement(Names + "PubOutages", outages.Where(outage => outage.CustomersOut > 0).Select(OutageOf));
    }

    private static XElement Member(string name, string text) => new(Names + name, XmlOutput.Text(text));

    private static XElement? NameOf(string? name, string type) =>
        name is null
            ? null
            : new(Names + "Names", Member("name", name), Member("nameType", type), Member("nameTypeAuthority", "EIA"));

    /// <summary>The same for an area throughout a recovery.</summary>
    private static string IdOf(RecoveryId recovery, string area) =>
        new Guid(SHA256.HashData(Encoding.UTF8.GetBytes($"{recovery}\n{area}")).AsSpan(0, 16)).ToString();
}
