using Suft3D.Materials;
using Suft3D.Meshes;
using Suft3D.Numerics;
using Suft3D.Transport;

namespace Suft3D.Particles;

/// <summary>How one kind of particle moves in one cell.</summary>
/// <param name="Velocity">m/s.</param>
/// <param name="Spread">√(2·D·Step), which turns three normal values into a jump (m).</param>
/// <param name="Step">The time between jumps (s).</param>
/// <param name="Capacity">The mobile water, plus sorption as an equivalent volume (m³).</param>
/// <param name="Jumps">At a unit concentration, the mass that jumps in a second, for each unit of the cell's measure.</param>
internal readonly record struct Motion(Vector3D Velocity, SymmetricTensor Spread, double Step, double Capacity, double Jumps)
{
    /// <summary>The flows that take a particle from inside the cell: to its nodes, out through a fracture's walls, between matrix and fissures, and into its stores (m³/s).</summary>
    public (double Nodes, double Walls, double Twin, double Stores) Losses { get; init; }

    /// <summary>1/s.</summary>
    public double LossRate { get; init; }
}

/// <summary>The motion, in every cell, of the solutes that sorb and diffuse as one does.</summary>
internal sealed class Mobility
{
    /// <summary>An exchange that is faster than so many times in a step is in equilibrium, and is slowed to that.</summary>
    private const double MostSwaps = 10;

    /// <summary>Neighbours are sought as far as the fastest mixing reaches, so beyond this multiple of the mean the walk takes it over.</summary>
    private const double MostMixing = 4;

    private readonly CellWater water;
    private readonly CellGeometry geometry;
    private readonly ParticleSettings settings;
    private readonly double diffusion,
        endTime,
        longestStep;
    private readonly double[] partSorption,
        storeSorption;
    private readonly int[] fixedPorts = [];
    private double mostMixing;

    public Mobility(CellWater water, Solute solute, SoluteSources sources, ParticleSettings settings, double endTime, double longestStep)
    {
        (this.water, geometry, this.settings) = (water, water.Geometry, settings);
        (diffusion, this.endTime, this.longestStep) = (solute.Diffusion, endTime, longestStep);
        (partSorption, storeSorption) = (new double[water.State.Graph.Parts.Length], new double[water.Pores.Graph.CompartmentCount]);
        foreach ((int compartment, double solids, Isotherm isotherm, int part) in Transport.Porous.SolidPhase.Sorbents(water.Pores, solute))
        {
            (compartment < water.Pores.Graph.NodeCount ? ref partSorption[part] : ref storeSorption[compartment]) += solids * isotherm.At(0).Slope;
        }

        (Cells, Mixing) = (new Motion[geometry.Mesh.CellCount], new SymmetricTensor[settings.AreParcels ? geometry.Mesh.CellCount : 0]);
        if (sources.Fixed.Length > 0)
        {
            fixedPorts = [.. Enumerable.Repeat(Particle.None, geometry.Mesh.Nodes.Length)];
            Array.ForEach(sources.Fixed, held => fixedPorts[held.Node] = held.Port);
        }

        FixedSides = [.. Enumerable.Range(0, fixedPorts.Length > 0 ? geometry.Sides.Length : 0).Where(IsFixed)];
    }

    public Motion[] Cells { get; }

    /// <summary>By cell: the part of the dispersion tensor that mass transfer stands for (m²/s).</summary>
    public SymmetricTensor[] Mixing { get; }

    /// <summary>The outer sides whose nodes are all held at a concentration.</summary>
    public int[] FixedSides { get; }

    /// <summary>Of all cells, for parcels (m³).</summary>
    public double MobileCapacity { get; private set; }

    public void Follow(WorkTeam team)
    {
        if (settings.AreParcels)
        {
            MobileCapacity = Enumerable.Range(0, Cells.Length).Sum(CapacityOf);
            mostMixing = MostMixing * Enumerable.Range(0, Cells.Length).Sum(cell => Dispersion(cell).Along) / MobileCapacity;
        }

        team.For(Cells.Length, this, static (self, batch) =>
        {
            for (int cell = batch.From; cell < batch.To; cell++)
            {
                self.Cells[cell] = self.Move(cell);
            }
        });
        team.For(Cells.Length, this, static (self, batch) =>
        {
            for (int cell = batch.From; cell < batch.To; cell++)
            {
                self.Cells[cell] = self.WithLosses(cell, self.Cells[cell]);
            }
        });
    }

    public bool IsFixed(int side)
    {
        bool isFixed = fixedPorts.Length > 0 && geometry.Sides[side].Next == side;
        foreach (int corner in isFixed ? geometry.CornersOf(side) : [])
        {
            isFixed &= fixedPorts[geometry.Mesh.NodesOf(geometry.Sides[side].Cell)[corner]] >= 0;
        }

        return isFixed;
    }

    public int FixedPort(int node) => fixedPorts[node];

    /// <summary>At a unit concentration, the mass that jumps out through a side in a second (m³/s).</summary>
    public double Impacts(int side)
    {
        ref readonly Side face = ref geometry.Sides[side];
        ref readonly Motion motion = ref Cells[face.Cell];
        return motion.Jumps * face.Area * (motion.Spread * face.Normal).Length / Math.Sqrt(Math.Tau);
    }

    /// <summary>Of a store or a bore (m³).</summary>
    public double Capacity(int compartment) => water.Mean(compartment) + Sorption(compartment);

    public double Sorption(int compartment) => storeSorption[compartment];

    /// <summary>The share of a particle's mass that is in the water where it is: 1/R.</summary>
    public double DissolvedShare(in Particle particle) =>
        particle.Cell < 0 ? 1
        : particle.IsMobile ? water.Mobile[particle.Cell] / Cells[particle.Cell].Capacity
        : water.Mean(particle.Store) / Capacity(particle.Store);

    /// <summary>The flows into and out of a whole store, as one of the cells round it sees them (m³/s).</summary>
    public (double In, double Out) Swap(int cell, in Motion motion, int corner, int store)
    {
        double mobile = motion.Capacity / geometry.Volume[cell] * water.State.Graph.Parts[geometry.Corners[corner].Part].Volume;
        double exchange = Math.Min(water.Pores.Graph.Exchange[store], MostSwaps / motion.Step * Math.Min(mobile, Capacity(store))),
            gain = water.Pores.Graph.WaterGain[store];
        return (exchange + Math.Max(gain, 0), exchange + Math.Max(-gain, 0));
    }

    /// <summary>θm·D times the cell's volume, along the flow, across it in its vertical plane, and level across it (m⁵/s).</summary>
    private (double Along, double Across, double Level) Dispersion(int cell)
    {
        int index = water.State.Graph.CellMaterials[cell];
        Material material = water.State.Materials[index];
        Vector3D flux = water.Flux[cell];
        double flow = flux.Length * geometry.Volume[cell];
        double diffusive = material.OnlyStores ? 0 : water.Mobile[cell] * diffusion * water.Pores.Tortuosity(index, water.Mobile[cell] / geometry.Volume[cell]);
        double vertical = material.VerticalDispersivity ?? material.TransverseDispersivity;
        double levelShare = geometry.Mesh.Dimension == 3 && flow > 0 ? Math.Pow(flux.HorizontalLength / flux.Length, 2) : 0;
        double level = vertical + (levelShare * (material.TransverseDispersivity - vertical));
        return ((material.LongitudinalDispersivity * flow) + diffusive, (vertical * flow) + diffusive, (level * flow) + diffusive);
    }

    private double CapacityOf(int cell)
    {
        double capacity = water.Mobile[cell];
        foreach (Corner corner in geometry.Corners.AsSpan(geometry.CornerStart[cell]..geometry.CornerStart[cell + 1]))
        {
            capacity += corner.Share * partSorption[corner.Part];
        }

        return capacity;
    }

    private Motion Move(int cell)
    {
        double capacity = CapacityOf(cell);
        (double along, double across, double level) = Dispersion(cell);
        along /= capacity;
        across /= capacity;
        level /= capacity;
        Vector3D velocity = geometry.Volume[cell] / capacity * water.Flux[cell],
            heading = velocity.Length > 1e-150 ? velocity.Direction : default;
        SymmetricTensor span = geometry.Span(cell);
        double mixed = settings.AreParcels && along > 0 ? settings.Mixing * Math.Min(1, mostMixing / along) : 0;
        if (settings.AreParcels)
        {
            Mixing[cell] = mixed * Tensor(along, across, level);
        }

        along *= 1 - mixed;
        across *= 1 - mixed;
        level *= 1 - mixed;
        double step = StepIn(cell, velocity, Tensor(along, across, level), along);
        return new(
            velocity,
            Tensor(Math.Sqrt(2 * along * step), Math.Sqrt(2 * across * step), Math.Sqrt(2 * level * step)),
            step,
            capacity,
            capacity / (step * geometry.Measure[cell])
        );

        SymmetricTensor Tensor(double first, double second, double third)
        {
            SymmetricTensor round = (second * span) + SymmetricTensor.Aligned(heading, first - second, 0);
            return third == second || heading.HorizontalLength == 0 ? round : round + SymmetricTensor.Aligned(new Vector3D(-heading.Y, heading.X, 0).Direction, third - second, 0);
        }
    }

    /// <summary>A step resolves the cell, unless that is far finer than both the dispersion's own length and the run.</summary>
    private double StepIn(int cell, Vector3D velocity, in SymmetricTensor dispersion, double along)
    {
        (double share, double resolving, bool hasWall) = (settings.Step, double.PositiveInfinity, false);
        for (int index = geometry.SideStart[cell]; index < geometry.SideStart[cell + 1]; index++)
        {
            ref readonly Side side = ref geometry.Sides[index];
            double reach = 2 * share * Math.Abs(side.Offset - side.Normal.Dot(geometry.Centre(cell)));
            hasWall |= side.Wall >= 0;
            if (side.Next != index && dispersion.Trace > 0)
            {
                resolving = Math.Min(
                    resolving,
                    Math.Min(reach / Math.Abs(velocity.Dot(side.Normal)), 0.5 * reach * reach / Math.Abs(side.Normal.Dot(dispersion * side.Normal)))
                );
            }
        }

        double fine = share * share * Math.Min(0.01 * endTime, 0.5 * along / (velocity.Dot(velocity) + 1e-300));
        return Math.Min(Math.Max(resolving, fine), Math.Min(longestStep, share * endTime / (hasWall ? 300 : 60)));
    }

    private Motion WithLosses(int cell, in Motion motion)
    {
        (double nodes, double stores) = (0, 0);
        for (int corner = geometry.CornerStart[cell]; corner < geometry.CornerStart[cell + 1]; corner++)
        {
            nodes += double.MaxNative(-water.Intake[corner], 0);
            for ((int store, int end) = water.Pores.Stores(geometry.Corners[corner].Part); store < end; store++)
            {
                stores += geometry.Corners[corner].Share * Swap(cell, motion, corner, store).In;
            }
        }

        double walls = geometry.WallOf(cell) is >= 0 and int wall ? water.Through(wall).Leaving : 0;
        double twin = SwapWithTwin(cell);
        return motion with { Losses = (nodes, walls, twin, stores), LossRate = (nodes + walls + twin + stores) / motion.Capacity };
    }

    /// <summary>The exchange between a matrix and its fissures, which is the same both ways (m³/s).</summary>
    private double SwapWithTwin(int cell)
    {
        int twin = geometry.Mesh.Continua.TwinCellOf(cell);
        if (twin == Continua.None)
        {
            return 0;
        }

        Transfer transfer = water.State.Materials[water.State.Graph.CellMaterials[Math.Max(cell, twin)]].Transfer!;
        double fastest = MostSwaps * Math.Min(Cells[cell].Capacity, Cells[twin].Capacity) / Math.Min(Cells[cell].Step, Cells[twin].Step);
        return Math.Min(transfer.Exchange * (geometry.Volume[cell] + geometry.Volume[twin]), fastest);
    }
}
