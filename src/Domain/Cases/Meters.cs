using System.Collections.Immutable;
using System.Text.Json.Nodes;

namespace Recovery.Domain;

/// <summary>One customer, and the load that supplies them: a row of meters.csv.</summary>
internal sealed record CustomerMeter(string Id, ComponentId Component)
{
    public string? Address { get; init; }

    public string? Account { get; init; }

    public string? Phone { get; init; }

    public Place? Place { get; init; }

    public static CustomerMeter Read(Row row) =>
        new(row.Id("meter"), new ComponentId(row.Id("component")))
        {
            Address = row.Text("address", TextLimits.Label),
            Account = row.Text("account", TextLimits.Id),
            Phone = row.Text("phone", TextLimits.Id),
            Place = Place.Read(row),
        };

    public JsonObject ToJson() =>
        new JsonObject()
            .With("meter", Id)
            .With("component", Component.Value)
            .With("address", Address)
            .With("account", Account)
            .With("phone", Phone)
            .With(Place);
}

/// <summary>A case's meters, in the ordinal order of their ids.</summary>
internal sealed class Meters
{
    public const string Key = "meters";

    /// <summary>A local number. Fewer digits are more likely a house's.</summary>
    private const int MinPhoneDigits = 7;

    /// <param name="meters">With unique ids.</param>
    public Meters(IEnumerable<CustomerMeter> meters) =>
        All = [.. meters.OrderBy(meter => meter.Id, StringComparer.Ordinal)];

    public static Meters None { get; } = new([]);

    public ImmutableArray<CustomerMeter> All { get; }

    private Dictionary<string, CustomerMeter> ById => field ??= All.ToDictionary(meter => meter.Id);

    private ILookup<string?, CustomerMeter> ByAccount =>
        field ??= All.ToLookup(meter => meter.Account, StringComparer.OrdinalIgnoreCase);

    private ILookup<string, CustomerMeter> ByLocalNumber =>
        field ??= All.ToLookup(meter => LocalNumberIn(DigitsOf(meter.Phone)));

    public CustomerMeter? Find(string id) => ById.GetValueOrDefault(id);

    public IEnumerable<CustomerMeter> WithAccount(string account) => ByAccount[account];

    /// <summary>Either number may have a country's or an area's code that the other lacks.</summary>
    public IEnumerable<CustomerMeter> WithPhone(string phone)
    {
        var digits = DigitsOf(phone);
        bool IsSame(string own) =>
            own.EndsWith(digits, StringComparison.Ordinal) || digits.EndsWith(own, StringComparison.Ordinal);

        return digits.Length < MinPhoneDigits
            ? []
            : ByLocalNumber[LocalNumberIn(digits)].Where(meter => IsSame(DigitsOf(meter.Phone)));
    }

    private static string DigitsOf(string? phone) =>
        string.Concat((phone ?? "").Where(char.IsAsciiDigit)).TrimStart('0');

    private static string LocalNumberIn(string digits) => digits[Math.Max(0, digits.Length - MinPhoneDigits)..];
}
