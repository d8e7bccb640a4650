using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>The unit of a network file's coordinates.</summary>
public enum CoordinateUnit
{
    /// <summary>x is the longitude and y the latitude.</summary>
    Degrees,
    M,
    Km,
    Ft,
    Kft,
    Mi,
}

/// <summary>What the user knows of a network that its files do not say.</summary>
public sealed record ImportOptions
{
    public CoordinateUnit? Unit { get; init; }

    /// <summary>Where on the globe the middle of a planar network lies. North is taken to be up.</summary>
    public Place? Centre { get; init; }

    /// <summary>The path of a .prj file, whose well-known text describes the planar coordinates.</summary>
    public string? Projection { get; init; }

    /// <summary>Sets each load's priority to its kW a customer, so that the objective counts energy.</summary>
    public bool WeighByKw { get; init; }

    /// <summary>Headings or GeoJSON properties, by what they mean.</summary>
    public IReadOnlyDictionary<string, string> Columns { get; init; } = new Dictionary<string, string>();

    /// <summary>Ids or types at which power enters, in place of those that would be guessed.</summary>
    public IReadOnlyList<string> Sources { get; init; } = [];

    /// <summary>The GIS layers to read, by name. If there are none, all are read.</summary>
    public IReadOnlyList<string> Layers { get; init; } = [];

    /// <summary>How near a GIS layer's line must come to a point or another line to be joined to it.</summary>
    public double SnapMetres { get; init; } = 1;

    /// <summary>
    /// Takes every switch to be worked from the control room. Otherwise only those that the file shows to be.
    /// </summary>
    public bool RemoteSwitches { get; init; }

    /// <summary>In tables and layers, a type such as fuse, recloser or switch makes a device of that kind.</summary>
    public bool DevicesByType { get; init; }

    public Spelling Spelling { get; init; } = new();

    /// <summary>The network's name, in small letters. Null for the one that the format implies.</summary>
    internal string? Network { get; init; }

    internal bool OverrulesProjections => Projection is not null || Unit is not (null or CoordinateUnit.Degrees);
}
