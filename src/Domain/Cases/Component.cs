using System.Collections.Immutable;
using System.Text.Json.Nodes;

namespace Recovery.Domain;

/// <summary>The kinds of component that need no entry in a case's settings.</summary>
public static class Kinds
{
    public const string Substation = "substation";
    public const string Transmission = "transmission";
    public const string Distribution = "distribution";
    public const string Bus = "bus";
    public const string Load = "load";
    internal const string Ticket = "ticket";

    internal static ImmutableArray<string> BuiltIn { get; } = [Substation, Transmission, Distribution, Bus, Load];
}

/// <summary>A part of the network: a row of components.csv.</summary>
public sealed record Component(ComponentId Id)
{
    public string Kind { get; init; } = Kinds.Distribution;

    /// <summary>Links have no direction, and are named on one side or both.</summary>
    public ImmutableArray<ComponentId> ConnectsTo { get; init; } = [];

    public bool IsSource { get; init; }

    public double Customers { get; init; }

    /// <summary>Multiplies <see cref="Customers"/> in the objective.</summary>
    public double Priority { get; init; } = 1;

    /// <summary>An open switch, which passes no power.</summary>
    public bool IsOpen { get; init; }

    public Place? Place { get; init; }

    /// <summary>The part of the territory that its customers are in, such as a town or a district.</summary>
    internal string? Area { get; init; }

    internal Lifeline Lifeline { get; init; } = Lifeline.OfPower;

    internal Equipment Equipment { get; init; } = Equipment.None;

    /// <summary>A switch or a protective device.</summary>
    internal bool IsDevice => Equipment.Switch is not null || Equipment.IsProtective;

    /// <summary>A protective device that is no switch.</summary>
    internal bool IsFuse => Equipment is { IsProtective: true, Switch: null };

    /// <summary>Is its trip always reported, so that its silence counts?</summary>
    internal bool IsMonitored => Equipment.IsMonitored ?? Equipment.Switch == SwitchKind.Remote;

    internal static Component Read(Row row) =>
        new(new ComponentId(row.Id("id")))
        {
            Kind = row.Text("kind")?.ToLowerInvariant() ?? Kinds.Distribution,
            ConnectsTo = [.. (row.List("connects_to") ?? []).Select(ComponentId.From)],
            IsSource = row.Flag("source") ?? false,
            Customers = row.Number("customers") ?? 0,
            Priority = row.Number("priority") ?? 1,
            IsOpen = row.Flag("open") ?? false,
            Place = Place.Read(row),
            Area = row.Tolerating(Areas.Read),
            Lifeline = Lifeline.Read(row),
            Equipment = Equipment.Read(row),
        };

    internal JsonObject ToJson() => Lifeline.AddTo(Equipment.AddTo(FirstColumns()).With("area", Area));

    private JsonObject FirstColumns() =>
        new JsonObject()
            .With("id", Id.Value)
            .With("kind", Kind)
            .With("connects_to", ConnectsTo.IsEmpty ? null : ConnectsTo.Order().Select(id => id.Value))
            .WithFlag("source", IsSource)
            .With("customers", Customers == 0 ? null : Customers)
            .With("priority", Priority == 1 ? null : Priority)
            .WithFlag("open", IsOpen)
            .With(Place);
}
