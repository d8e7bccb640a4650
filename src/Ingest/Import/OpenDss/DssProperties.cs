namespace Recovery.Ingest;

/// <summary>Each class's properties in OpenDSS's order, on which unnamed values and abbreviations depend.</summary>
internal static class DssProperties
{
    private const string Windings = "phases windings wdg bus conn kv kva tap %r ";
    private const string Control = "monitoredobj monitoredterm switchedobj switchedterm ";
    private const string Wire = "rdc rac runits gmrac gmrunits radius radunits normamps emergamps diam";
    private const string Cable = "epsr inslayer diains diacable ";

    public static Dictionary<string, string[]> OfClass { get; } =
        new Dictionary<string, string>
        {
            ["Line"] =
                "bus1 bus2 linecode length phases r1 x1 r0 x0 c1 c0 rmatrix xmatrix "
                + "cmatrix switch rg xg rho geometry units "
                + "spacing wires earthmodel cncables tscables b1 b0 seasons ratings linetype normamps emergamps",
            ["Transformer"] =
                Windings
                + "rneut xneut buses conns kvs kvas taps xhl xht xlt xscarray thermal n m flrise hsrise %loadloss "
                + "%noloadloss normhkva emerghkva sub maxtap mintap numtaps subname %imag ppm_antifloat %rs bank "
                + "xfmrcode xrconst x12 x13 x23",
            ["AutoTrans"] =
                Windings
                + "rdcohms core buses conns kvs kvas taps xhx xht xxt xscarray thermal n m flrise hsrise %loadloss "
                + "%noloadloss normhkva emerghkva sub maxtap mintap numtaps subname %imag ppm_antifloat %rs",
            ["Load"] =
                "phases bus1 kv kw pf model yearly daily duty growth conn kvar rneut "
                + "xneut status class vminpu vmaxpu vminnorm "
                + "vminemerg xfkva allocationfactor kva %mean %stddev cvrwatts "
                + "cvrvars kwh kwhdays cfactor cvrcurve numcust",
            ["LoadShape"] = "npts interval mult hour mean stddev csvfile sngfile dblfile action qmult useactual",
            ["Reactor"] =
                "bus1 bus2 phases kvar kv conn rmatrix xmatrix parallel r x rp z1 z2 z0 z rcurve lcurve lmh normamps",
            ["Capacitor"] = "bus1 bus2 phases kvar kv conn cmatrix cuf r xl harm numsteps states normamps",
            ["CapControl"] = "element terminal capacitor type",
            ["Generator"] = "phases bus1 kv kw",
            ["Storage"] = "phases bus1",
            ["IndMach012"] = "phases bus1",
            ["VSConverter"] = "phases bus1",
            ["Isource"] = "bus1",
            ["Fault"] = "bus1",
            ["GICLine"] = "bus1",
            ["GICTransformer"] = "bush",
            ["Equivalent"] = "terminals",
            ["UPFC"] = "bus1 bus2 refkv pf frequency phases",
            ["Vsource"] =
                "bus1 basekv pu angle frequency phases mvasc3 mvasc1 x1r1 x0r0 "
                + "isc3 isc1 r1 x1 r0 x0 scantype sequence bus2 z1 z0 z2 puz1 puz0 puz2 basemva "
                + "yearly daily duty model",
            ["LineCode"] =
                "nphases r1 x1 r0 x0 c1 c0 units rmatrix xmatrix cmatrix basefreq normamps emergamps faultrate "
                + "pctperm repair kron rg xg rho neutral b1",
            ["LineGeometry"] =
                "nconds nphases cond wire x h units normamps emergamps reduce spacing wires "
                + "cncable tscable cncables tscables",
            ["LineSpacing"] = "nconds nphases x h units",
            ["WireData"] = Wire,
            ["CNData"] = "k diastrand gmrstrand rstrand " + Cable + Wire,
            ["TSData"] = "diashield tapelayer tapelap " + Cable + Wire,
            ["RegControl"] =
                "transformer winding vreg band ptratio ctprim r x bus delay reversible revvreg revband revr revx "
                + "tapdelay debugtrace maxtapchange inversetime tapwinding vlimit ptphase revthreshold revdelay "
                + "revneutral eventlog remoteptratio tapnum reset ldc_z",
            ["XfmrCode"] =
                "phases windings wdg conn kv kva tap %r rneut xneut conns kvs kvas taps xhl xht xlt xscarray "
                + "thermal n m flrise hsrise %loadloss %noloadloss normhkva emerghkva maxtap mintap numtaps %imag "
                + "ppm_antifloat %rs x12 x13 x23",
            ["SwtControl"] = "switchedobj switchedterm action lock delay normal state",
            ["Fuse"] = Control + "fusecurve ratedcurrent delay action normal state",
            ["Recloser"] =
                Control
                + "numfast phasefast phasedelayed groundfast grounddelayed phasetrip groundtrip phaseinst groundinst "
                + "reset shots recloseintervals delay action tdphfast tdgrfast tdphdelayed tdgrdelayed normal state",
            ["Relay"] =
                Control
                + "type phasecurve groundcurve phasetrip groundtrip tdphase tdground phaseinst groundinst reset shots "
                + "recloseintervals delay overvoltcurve undervoltcurve kvbase 47%pickup 46baseamps 46%pickup 46isqt "
                + "variable overtrip undertrip breakertime action z1mag z1ang z0mag z0ang mphase mground eventlog "
                + "debugtrace distreverse normal state",
        }.ToDictionary(
            entry => entry.Key,
            entry => $"{entry.Value} enabled like".Split(' '),
            StringComparer.OrdinalIgnoreCase
        );
}
