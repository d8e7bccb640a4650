using System.IO.Compression;
using System.Text;
using Recovery.Api;
using Recovery.Host;
using Recovery.Ingest;
using Recovery.Projections;

namespace Recovery.Tests;

/// <summary>Whatever happens to a file, reading it ends in a result or in an error for the user.</summary>
public sealed class MutationTests : IDisposable
{
    private const int Usual = 100;

    private const string Pandapower = """
        {"_object": {"bus": {"_object": "{\"columns\":[\"name\",\"vn_kv\",\"geo\"],\"index\":[0,7],\"data\":[[\"a\",110,\"{\\\"coordinates\\\":[7.71,48.41]}\"],[null,20,null]]}"},
        "line": {"columns":["from_bus","to_bus","length_km"],"index":[3],"data":[[0,7,NaN]]}, "ext_grid": {"columns":["bus"],"index":[0],"data":[[0]]},
        "switch": {"columns":["bus","element","et","closed"],"index":[0],"data":[[7,3,"l",true]]}, "load": {"columns":["bus","p_mw"],"index":[0],"data":[[7,0.2]]}}}
        """;

    private static readonly Dictionary<string, string> Texts = new()
    {
        ["two.m"] = EquipmentImportTests.TwoSources,
        ["net.json"] = Pandapower,
        ["links.csv"] = "id,from,to,status\n1,S,A,closed\n2,A,S,open",
        ["master.dss"] = """
            var @kv=12.47
            New Circuit.c basekv=@kv bus1=s
            New WireData.w rac=0.3 gmrac=0.02 runits=mi gmrunits=ft
            New LineGeometry.g nconds=2 cond=1 wire=w x=0 h=28 cond=2 wire=w x=2 h=28
            New LineCode.k nphases=2 rmatrix=[1 | 0.2 1] xmatrix=(1 0.2 1)
            New Line.a s b geometry=g length=(8 1000 /) units=mi
            New Line.b like=a bus1=b.1.2 bus2=c.1.2 linecode=k
            New Transformer.t windings=2 buses=(c d) kvs=(12.47 0.24) kvas=(50 50)
            /* a comment */
            Redirect more.dss
            BatchEdit Load.l.* kw=5
            Open Line.b 2
            SetBusXY s 1 2
            """,
        ["lines.csv"] = "name,bus0,bus1,x,r,s_nom,length\nl,a,b,0.1,0.01,10,2\n",
        ["loads-p_set.csv"] = "snapshot,d\n0,0.5\n1,0.7\n",
        ["grid.xml"] = DamageTests.Grid,
        ["gusts.csv"] = "lat,lon,gust_mph\n37,-122,60\n37.1,238,\"70,5\"\n37.2,-122,<31\n",
        ["fragility.csv"] = "kind,state,median_mph,beta\ndistribution,minor,60,0.2\ndistribution,complete,90,0.3\n",
        ["crews.csv"] = "id,skills,shift_start,shift_hours,overtime_hours\nA,line|tree,06:00,12,2\nB,,6:30 PM,8.5,\n",
        ["areas.geojson"] = """
            {"features": [{"properties": {"name": "A"},
            "geometry": {"type": "Polygon", "coordinates": [[[0, 0], [1, 0], [1, 1], [0, 0]]]}}]}
            """,
        ["log.csv"] = """
            time,type,component,customers,crew,parent
            2027-03-04T00:00:00Z,outage.reported,A,100,,
            2027-03-04T00:02:00Z,outage.reported,B,40,,A
            04/13/2027 1:00 AM UTC,repair.started,A,,K,
            2027-05-04T04:00:00+01:00,repair.completed,A,,K,
            """,
        ["log.jsonl"] = """
            {"time": "2027-03-04T00:00:00Z", "type": "outage.reported", "component": "A", "customers": 5}
            {"time": "2027-03-04T00:10:00Z", "type": "crew.available", "crew": "K", "lat": 1, "lon": 2}
            {"time": "2027-03-04T01:00:00Z", "type": "repair.completed", "component": "A", "crew": "K"}
            """,
        ["outages.csv"] = """
            Outage ID,Start Date,Start Time,End,Duration (hours),Customers Affected,Lat,Lon
            1,3/14/2027,6:30 p.m.,3/14/2027 20:00,1.5,"1,200",37,-122
            2,3/15/2027,930,,1 h 30 min,7,37,-122
            """,
        ["snapshots.csv"] = "time,county,customers_out\n2027-03-04 01:00,A,5\n2027-03-04 01:15,A,3\n1804141800,B,2\n",
        ["maps/2027-03-04T01-15.json"] = """
            {"updated": 1804141800, "regions": {"r1": [{"name": "North", "eta": NaN}]}, "outages": [
            {"attributes": {"id": 1, "customers": 5}, "geometry": {"coordinates": [[7, 48], [7.1, 48]]}},
            {"id": "a", "customers": 25}]}
            """,
    };

    private readonly Folder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("feeder.dss")]
    [InlineData("village.geojson")]
    [InlineData("farm.xml")]
    [InlineData("town.inp")]
    [InlineData("two.m")]
    [InlineData("net.json")]
    [InlineData("master.dss")]
    [InlineData("links.csv", "n.csv")]
    [InlineData("lines.csv", "buses.csv", "loads.csv")]
    [InlineData("loads-p_set.csv", "buses.csv", "lines.csv", "loads.csv")]
    public void A_damaged_network_gives_only_clean_errors(params string[] names)
    {
        folder
            .With("n.csv", "name,type,x,y,kw\nS,gate,1,2,\nA,load,3,4,5")
            .With("more.dss", "New Load.l bus1=d kva=3 pf=0.9")
            .With("buses.csv", "name,v_nom,control\na,20,Slack\nb,20,PQ")
            .With("lines.csv", Texts["lines.csv"])
            .With("loads.csv", "name,bus,p_set\nd,b,1");

        TryFile(names[0], SampleOf(names[0], "imports"), () => Import(names));
    }

    [Theory]
    [InlineData("latin1-rd-new.zip", "p.shp")]
    [InlineData("latin1-rd-new.zip", "l.shp")]
    [InlineData("latin1-rd-new.zip", "p.dbf")]
    [InlineData("latin1-rd-new.zip", "p.prj")]
    [InlineData("cyrillic-state-plane.zip", "l.prj")]
    [InlineData("utm-geopackage.zip", "village.gpkg")]
    public void A_damaged_layer_gives_only_clean_errors(string archive, string name)
    {
        ZipFile.ExtractToDirectory(GisLayerTests.Archive(archive), folder.Path);

        TryFile(name, File.ReadAllBytes(folder[name]), () => Import(""), usual: 40);
    }

    [Theory]
    [InlineData("components.csv")]
    [InlineData("damage.csv")]
    [InlineData("crews.csv")]
    [InlineData("case.json")]
    public void A_damaged_case_gives_only_clean_errors(string name)
    {
        File.WriteAllBytes(folder["components.csv"], SampleOf("components.csv", "feeder"));

        TryFile(name, SampleOf(name, "feeder"), () => CaseFiles.ReadFolder(folder.Path));
    }

    [Theory]
    [InlineData("log.csv")]
    [InlineData("log.jsonl")]
    [InlineData("outages.csv")]
    [InlineData("snapshots.csv")]
    [InlineData("maps/2027-03-04T01-15.json")]
    public void A_damaged_log_gives_only_clean_errors(string name)
    {
        folder.With("maps/2027-03-04T01-00.json", """{"outages": [{"id": "a", "customers": 9}]}""");

        TryFile(name, SampleOf(name), () => Audit(name.Split('/')[0]), usual: 50);
    }

    [Theory]
    [InlineData("grid.xml")]
    [InlineData("gusts.csv")]
    [InlineData("fragility.csv")]
    [InlineData("areas.geojson")]
    public void Another_damaged_file_gives_only_clean_errors(string name)
    {
        var path = folder[name];
        var network = Story.CaseOf().Network;
        var inTown = network.Components[0] with { Place = Place.OnGlobe(37, -122) };
        var gale = new WindForecast(["60mph"], network, new Spelling(), _ => { });
        Action read = name switch
        {
            "grid.xml" => () => ShakeMap.Read(path).PgaGAt(Place.OnGlobe(50.5, 10.5)),
            "gusts.csv" => () => GustTable.Read(path, new Spelling(), _ => { }).At(inTown),
            "fragility.csv" => () => new WindDamage(gale, network, new Spelling(), _ => { }).ByCurves(path),
            _ => () => CustomerAreas.Read(path).Of(Place.OnGlobe(0.2, 0.5)),
        };

        TryFile(name, SampleOf(name), read);
    }

    [Fact]
    public void A_damaged_workbook_gives_only_clean_errors()
    {
        const string Rows = """
            <row r="1"><c r="A1" t="str"><v>id</v></c><c r="B1" t="inlineStr"><is><t>source</t></is></c></row>
            <row r="2"><c r="A2"><v>7</v></c><c r="B2" t="b"><v>1</v></c><c r="C2" t="e"><v>#N/A</v></c></row>
            """;
        static void Read(byte[] bytes) => CaseFiles.Read("", [("components.xlsx", () => bytes)]);

        Mutants.Try(Packed.Workbook(Rows), Read, Usual);
        Mutants.Try(Rows, rows => Read(Packed.Workbook(rows)), Usual);
    }

    [Fact]
    public void A_damaged_archive_gives_only_clean_errors()
    {
        TryFile("net.zip", Packed.Zip(("a.dss", "New Circuit.c\nNew Load.l 1 sourcebus")), () => Import("net.zip"));
        TryFile("log.zip", Packed.Zip(("log.csv", Texts["log.csv"])), () => Audit("log.zip"));
        TryFile("log.csv.gz", Packed.Gzip(Texts["log.csv"]), () => Audit("log.csv.gz"));
    }

    [Fact]
    public void Damaged_roads_give_only_clean_errors()
    {
        static void Read(byte[] bytes) => RoadFile.Read("roads", new MemoryStream(bytes));

        Mutants.Try(Encoding.UTF8.GetBytes(Streets.Valley), Read, Usual);
        Mutants.Try(Packed.Gzip(Streets.Valley), Read, Usual);
        Mutants.Try(Packed.Pbf(RoadFileTests.Block), Read, Usual);
        Mutants.Try(RoadFileTests.Block, block => Read(Packed.Pbf(block)), Usual);
        Mutants.Try(Streets.MapOf(Streets.Valley).Encoded, bytes => RoadMap.Of(bytes), Usual);
    }

    [Theory]
    [InlineData("time,type,component,customers\n14/03/2027 6:30 PM UTC+1,outage.reported,T,\"1,200\"\n4 Mar 2027,x,T,")]
    [InlineData("""[{"type": "crew.available", "crew": "C", "shift_start": "06:00", "shift_hours": 12, "lat": 1}]""")]
    [InlineData("""{"type": "job.amended", "component": "T", "after": ["A", 2], "urgent": true, "priority": 2}""")]
    [InlineData("""{"type": "road.closed", "lat": 1, "lon": 2, "radius_m": 30, "until": "2027-03-04T06:00Z"}""")]
    [InlineData(
        """
        {"specversion": "1.0", "id": "1", "source": "s", "type": "repair.completed", "time": "2027-03-04T06:00:00Z",
        "data_base64": "eyJjb21wb25lbnQiOiJUIn0="}
        """
    )]
    [InlineData(
        """
        {"type": "recovery.opened", "settings": {"start": "2027-03-04T00:00Z", "time_zone": "Europe/Paris",
        "repair_hours": {"ticket": 4}, "road_kmh": 50, "travel_kmh": 40}, "crews": [{"id": "C", "skills": ["a"]}],
        "components": [{"id": "S", "source": true, "kv": 10}, {"id": "A", "connects_to": "S", "customers": 5}],
        "damage": [{"component": "A", "state": "minor", "repair_hours": 2}]}
        """
    )]
    public void A_damaged_message_gives_only_refusals(string message) =>
        Mutants.Try(Encoding.UTF8.GetBytes(message), body => Payload.Read(body, _ => null, new("r", "1")), Usual);

    private static byte[] SampleOf(string name, string samples = "") =>
        Texts.TryGetValue(name, out var text)
            ? Encoding.UTF8.GetBytes(text)
            : File.ReadAllBytes(Path.Combine(Needs.Root, "samples", samples, name));

    private void TryFile(string name, byte[] sample, Action read, int usual = Usual) =>
        Mutants.Try(
            sample,
            bytes =>
            {
                File.WriteAllBytes(folder[name], bytes);
                read();
            },
            usual
        );

    private void Import(params string[] names)
    {
        var imported = Imported.From([.. names.Select(name => folder[name])], new ImportOptions());
        CaseWriter.WriteComponents(Stream.Null, imported.Network);
    }

    private void Audit(string name)
    {
        var log = Log.ReadFile(folder[name], new LogOptions());
        var (simple, others) = log.WithoutSimpleTickets();
        new Audit(others, log.Flaws, null, simple).Indices(customerBase: 1000);
    }
}
