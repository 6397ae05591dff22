using System.Runtime.CompilerServices;
using Suft3D.Decomposition;
using Suft3D.Forcing;
using Suft3D.Numerics;

namespace Suft3D.Transport;

/// <summary>A solute's mass (kg) and concentration (kg/m³) in every compartment at one instant.</summary>
internal sealed record SoluteField(double[] Mass, double[] Concentration)
{
    public SoluteField(int compartments)
        : this(new double[compartments], new double[compartments]) { }
}

/// <summary>One solute's state, and its trial state for the step under way.</summary>
internal sealed class Plume : ICarriedSolute
{
    private readonly TransportGraph graph;
    private readonly DecayRates? rates;

    /// <summary>The time that has been sampled for numerical dispersion (s), and the same weighted by its share.</summary>
    private readonly double[] sampled = new double[2];
    private double lowest,
        highest,
        lowerBound,
        upperBound,
        lastStep;
    private double mostMobileMass;

    public Plume(Solute solute, TransportGraph graph, double[] initial, Sorbent[] sorbents, DecayRates? rates, IReadOnlyList<Plume> earlier, bool isEverywhere)
    {
        Solute = solute;
        this.graph = graph;
        this.rates = rates;
        Capacity = new(graph.CompartmentCount, sorbents);
        Exchange = ExchangeWith(Array.FindAll(sorbents, sorbent => sorbent.Rate > 0));
        int count = graph.CompartmentCount;
        (Now, Stage, Next) = (new SoluteField(new double[count], initial), new SoluteField(count), new SoluteField(count));
        (Decayed, LastRate) = (new double[solute.Decays || graph.Decay.Length > 0 ? count : 0], new double[count]);
        Parents =
        [
            .. solute
                .Parents.Select(parent => (earlier.Single(plume => plume.Solute.Name == parent.Name), parent.Yield))
                .Where(parent => parent.Item1.Solute.Decays),
        ];
        for (int compartment = 0; compartment < count && solute.Initial is not null; compartment++)
        {
            Now.Mass[compartment] = Capacity.Mass(compartment, graph.WaterBefore[compartment], initial[compartment]);
        }

        graph.CompartmentHalo.ClearOthers(Now.Mass);
        (lowest, highest) = graph.CompartmentHalo.Range(initial);
        (lowerBound, upperBound) = (Decayed.Length > 0 ? 0 : lowest, highest);
        Extent = new PlumeExtent(graph.Edges.Pattern, graph.Halo, isEverywhere || highest > 0 || lowest < 0 || Parents.Length > 0);
        Sharpening = new double[graph.NodeCount];
        NextSharpening = new double[graph.NodeCount];
        Agility = [.. Enumerable.Repeat(EdgeMixing.FullAgility, graph.NodeCount)];
        NextAgility = [.. Agility];
        Sources = new SoluteSources(solute, graph);
        Budget = new SoluteBudget(graph.Ports.Count, Now.Mass, graph.Ranks);
    }

    public Solute Solute { get; }

    public Capacity Capacity { get; }

    /// <summary>The graph's exchange, with that of its own kinetic sites (m³/s).</summary>
    public double[] Exchange { get; }

    public PlumeExtent Extent { get; }

    public NodeSet Reach => Extent.Reach;

    public SoluteSources Sources { get; }

    public SoluteBudget Budget { get; }

    public (Plume Plume, double Yield)[] Parents { get; }

    public SoluteField Now { get; private set; }

    /// <summary>The trial step's inner stage.</summary>
    public SoluteField Stage { get; }

    /// <summary>The trial step's end.</summary>
    public SoluteField Next { get; private set; }

    /// <summary>The flux limiter's state. By node: the share of upstream diffusion that is taken back from the edges that it feeds.</summary>
    public double[] Sharpening { get; private set; }

    /// <summary>That of the trial step.</summary>
    public double[] NextSharpening { get; private set; }

    /// <summary>By node: the factor on the speed at which its sharpening may grow, with the sign of that sharpening's last move.</summary>
    public double[] Agility { get; private set; }

    /// <summary>That of the trial step.</summary>
    public double[] NextAgility { get; private set; }

    /// <summary>The mass that decays in each compartment during the trial step. Empty if the solute is stable.</summary>
    public double[] Decayed { get; }

    /// <summary>How fast each compartment gained mass in the last step, apart from what a change in its water explains (kg/s).</summary>
    public double[] LastRate { get; }

    /// <summary>s.</summary>
    public double LastStep => lastStep;

    /// <summary>The extremes over all compartments and steps so far.</summary>
    public (double Lowest, double Highest) Extremes => (lowest, highest);

    /// <summary>The range of all initial and entering concentrations so far, which transport alone cannot leave.</summary>
    public (double Lower, double Upper) Bounds => (lowerBound, upperBound);

    /// <summary>The most that its mobile water has held above the background (kg).</summary>
    public double MostMobileMass => mostMobileMass;

    public double NumericalShare => sampled[0] > 0 ? sampled[1] / sampled[0] : 0;

    public void SampleNumericalShare(double share, double duration) =>
        (sampled[0], sampled[1]) = (sampled[0] + duration, sampled[1] + (share * duration));

    public void NoteMobileMass(double mass) => mostMobileMass = Math.Max(mostMobileMass, mass);

    public void Sync(SavedState saved)
    {
        string name = $"solute.{Solute.Name}";
        if (saved.Knows($"{name}.numerical_share"))
        {
            saved.Sync($"{name}.numerical_share", sampled);
        }

        if (saved.Knows($"{name}.sharpening"))
        {
            graph.Halo.Layout.Sync(saved, $"{name}.sharpening", Sharpening);
            graph.Halo.Layout.Sync(saved, $"{name}.agility", Agility);
            saved.Sync($"{name}.most_mobile_mass", ref mostMobileMass);
        }

        Layout compartments = graph.CompartmentHalo.Layout;
        compartments.Sync(saved, $"{name}.mass", Now.Mass);
        graph.CompartmentHalo.Sync(saved, $"{name}.concentration", Now.Concentration);
        saved.Sync($"{name}.lowest", ref lowest);
        saved.Sync($"{name}.highest", ref highest);
        saved.Sync($"{name}.lower_bound", ref lowerBound);
        lowerBound = Decayed.Length > 0 ? Math.Min(lowerBound, 0) : lowerBound;
        saved.Sync($"{name}.upper_bound", ref upperBound);
        compartments.Sync(saved, $"{name}.last_rate", LastRate);
        saved.Sync($"{name}.last_step", ref lastStep);
        Extent.Sync(saved, name);
        Budget.Sync(saved, name);
    }

    /// <summary>The rate of all a compartment's mass (1/s).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DecayIn(int compartment) => rates is not null ? rates.Sorbed[compartment] : Solute.Decay + (graph.Decay.Length > 0 ? graph.Decay[compartment] : 0);

    /// <summary>What its dissolved mass decays by beyond that, for each unit of concentration (m³/s). It may be negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double FurtherDecayIn(int compartment, double elapsed) =>
        rates is null ? 0 : (rates.Dissolved[compartment] - rates.Sorbed[compartment]) * graph.Water(compartment, elapsed);

    /// <summary>The mass that decays in a compartment (kg/s).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DecayOf(SoluteField field, int compartment, double elapsed) =>
        (DecayIn(compartment) * field.Mass[compartment]) + (FurtherDecayIn(compartment, elapsed) * field.Concentration[compartment]);

    public void Admit(double concentration) => (lowerBound, upperBound) = (Math.Min(lowerBound, concentration), Math.Max(upperBound, concentration));

    /// <summary>Call when each rank has widened the extremes or the bounds for its own nodes.</summary>
    public void ShareRange()
    {
        (lowest, highest) = graph.Ranks.Range(lowest, highest);
        (lowerBound, upperBound) = graph.Ranks.Range(lowerBound, upperBound);
    }

    public double Crossing(int port, Period period)
    {
        (int[] nodes, double[] inflow) = (graph.Ports[port].Nodes, graph.Ports[port].Inflow);
        double entering = Sources.InflowAt(port).AtEnd(period),
            mass = 0,
            water = 0;
        for (int k = 0; k < nodes.Length; k++)
        {
            (mass, water) = (mass + (Math.Abs(inflow[k]) * (inflow[k] > 0 ? entering : Now.Concentration[nodes[k]])), water + Math.Abs(inflow[k]));
        }

        return graph.Ranks.Sum(mass) / graph.Ranks.Sum(water);
    }

    /// <summary>Brings the concentrations and their bounds in line with masses that a reaction has changed.</summary>
    public void FollowMass(double elapsed)
    {
        foreach (Batch owned in graph.CompartmentHalo.Owned)
        {
            for (int at = owned.From; at < owned.To; at++)
            {
                Now.Concentration[at] = Capacity.Concentration(at, graph.Water(at, elapsed), Now.Mass[at], Now.Concentration[at]);
                lowest = Math.Min(lowest, Now.Concentration[at]);
                highest = Math.Max(highest, Now.Concentration[at]);
            }
        }

        (lowest, highest) = graph.Ranks.Range(lowest, highest);

        Admit(lowest);
        Admit(highest);
    }

    /// <summary>Puts a mass into a node's mobile water at once.</summary>
    public void Add(int node, double mass, double time)
    {
        Now.Concentration[node] = Capacity.Concentration(
            node,
            graph.Water(node, time - graph.Period.Start),
            Now.Mass[node] += mass,
            Now.Concentration[node]
        );
        highest = Math.Max(highest, Now.Concentration[node]);
        Admit(Now.Concentration[node]);
        Extent.Include(node);
        Budget.Booked[SoluteBudget.Released] += mass;
    }

    /// <summary>Makes the trial step the present state. Without <paramref name="wasBounded"/>, the upper bound follows the solute up.</summary>
    public void Commit(double length, bool wasBounded)
    {
        (Now, Next) = (Next, Now);
        (Sharpening, NextSharpening) = (NextSharpening, Sharpening);
        (Agility, NextAgility) = (NextAgility, Agility);
        lastStep = length;
        ((double[] mass, double[] concentration), (double[] oldMass, double[] oldConcentration)) = (Now, Next);
        (double low, double high, double perStep) = (lowest, highest, 1 / length);
        foreach (int node in Extent.Reach.Members)
        {
            foreach (int at in graph.CompartmentsOf(node))
            {
                (low, high) = (double.MinNative(low, concentration[at]), double.MaxNative(high, concentration[at]));
                LastRate[at] = (perStep * (mass[at] - oldMass[at])) - (graph.WaterGain[at] * oldConcentration[at]);
            }
        }

        (lowest, highest) = graph.Ranks.Range(low, high);
        upperBound = wasBounded ? upperBound : Math.Max(upperBound, highest);
        Budget.Commit();
    }

    /// <summary>dS/dt = ω·(Kd·C - S) is an exchange of ω·Kd·solids with a store whose concentration is S/Kd.</summary>
    private double[] ExchangeWith(Sorbent[] kinetic)
    {
        double[] exchange = kinetic.Length > 0 ? [.. graph.Exchange] : graph.Exchange;
        foreach (Sorbent sites in kinetic)
        {
            exchange[sites.Compartment] = sites.Rate * sites.Solids * sites.Isotherm.At(0).Slope;
        }

        return exchange;
    }
}
