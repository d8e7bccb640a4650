using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Recovery.Domain;

/// <summary>What a recovery remembers of its amendments.</summary>
/// <param name="OpeningFingerprint">Of the case as it was opened, by which a resend of the opening is known.</param>
/// <param name="Stamps">
/// Of the latest amendment of each setting and component, so that a late one undoes no newer.
/// </param>
/// <param name="NetworkVersion">How many amendments have changed the components.</param>
internal sealed record AmendmentLog(
    ulong OpeningFingerprint,
    ImmutableDictionary<string, Stamp> Stamps,
    int NetworkVersion
);

/// <summary>What <c>recovery.amended</c> does to the case.</summary>
internal static class CaseAmending
{
    /// <summary>
    /// The settings that have members of their own. An amendment changes only the members that it names.
    /// </summary>
    private static readonly string[] Tables =
    [
        "repair_hours",
        "skills",
        "switching",
        HiddenDamageSettings.Key,
        RoadSpeeds.Key,
    ];

    /// <summary>Why the case would be no valid one; null if it would.</summary>
    public static string? WhyInvalid(RecoveryState state, RecoveryAmended amended, Stamp stamp)
    {
        var faults = new Faults();
        try
        {
            var stamps = StampsOf(state);
            var settings = SettingsAfter(state.Settings, amended, stamp, stamps, faults);
            CaseRows.Check(
                settings,
                ComponentsAfter(state.Case.Network, amended, stamp, stamps),
                [.. state.Case.Crews, .. amended.Crews],
                faults
            );
            foreach (var component in amended.Components.Where(component => state.OrderOf(component.Id).IsTicket))
            {
                faults.Add($"component {component.Id}", "A ticket has this id. Give the component another.");
            }

            var added = amended.Components.Select(component => component.Id).ToHashSet();
            foreach (var meter in amended.Meters.Where(meter => !added.Contains(meter.Component)))
            {
                if (state.Case.Network.Find(meter.Component) is null)
                {
                    faults.Add($"meter {meter.Id}", CaseRows.NotInNetwork(meter.Component));
                }
            }

            faults.ThrowIfAny();
            return null;
        }
        catch (InvalidInputException error)
        {
            return error.Message;
        }
    }

    public static RecoveryState WithAmendment(this RecoveryState state, RecoveryAmended amended, Stamp stamp)
    {
        var stamps = StampsOf(state);
        var settings = SettingsAfter(state.Settings, amended, stamp, stamps, new Faults());
        var network = amended.Components.IsEmpty
            ? state.Case.Network
            : new Network(ComponentsAfter(state.Case.Network, amended, stamp, stamps));
        var rows = amended.Meters.Where(meter => TryStamp(stamps, $"meter {meter.Id}", stamp)).ToList();
        var meters = rows.Count == 0 ? state.Case.Meters : new(rows.UnionBy(state.Case.Meters.All, meter => meter.Id));
        var log = state.Amendments ?? new AmendmentLog(Fingerprint.Of(new RecoveryOpened(state.Case)), [], 0);
        return state with
        {
            Case = state.Case with { Settings = settings, Network = network, Meters = meters },
            Start = settings.Start ?? state.Start,
            Amendments = log with
            {
                Stamps = stamps.ToImmutable(),
                NetworkVersion = log.NetworkVersion + (amended.Components.IsEmpty ? 0 : 1),
            },
        };
    }

    private static ImmutableDictionary<string, Stamp>.Builder StampsOf(RecoveryState state) =>
        (state.Amendments?.Stamps ?? []).ToBuilder();

    private static Settings SettingsAfter(
        Settings settings,
        RecoveryAmended amended,
        Stamp stamp,
        IDictionary<string, Stamp> stamps,
        Faults faults
    )
    {
        if (amended.Settings is not { } given)
        {
            return settings;
        }

        var json = (settings with { IsOfFirstFormat = false }).ToJson(hasSwitches: true);
        json[SettingsJson.Learning] = settings.IsLearning;
        foreach (var (key, value) in JsonObject.Create(given)!)
        {
            if (Tables.Contains(key) && value is JsonObject kinds)
            {
                json[key] ??= new JsonObject();
                foreach (var (kind, entry) in kinds)
                {
                    var name = kind.Trim().ToLowerInvariant();
                    if (TryStamp(stamps, $"setting {key} {name}", stamp))
                    {
                        json[key]![name] = Overlaid(name == Kinds.Ticket ? null : json[key]![name], entry);
                    }
                }
            }
            else if (TryStamp(stamps, $"setting {key}", stamp))
            {
                json[key] = value?.DeepClone();
            }
        }

        var next = SettingsJson.Read(new JsonRow(JsonSerializer.SerializeToElement(json), "settings", faults));
        return settings.Learning is null && !next.IsLearning ? next with { Learning = null } : next;
    }

    private static JsonNode? Overlaid(JsonNode? known, JsonNode? given)
    {
        if (known is not JsonObject || given is not JsonObject members)
        {
            return given?.DeepClone();
        }

        var both = known.DeepClone();
        foreach (var (name, value) in members)
        {
            both[name] = value?.DeepClone();
        }

        return both;
    }

    private static List<Component> ComponentsAfter(
        Network network,
        RecoveryAmended amended,
        Stamp stamp,
        IDictionary<string, Stamp> stamps
    )
    {
        var rows = amended.Components.Where(component => TryStamp(stamps, $"component {component.Id}", stamp)).ToList();
        return [.. rows.UnionBy(network.Components, component => component.Id)];
    }

    /// <returns>False if a later amendment has spoken of the same thing.</returns>
    private static bool TryStamp(IDictionary<string, Stamp> stamps, string subject, Stamp stamp)
    {
        if (stamps.TryGetValue(subject, out var known) && known.CompareTo(stamp) > 0)
        {
            return false;
        }

        stamps[subject] = stamp;
        return true;
    }
}
