using System.Xml.Linq;
using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>The customer whom an <c>outageLocation</c> or an <c>outageCustomer</c> means.</summary>
/// <param name="Meter">Null where only the load can be told.</param>
/// <param name="Load">Null for a meter that the case does not have.</param>
internal sealed record CustomerLocation(string? Meter, ComponentId? Load)
{
    /// <summary>By the meter, the service location, the account or the phone number, in that order.</summary>
    /// <param name="device">The id of the meter that has reported; null if none has.</param>
    /// <exception cref="InvalidInputException">It names nobody, or customers at several loads.</exception>
    public static CustomerLocation Of(IReadOnlyList<XElement> parts, string? device, Case opening)
    {
        List<string> All(params string[] paths) => [.. parts.SelectMany(part => part.Texts(paths))];

        if (All("meterID/@serviceType").Find(service => !IsElectric(service)) is { } other)
        {
            throw new InvalidInputException($"The meter's serviceType is {Words.Quote(other)}, and not Electric.");
        }

        var meters = opening.Meters;
        var numbers = All("meterNo", "meterID/@meterNo", "meterID", "meterID/@objectID");
        numbers.AddRange(device is null ? [] : [device]);
        var locations = All("servLoc", "serviceLocationID");
        if (numbers.Select(meters.Find).OfType<CustomerMeter>().FirstOrDefault() is { } known)
        {
            return new(known.Id, known.Component);
        }

        var meter = numbers is [var first, ..] ? CheckedId(first) : null;
        if (locations.Find(id => opening.Network.Find(new ComponentId(id)) is not null) is { } load)
        {
            return new(meter, new ComponentId(load));
        }

        var accounts = locations.Concat(All("accountNumber")).ToList();
        var phones = parts.SelectMany(PhonesIn).ToList();
        var matches = accounts.Select(meters.WithAccount).Concat(phones.Select(meters.WithPhone));
        return matches.Select(found => found.ToList()).FirstOrDefault(found => found.Count > 0) switch
        {
            [var only] => new(only.Id, only.Component),
            [var one, .. var others] when others.TrueForAll(each => each.Component == one.Component) =>
                new(meter, one.Component),
            _ when meter is not null => new(meter, null),
            { } several => throw new InvalidInputException(
                "The account or phone number has meters at several loads: "
                    + $"{Words.Few(several.ConvertAll(each => each.Id))}. Name the meter."
            ),
            null => throw new InvalidInputException(
                accounts.Concat(phones).FirstOrDefault() is { } given
                    ? $"No load, account or phone number of the case is {Words.Quote(given)}. Name the meter."
                    : "It names no customer. Give a meter, a service location, an account or a phone number."
            ),
        };
    }

    private static bool IsElectric(string service) => service.ToUpperInvariant() is "ELECTRIC" or "ALL" or "UNKNOWN";

    private static string CheckedId(string meter)
    {
        var row = new NamedValues("", [("meter", meter)], new Faults());
        var id = row.Id("meter");
        row.Faults.ThrowIfAny();
        return id;
    }

    private static IEnumerable<string> PhonesIn(XElement part) =>
        new[]
        {
            part.Texts("areaCode", "phone"),
            part.Texts("callerIDAC", "callerIDPhone"),
            part.Texts("telephoneNumber/areaCode", "telephoneNumber/cityCode", "telephoneNumber/localNumber"),
            part.Texts("callerID/areaCode", "callerID/cityCode", "callerID/localNumber"),
        }
            .Select(pieces => string.Concat(pieces))
            .Where(number => number.Length > 0);
}
