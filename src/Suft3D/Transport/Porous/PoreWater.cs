using System.Numerics.Tensors;
using Suft3D.Decomposition;
using Suft3D.Discretization;
using Suft3D.Flow;
using Suft3D.Materials;
using Suft3D.Numerics;

namespace Suft3D.Transport.Porous;

/// <summary>Turns each flow step on a mesh into a <see cref="Transport.TransportGraph"/>, dividing every node's water by its materials' partitions.</summary>
internal sealed class PoreWater
{
    /// <summary>No compartment is ever quite empty, so each has a concentration.</summary>
    private const double LeastStore = 1e-13;
    private const double LeastMobileShare = 1e-7;
    private const double LeastIsolatedShare = 1e-8;

    /// <summary>Ground that holds less than this share of a constant partition's water has shrunk it by more than rounding.</summary>
    private const double ShrunkShare = 0.999;

    /// <summary>A solute that has no kinetic sites of its own leaves their store at this rate for each volume of ground, which is at once (1/s).</summary>
    private const double InstantExchange = 1;

    private readonly FlowState state;
    private readonly FlowStep step;
    private readonly WorkTeam team;
    private readonly Action<string> notify;
    private readonly Dispersion? dispersion;
    private readonly ExchangeMixing? exchanges;
    private readonly int[] partStores;
    private readonly int[] zoneCounts;
    private readonly double[] mobileContent;

    /// <summary>By part: θm times its tortuosity. It is the same array as θm if no material has one.</summary>
    private readonly double[] diffusiveContent;

    /// <summary>By material: θm at saturation if it has a tortuosity, and otherwise 0.</summary>
    private readonly double[] tortuousContent;

    /// <summary>By material: 1 if any solute sorbs kinetically there, which takes a last store in each part.</summary>
    private readonly int[] kineticCounts;
    private readonly double[] waterAfter;
    private readonly bool[] hasShrunk;
    private readonly bool[] isReported;
    private readonly bool isSteady;
    private Func<int, double>? gainOf;
    private long revision;

    public PoreWater(
        FlowState state,
        FlowStep step,
        bool isSteady,
        IReadOnlyList<Solute> solutes,
        WorkTeam team,
        Action<string> notify,
        bool hasEdges
    )
    {
        this.state = state;
        this.step = step;
        this.team = team;
        this.notify = notify;
        this.isSteady = isSteady;
        ControlVolumes graph = state.Graph;

        // Under steady flow, solute reaches isolated water only by starting there.
        bool tracksIsolated = !isSteady || solutes.Any(solute => solute.Initial is not null);
        bool diffuses = hasEdges && solutes.Any(solute => solute.Diffusion > 0);
        Layers = new WallLayers(state, diffuses);
        var exchange = new List<double>(new double[Layers.NodeCount]);
        zoneCounts = [.. state.Materials.Select(material => material.Partition.Zones.Count)];
        tortuousContent = [.. state.Materials.Select(material => material.HasTortuosity ? material.Split(material.Retention.Saturated).Mobile : 0)];
        HashSet<int> kinetic = [.. solutes.SelectMany(solute => solute.Sorption).Where(sorption => sorption.Kinetic.Share > 0).Select(sorption => sorption.Material)];
        kineticCounts = [.. state.Materials.Select((_, material) => kinetic.Contains(material) ? 1 : 0)];
        partStores = new int[graph.Parts.Length + 1];
        for (int part = 0; part < graph.Parts.Length; part++)
        {
            WaterPartition partition = state.Materials[graph.Parts[part].Material].Partition;
            partStores[part] = exchange.Count;
            for (int store = 0; store < partition.Zones.Count + (partition.Isolates && tracksIsolated ? 1 : 0); store++)
            {
                exchange.Add(store < partition.Zones.Count ? partition.Zones[store].Exchange * graph.Parts[part].Volume : 0);
            }

            exchange.AddRange(Enumerable.Repeat(InstantExchange * graph.Parts[part].Volume, kineticCounts[graph.Parts[part].Material]));
        }

        partStores[^1] = exchange.Count;
        List<int> storeStart = [.. graph.PartStart.Select(part => partStores[part])];
        Layers.AddStores(storeStart, exchange);
        double[] exchangeRates = [.. exchange];
        Layers.Divide(exchangeRates);
        mobileContent = new double[graph.Parts.Length];
        diffusiveContent = tortuousContent.Any(content => content > 0) ? new double[graph.Parts.Length] : mobileContent;
        waterAfter = new double[exchange.Count];
        hasShrunk = new bool[state.Materials.Count];
        isReported = new bool[state.Materials.Count];
        Divide();
        dispersion = hasEdges ? new Dispersion(state, step, Layers, diffuses ? diffusiveContent : [], isSteady, team) : null;
        exchanges = dispersion is null ? null : new ExchangeMixing(state, step, Layers, dispersion.Edges);
        dispersion?.CopyFlow(step.EdgeFlow);
        dispersion?.Integrate();
        exchanges?.Set(diffusiveContent, _ => 0);
        Halo nodes = state.Ranks.Any(Layers.NodeCount > graph.NodeCount) ? graph.Mesh.Subdomain.HaloOf(Layers.NodeCount, node => HomeOf(node, isStore: false)) : graph.Halo;
        Graph = new TransportGraph(
            dispersion is null ? new(step.Pattern, [], [], [])
                : isSteady ? Dispersion.Prune(dispersion.Edges, nodes)
                : dispersion.Edges,
            [.. storeStart],
            exchangeRates,
            step.Ports,
            [.. Enumerable.Range(0, graph.Bores.Count).Select(graph.NodeOfBore)]
        )
        {
            Halo = nodes,
            CompartmentHalo = graph.Halo.IsShared ? HaloOfCompartments(storeStart) : new(exchange.Count),
            PlaceOf = node => graph[Layers.WholeOf(node)].Position,
            ThinNodes = [.. state.Exchanges.ThinNodes, .. Layers.Walls.SelectMany(wall => wall.Layers[1..].Select(layer => (layer.Node, wall.Rock)))],
        };
        dispersion = isSteady ? null : dispersion;
        exchanges = isSteady ? null : exchanges;
        revision = step.Revision;
        Graph.Period = step.Period;
        waterAfter.CopyTo(Graph.WaterBefore, 0);
        Graph.ReadPorts();
    }

    /// <summary>For particles, which do not move along edges, its edges are empty.</summary>
    public TransportGraph Graph { get; }

    public FlowState State => state;

    public WallLayers Layers { get; }

    /// <summary>θm, by part.</summary>
    public ReadOnlySpan<double> MobileContent => mobileContent;

    public void Sync(SavedState saved)
    {
        Graph.CompartmentHalo.Sync(saved, "transport.water_before", Graph.WaterBefore);
        Graph.CompartmentHalo.Sync(saved, "transport.water_gain", Graph.WaterGain);
        Graph.WaterIsConstant = !Graph.WaterGain.AsSpan().ContainsAnyExcept(0);
    }

    /// <summary>The compartments of a part's immobile zones.</summary>
    public (int First, int End) ImmobileStores(int part) =>
        (partStores[part], partStores[part] + zoneCounts[state.Graph.Parts[part].Material]);

    public (int First, int End) IsolatedStores(int part) => (ImmobileStores(part).End, KineticStores(part).First);

    public (int First, int End) KineticStores(int part) => (partStores[part + 1] - kineticCounts[state.Graph.Parts[part].Material], partStores[part + 1]);

    public (int First, int End) Stores(int part) => (partStores[part], partStores[part + 1]);

    /// <summary>The factor on a solute's diffusion in a material, at a mobile water content.</summary>
    public double Tortuosity(int material, double mobile) => tortuousContent[material] > 0 ? Material.MillingtonQuirk(mobile, tortuousContent[material]) : 1;

    /// <summary>The mean concentration in all of a part's water. Isolated water that has no store is clean.</summary>
    public double MeanConcentration(double[] concentration, int node, int part, double time)
    {
        Part own = state.Graph.Parts[part];
        double water = own.Volume * (mobileContent[part] + LeastStore);
        double mass = water * Layers.Mean(concentration, node);
        for (int store = partStores[part]; store < KineticStores(part).First; store++)
        {
            double volume = Layers.PiecesOf(store).Sum(piece => Graph.Water(piece.Compartment, time - Graph.Period.Start));
            mass += volume * Layers.Mean(concentration, store);
            water += volume;
        }

        bool hasCleanWater = state.Materials[own.Material].Partition.Isolates && IsolatedStores(part).First == IsolatedStores(part).End;
        return mass / (hasCleanWater ? Math.Max(water, own.Volume * state.Storage.WaterContent(part)) : water);
    }

    /// <summary>By compartment: the material whose solids it touches, or -1. A node's mobile water goes with the material that holds most of it.</summary>
    public int[] Materials()
    {
        ControlVolumes graph = state.Graph;
        int[] materials = [.. Enumerable.Repeat(-1, Graph.CompartmentCount)];
        for (int node = 0; node < graph.NodeCount; node++)
        {
            double most = -1;
            for (int part = graph.PartStart[node]; part < graph.PartStart[node + 1]; part++)
            {
                (int material, double volume) = graph.Parts[part];
                materials.AsSpan(partStores[part]..ImmobileStores(part).End).Fill(material);
                if (volume * mobileContent[part] > most)
                {
                    materials[node] = material;
                    most = volume * mobileContent[part];
                }
            }
        }

        return Layers.Copy(materials);
    }

    /// <summary>Takes up the step that flow has just made, which may be another trial of the last one.</summary>
    public void Follow()
    {
        bool isNext = step.Period.Start > Graph.Period.Start;
        Graph.Period = step.Period;
        if (isSteady)
        {
            return;
        }

        if (isNext)
        {
            waterAfter.CopyTo(Graph.WaterBefore, 0);
        }

        Divide();
        for (int compartment = 0; compartment < waterAfter.Length; compartment++)
        {
            Graph.WaterGain[compartment] = (waterAfter[compartment] - Graph.WaterBefore[compartment]) / step.Period.Length;
        }

        Graph.WaterIsConstant = !Graph.WaterGain.AsSpan().ContainsAnyExcept(0);
        dispersion?.CopyFlow(step.EdgeFlow);
        Graph.ReadPorts();
        if (revision != step.Revision)
        {
            revision = step.Revision;
            dispersion?.Integrate();
        }

        exchanges?.Set(diffusiveContent, gainOf ??= GainOf);
    }

    /// <summary>A solute's concentration in every compartment at time 0. A bore starts with the water at its screen.</summary>
    public double[] InitialConcentrations(Solute solute)
    {
        ControlVolumes graph = state.Graph;
        double[] concentrations = new double[Graph.CompartmentCount];
        if (solute.Initial is null)
        {
            return concentrations;
        }

        for (int node = 0; node < graph.NodeCount; node++)
        {
            double mass = 0;
            double water = 0;
            for (int part = graph.PartStart[node]; part < graph.PartStart[node + 1]; part++)
            {
                double value = solute.Initial(graph[node].Position, graph.Parts[part].Material);
                double mobile = graph.Parts[part].Volume * (mobileContent[part] + LeastStore);
                concentrations.AsSpan(partStores[part]..partStores[part + 1]).Fill(solute.InitialImmobile?.Invoke(graph[node].Position, graph.Parts[part].Material) ?? value);
                mass += mobile * value;
                water += mobile;
            }

            concentrations[node] = water > 0 ? mass / water : 0;
        }

        for (int well = 0; well < graph.Bores.Count; well++)
        {
            concentrations[graph.NodeOfBore(well)] = graph.Bores[well].Screen.Shares.Nodes.Average(node => concentrations[node]);
        }

        return Layers.Copy(concentrations);
    }

    /// <summary>Compartments run through the vertices four times: the nodes, their layers, the nodes' stores and the layers' stores.</summary>
    private Home HomeOf(int node, bool isStore)
    {
        ControlVolumes graph = state.Graph;
        int section = (isStore ? 2 : 0) + (node < graph.NodeCount ? 0 : 1);
        return graph.Mesh.Subdomain.InSection(ControlVolumes.HomeOf(graph.Mesh, graph.Bores, Layers.WholeOf(node)), section);
    }

    private Halo HaloOfCompartments(List<int> storeStart)
    {
        int count = Layers.NodeCount;
        int[] nodeOfStore = [.. Enumerable.Range(0, count).SelectMany(node => Enumerable.Repeat(node, storeStart[node + 1] - storeStart[node]))];
        return new(state.Ranks, storeStart[^1], at => at < count ? HomeOf(at, isStore: false) : HomeOf(nodeOfStore[at - count], isStore: true));
    }

    private double GainOf(int node) => Graph.WaterGain[node] + TensorPrimitives.Sum<double>(Graph.WaterGain.AsSpan(Graph.StoreStart[node]..Graph.StoreStart[node + 1]));

    private void Divide()
    {
        team.For(state.Graph.NodeCount, this, static (self, batch) =>
        {
            for (int node = batch.From; node < batch.To; node++)
            {
                self.Divide(node);
            }
        });
        Layers.Divide(waterAfter);
        for (int material = 0; material < hasShrunk.Length; material++)
        {
            if (hasShrunk[material] && !isReported[material])
            {
                isReported[material] = true;
                notify(
                    $"'{state.Materials[material].Name}' holds less water than its mobile and immobile contents in places, so both shrink there in proportion"
                );
            }
        }
    }

    private void Divide(int node)
    {
        ControlVolumes graph = state.Graph;
        double mobile = step.Water[node];
        double open = state.Storage.OpenWater(node);

        // The ground's water differs from θ·V by elastic storage and by what the flow solver carries over.
        double swelling = (mobile - open) / (state.Storage.PoreWater(node) + 1e-300);
        for (int part = graph.PartStart[node]; part < graph.PartStart[node + 1]; part++)
        {
            (int index, double volume) = graph.Parts[part];
            Material material = state.Materials[index];
            WaterPartition partition = material.Partition;
            WaterShares shares = state.Storage.Split(node, part);
            double content = swelling * state.Storage.WaterContent(part);
            double immobile = swelling * shares.Immobile;
            mobileContent[part] = shares.Mobile;
            diffusiveContent[part] = shares.Mobile * Tortuosity(index, shares.Mobile);
            (int first, int end) = ImmobileStores(part);
            if (partition is ConstantPartition constant)
            {
                hasShrunk[index] |= content < ShrunkShare * constant.Total && graph.Halo.Owns(node);
                shares = constant.Split(material.Table, content, 1);
                immobile = shares.Immobile;
                double isolated = volume * Math.Max(content - shares.Mobile - immobile, LeastStore + (LeastIsolatedShare * content));
                waterAfter.AsSpan(end..KineticStores(part).First).Fill(isolated);
                mobile -= isolated;
            }

            for (int store = first; store < end; store++)
            {
                double share = partition.Zones[store - first].Share;
                waterAfter[store] = volume * Math.Max(share * Math.Min(immobile, (1 - LeastMobileShare) * content), LeastStore);
                mobile -= waterAfter[store];
            }

            if (kineticCounts[index] > 0)
            {
                waterAfter[partStores[part + 1] - 1] = volume * LeastStore;
                mobile -= volume * LeastStore;
            }
        }

        waterAfter[node] = mobile;
    }
}
