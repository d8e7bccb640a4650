using Recovery.Domain;

namespace Recovery.Ingest;

/// <summary>Reads the topology of an EPANET model. No hydraulics are kept.</summary>
internal sealed class EpanetNetwork(EpanetFile file, NetworkBuilder builder, ImportOptions options)
{
    /// <summary>A round figure for a household, in cubic metres a day.</summary>
    private const double DemandOfCustomer = 1;

    private static readonly string[] SectionsRead =
    [
        .. "TITLE JUNCTIONS RESERVOIRS TANKS PIPES PUMPS VALVES DEMANDS PATTERNS STATUS".Split(' '),
        .. "CONTROLS RULES OPTIONS COORDINATES VERTICES BACKDROP".Split(' '),
    ];

    private readonly EpanetDemands demands = new(RefusingSwmm(file, builder));
    private readonly Dictionary<string, ImportedComponent> nodes = [];
    private readonly Dictionary<string, ImportedComponent> links = [];
    private readonly List<string> oneWay = [];

    public void Read()
    {
        ReadNodes();
        ReadLinks();
        ReadStatuses();
        ReadCoordinates();
        ChooseSources();
        TellOfOmissions();
    }

    private static EpanetFile RefusingSwmm(EpanetFile file, NetworkBuilder builder) =>
        file["CONDUITS"].Count + file["SUBCATCHMENTS"].Count == 0
            ? file
            : throw new InvalidInputException(
                builder.Where,
                "This is a drainage model of SWMM, not of EPANET. Export its nodes and links as tables."
            );

    private void ReadNodes()
    {
        foreach (var line in file["JUNCTIONS"])
        {
            var demand = demands.Of(line);
            var kind = demand switch
            {
                < 0 => LifelineKinds.Well,
                > 0 => Kinds.Load,
                _ => Kinds.Bus,
            };
            var junction = Add(nodes, line, "Junction", kind);
            junction.IsSource = demand < 0;
            junction.Customers = demand > 0 ? Math.Max(1, Math.Round(demand / DemandOfCustomer)) : null;
        }

        file["RESERVOIRS"].ForEach(line => Add(nodes, line, "Reservoir", LifelineKinds.Reservoir).IsSource = true);
        file["TANKS"].ForEach(line => Add(nodes, line, "Tank", LifelineKinds.Tank));
        foreach (var line in file["DEMANDS"])
        {
            Find(nodes, line, 0);
        }

        builder.Assumed.Add(
            $"A junction has one customer for each {Words.Number(DemandOfCustomer)} m³ a day of its mean demand, "
                + $"and at least one. If you know the counts, correct {builder.Wording.ComponentsFile}."
        );
    }

    private void ReadLinks()
    {
        var vertices = file["VERTICES"].ToLookup(line => line[0]);
        foreach (var line in file["PIPES"])
        {
            var pipe = AddLink(line, "Pipe", LifelineKinds.Pipe);
            pipe.LengthKm = line.Number(3, "length") * demands.KmInLength;

            // The minor loss before the status may be left out.
            pipe.IsOpen = line.Says(6, "CLOSED") || line.Says(7, "CLOSED");
            if (line.Says(6, "CV") || line.Says(7, "CV"))
            {
                oneWay.Add(pipe.Id);
            }

            // Only a straight pipe shows the scale of the map.
            if (pipe.Links is [var from, var to] && !vertices.Contains(line[0]))
            {
                builder.AddSpan(pipe, from, to, pipe.LengthKm.Value);
            }
        }

        file["PUMPS"].ForEach(line => oneWay.Add(AddLink(line, "Pump", LifelineKinds.Pump).Id));
        foreach (var line in file["VALVES"])
        {
            var valve = AddLink(line, "Valve", LifelineKinds.Valve);
            if (line.Says(4, "PRV") || line.Says(4, "PSV"))
            {
                oneWay.Add(valve.Id);
            }
        }

        foreach (var bends in vertices)
        {
            links.GetValueOrDefault(bends.Key)?.Point = PointIn(bends.ElementAt(bends.Count() / 2));
        }
    }

    /// <summary>A closed pipe passes nothing, as an open switch does.</summary>
    private void ReadStatuses()
    {
        foreach (var line in file["STATUS"])
        {
            if (line.Tokens.Length > 2)
            {
                builder.Warnings.Add($"{line.Where}: a status for a range of links is not read. Give each a line.");
                continue;
            }

            Find(links, line, 0)?.IsOpen = line.Says(1, "CLOSED");
        }

        var opened = file["CONTROLS"]
            .Where(line => !line.Says(2, "CLOSED") && !line.Says(line.Tokens.Length - 1, "DISABLED"))
            .Select(line => line[1])
            .Concat(RuleActions().Where(line => !line.Says(5, "CLOSED")).Select(line => line[2]))
            .ToHashSet();
        var onStandby = links
            .Where(link => link.Value.IsOpen && (link.Value.Kind == LifelineKinds.Pump || opened.Contains(link.Key)))
            .Select(link => link.Value)
            .ToList();
        onStandby.ForEach(link => link.IsOpen = false);
        if (onStandby.Count > 0)
        {
            builder.Assumed.Add(
                "Pumps that start switched off, and closed links that a control opens, can pass water: "
                    + $"{Words.Few(onStandby.ConvertAll(link => link.Id))}."
            );
        }
    }

    /// <summary>Such as THEN PIPE 12 STATUS IS OPEN. A line with AND is an action only after THEN.</summary>
    private IEnumerable<EpanetLine> RuleActions()
    {
        var isAction = false;
        foreach (var line in file["RULES"])
        {
            isAction = line.Says(0, "THEN") || line.Says(0, "ELSE") || (isAction && line.Says(0, "AND"));
            if (isAction)
            {
                yield return line;
            }
        }
    }

    private void ReadCoordinates()
    {
        foreach (var line in file["COORDINATES"])
        {
            nodes.GetValueOrDefault(line[0])?.Point = PointIn(line);
        }

        builder.Unit = file.Setting("BACKDROP", "UNIT")?[1].ToUpperInvariant() switch
        {
            "FEET" => CoordinateUnit.Ft,
            "METERS" => CoordinateUnit.M,
            "DEGREES" => CoordinateUnit.Degrees,
            _ => null,
        };
    }

    private void ChooseSources()
    {
        var tanks = nodes.Values.Where(node => node.Kind == LifelineKinds.Tank).ToList();
        if (!nodes.Values.Any(node => node.IsSource))
        {
            tanks.ForEach(tank => tank.IsSource = true);
        }
        else if (tanks.Count > 0 && options.Sources.Count == 0)
        {
            builder.Assumed.Add(
                "Tanks run dry, so they are no sources. For the hours that one lasts, give its pump backup_hours."
            );
        }

        SourcesAndLoads.TellOfSources(builder, options);
    }

    private void TellOfOmissions()
    {
        foreach (var section in file.SectionsWithData.Except(SectionsRead))
        {
            builder.PassOver($"[{Words.Plain(section)}]");
        }

        if (oneWay.Count > 0)
        {
            builder.Warnings.Add(
                "Pressure and direction are not read, so water may take a way that it really cannot, "
                    + $"such as backwards through {Words.Few(oneWay)}."
            );
        }

        if (file["EMITTERS"].Count > 0)
        {
            builder.Warnings.Add("What [EMITTERS] draw is not read, and counts as no customers.");
        }
    }

    private static FilePoint PointIn(EpanetLine line) => new(line.Number(1, "x"), line.Number(2, "y"));

    private ImportedComponent AddLink(EpanetLine line, string type, string kind)
    {
        var link = Add(links, line, type, kind);
        link.Links.AddRange(new[] { Find(nodes, line, 1), Find(nodes, line, 2) }.OfType<ImportedComponent>());
        return link;
    }

    /// <summary>A node and a link may have the same id, so the type goes before it.</summary>
    private ImportedComponent Add(Dictionary<string, ImportedComponent> all, EpanetLine line, string type, string kind)
    {
        var element = $"{type.ToLowerInvariant()}s";
        var part = new ImportedComponent($"{type}.{line[0]}", element, kind) { Type = type, IsNode = all == nodes };
        if (!all.TryAdd(line[0], part))
        {
            builder.Faults.Add(line.Where, $"The id {Words.Quote(line[0])} is used twice. Rename one.");
        }

        return builder.Add(part);
    }

    private ImportedComponent? Find(Dictionary<string, ImportedComponent> all, EpanetLine line, int index)
    {
        if (!all.TryGetValue(line[index], out var found))
        {
            var what = all == nodes ? "node" : "link";
            builder.Faults.Add(line.Where, $"There is no {what} {Words.Quote(line[index])}. Correct the id.");
        }

        return found;
    }
}
