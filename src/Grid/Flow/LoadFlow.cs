namespace Recovery.Grid;

/// <summary>
/// A balanced backward-forward sweep on the branch flow equations (Baran and Wu 1989), which are exact for a radial
/// network. Loads draw constant power. One thread owns it, and <see cref="Solve"/> allocates nothing.
/// </summary>
/// <param name="keepsEveryElement">
/// Gives a flow for buses and loads too. Otherwise they are merged into the branch that feeds them, which is faster.
/// </param>
internal sealed class LoadFlow(Circuit circuit, bool keepsEveryElement = false)
{
    /// <summary>A feeder needs 5 to 15. One at the edge of voltage collapse needs about 100.</summary>
    private const int MaxSweeps = 200;

    /// <summary>The change in squared voltage at which the sweeps end.</summary>
    private const double Tolerance = 1e-8;

    /// <summary>The same where only limits are asked about. What is then left to change is a tenth of this.</summary>
    private const double ToleranceForLimits = 1e-5;

    /// <summary>A fifth of the nominal voltage, squared. No solution that could be operated lies below it.</summary>
    private const double Collapsed = 0.04;

    /// <summary>
    /// Voltages fall from sweep to sweep, so one that is too low stays so. Capacitors and regulators can make the first
    /// sweeps overshoot a little, so the squared voltage must be too low by this much, halved with each sweep.
    /// </summary>
    private const double Overshoot = 0.01;

    private readonly Branch[] branches = new Branch[circuit.Count + 1];
    private readonly int[] order = new int[circuit.Count];
    private readonly int[] suppliers = new int[circuit.Count];
    private readonly int[] branchOf = new int[circuit.Count];
    private readonly Phases[] phases = new Phases[circuit.Count];
    private readonly bool[] isReached = new bool[circuit.Count];
    private int reachedCount;
    private int branchCount;

    /// <summary>The elements that the last source feeds, each after its supplier.</summary>
    public ReadOnlySpan<int> Reached => order.AsSpan(0, reachedCount);

    /// <summary>Elements gathered and branches swept so far. Searches count their effort in it.</summary>
    public long Steps { get; private set; }

    /// <summary>Solves what one source feeds.</summary>
    /// <param name="isCut">The elements that pass no power.</param>
    /// <param name="limits">Ends the calculation as soon as one is seen to be broken.</param>
    public FlowStatus Solve(int source, ReadOnlySpan<bool> isCut, OperatingLimits? limits = null)
    {
        if (!Trace(source, isCut))
        {
            return FlowStatus.Meshed;
        }

        var status = Gather(source, limits);
        var overshoot = Overshoot;
        for (var sweep = 0; status is null && sweep < MaxSweeps; sweep++)
        {
            SweepBackward();
            status = SweepForward(overshoot, limits is null ? Tolerance : ToleranceForLimits);
            overshoot /= 2;
            Steps += branchCount;
        }

        return status == FlowStatus.Solved && BreaksLimit()
            ? FlowStatus.LimitBroken
            : status ?? FlowStatus.NotConverged;
    }

    public double VoltageAt(int element) => Math.Sqrt(branches[branchOf[element]].VoltageSquared);

    /// <summary>At the end where it is greater.</summary>
    public double MvaThrough(int element) => Math.Sqrt(MvaSquared(branches[branchOf[element]]));

    public double LossMwIn(int element) => branches[branchOf[element]].SentMw - branches[branchOf[element]].Mw;

    /// <summary>Those that every element on its way from the source has.</summary>
    public Phases PhasesAt(int element) => phases[element];

    /// <returns>Is it a tree with one source?</returns>
    private bool Trace(int source, ReadOnlySpan<bool> isCut)
    {
        foreach (var element in Reached)
        {
            isReached[element] = false;
        }

        var isRadial = true;
        order[0] = source;
        suppliers[source] = Circuit.None;
        isReached[source] = true;
        reachedCount = 1;
        for (var place = 0; place < reachedCount; place++)
        {
            var element = order[place];
            foreach (var next in circuit.Neighbours[element])
            {
                if (isReached[next])
                {
                    isRadial &= next == suppliers[element];
                }
                else if (!isCut[next])
                {
                    isRadial &= !circuit.Elements[next].IsSource;
                    isReached[next] = true;
                    suppliers[next] = element;
                    order[reachedCount++] = next;
                }
            }
        }

        Steps += reachedCount;
        return isRadial;
    }

    /// <summary>
    /// Lays the tree out as branches. Branch 0 is the ideal source behind the source's own impedance.
    /// </summary>
    /// <returns>Null if there is something to sweep.</returns>
    private FlowStatus? Gather(int source, OperatingLimits? limits)
    {
        var voltage = circuit.Elements[source].HeldVoltage ?? 1;
        branches[0] = new Branch { VoltageSquared = voltage * voltage };
        branchCount = 1;
        var hasLoad = false;
        var hasLines = false;
        foreach (var index in Reached)
        {
            var element = circuit.Elements[index];
            var supplier = suppliers[index];
            phases[index] = element.Phases & (index == source ? Phases.All : phases[supplier]);
            if (limits is not null && (limits.PhasesNeeded[index] & ~phases[index]) != 0)
            {
                return FlowStatus.LimitBroken;
            }

            branchOf[index] = index == source ? 0 : branchOf[supplier];
            if (keepsEveryElement || element.IsBranch)
            {
                AddBranch(index, element, limits);
                hasLines |= element.Resistance != 0 || element.Reactance != 0 || double.IsFinite(element.RatingMva);
            }
            else
            {
                branches[branchOf[index]].ShuntMvar += element.ChargingMvar;
            }

            ref var branch = ref branches[branchOf[index]];
            branch.LoadMw += element.LoadMw;
            branch.LoadMvar += element.LoadMvar;
            branch.MinVoltage = Math.Max(branch.MinVoltage, limits?.MinVoltages[index] ?? 0);
            hasLoad |= element.LoadMw != 0 || element.LoadMvar != 0;
        }

        return hasLoad && hasLines ? null : FlowStatus.NoData;
    }

    private void AddBranch(int index, Element element, OperatingLimits? limits)
    {
        var normalSupplier = circuit.NormalSuppliers[index];
        var isReversed = normalSupplier != Circuit.None && normalSupplier != suppliers[index];
        var ratio = isReversed ? 1 / element.TapRatio : element.TapRatio;
        var held = isReversed || element.IsSource ? null : element.HeldVoltage;
        var lowest = held is null ? ratio : Math.Max(0, 1 - element.RegulatorRange);
        var highest = held is null ? ratio : 1 + element.RegulatorRange;
        branches[branchCount] = new Branch
        {
            Supplier = branchOf[index],
            Resistance = element.Resistance,
            Reactance = element.Reactance,
            HalfCharging = element.ChargingMvar / 2,
            HeldSquared = (held * held) ?? 0,
            LowestRatioSquared = lowest * lowest,
            HighestRatioSquared = highest * highest,
            MaxMva = limits?.MaxMva[index] ?? double.PositiveInfinity,
            VoltageSquared = branches[0].VoltageSquared,
            UntappedSquared = branches[0].VoltageSquared,
        };
        branchOf[index] = branchCount++;
    }

    /// <summary>Adds up loads and losses towards the source.</summary>
    private void SweepBackward()
    {
        var all = branches.AsSpan(0, branchCount);
        foreach (ref var branch in all)
        {
            branch.Mw = branch.LoadMw;
            branch.Mvar = branch.LoadMvar - (branch.ShuntMvar * branch.VoltageSquared);
        }

        for (var index = all.Length - 1; index > 0; index--)
        {
            ref var branch = ref all[index];
            ref var supplier = ref all[branch.Supplier];
            var mvar = branch.Mvar - (branch.HalfCharging * branch.UntappedSquared);
            var currentSquared = ((branch.Mw * branch.Mw) + (mvar * mvar)) / branch.UntappedSquared;
            branch.SentMw = branch.Mw + (branch.Resistance * currentSquared);
            branch.SentMvar = mvar + (branch.Reactance * currentSquared);
            supplier.Mw += branch.SentMw;
            supplier.Mvar += branch.SentMvar - (branch.HalfCharging * supplier.VoltageSquared);
        }
    }

    /// <summary>Works out the voltages away from the source.</summary>
    /// <returns>Null if another sweep is needed.</returns>
    private FlowStatus? SweepForward(double overshoot, double tolerance)
    {
        var isSettled = true;
        foreach (ref var branch in branches.AsSpan(1, branchCount - 1))
        {
            var sending = branches[branch.Supplier].VoltageSquared;
            var inPhase = (branch.Resistance * branch.SentMw) + (branch.Reactance * branch.SentMvar);
            var across = (branch.Reactance * branch.SentMw) - (branch.Resistance * branch.SentMvar);
            var untapped = sending - (2 * inPhase) + (((inPhase * inPhase) + (across * across)) / sending);
            if (!(inPhase < sending && untapped > Collapsed))
            {
                return FlowStatus.NotConverged;
            }

            isSettled &= Math.Abs(untapped - branch.UntappedSquared) < tolerance;
            branch.UntappedSquared = untapped;
            branch.VoltageSquared = double.MinNative(
                double.MaxNative(branch.HeldSquared, untapped * branch.LowestRatioSquared),
                untapped * branch.HighestRatioSquared
            );
            if (branch.VoltageSquared + overshoot < branch.MinVoltage * branch.MinVoltage)
            {
                return FlowStatus.LimitBroken;
            }
        }

        return isSettled ? FlowStatus.Solved : null;
    }

    private bool BreaksLimit()
    {
        foreach (ref readonly var branch in branches.AsSpan(1, branchCount - 1))
        {
            if (
                branch.VoltageSquared < branch.MinVoltage * branch.MinVoltage
                || MvaSquared(branch) > branch.MaxMva * branch.MaxMva
            )
            {
                return true;
            }
        }

        return false;
    }

    private double MvaSquared(in Branch branch)
    {
        var sentMvar = branch.SentMvar - (branch.HalfCharging * branches[branch.Supplier].VoltageSquared);
        return Math.Max(
            (branch.SentMw * branch.SentMw) + (sentMvar * sentMvar),
            (branch.Mw * branch.Mw) + (branch.Mvar * branch.Mvar)
        );
    }

    /// <summary>An impedance, then a tap changer, then all the load that is joined to it with no impedance.</summary>
    private struct Branch
    {
        public int Supplier;
        public double Resistance;
        public double Reactance;
        public double HalfCharging;
        public double LoadMw;
        public double LoadMvar;
        public double ShuntMvar;

        // The tap comes as near to the held voltage as its ratios allow. A fixed one has just one ratio.
        public double HeldSquared;
        public double LowestRatioSquared;
        public double HighestRatioSquared;

        public double MinVoltage;
        public double MaxMva;

        // What leaves the far end, and what enters the impedance.
        public double Mw;
        public double Mvar;
        public double SentMw;
        public double SentMvar;

        // Before the tap, and after it.
        public double UntappedSquared;
        public double VoltageSquared;
    }
}
