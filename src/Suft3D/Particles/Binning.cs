using System.Numerics.Tensors;
using Suft3D.Numerics;
using Suft3D.Transport;

namespace Suft3D.Particles;

/// <summary>Counts particles into the grid's compartments, so that their results are read as the grid's are.</summary>
internal sealed class Binning(CellWater water, Swarm swarm, bool areParcels, WorkTeam team)
{
    private readonly TransportGraph graph = water.Pores.Graph;

    /// <summary>By compartment: that of its parcels (m³), as of the last <see cref="Locate"/>.</summary>
    private readonly double[] parcelCapacity = new double[water.Pores.Graph.CompartmentCount];
    private int[] homes = [];

    /// <summary>By particle, as of the last <see cref="Locate"/>.</summary>
    public int[] Homes => homes;

    public int CompartmentOf(in Particle particle) =>
        particle.Cell < 0 ? ~particle.Cell
        : particle.Store != Particle.None ? particle.Store
        : water.Geometry.NodeAt(particle.Cell, particle.Position);

    public void Locate()
    {
        homes = CompressedRows.Reserve(homes, swarm.Count);
        team.For(swarm.Count, (Self: this, swarm.Items), static (s, batch) =>
        {
            for (int index = batch.From; index < batch.To; index++)
            {
                s.Self.homes[index] = s.Self.CompartmentOf(s.Items[index]);
            }
        });
        Array.Clear(parcelCapacity);
        for (int index = 0; index < swarm.Count && areParcels; index++)
        {
            parcelCapacity[homes[index]] += swarm.Items[index].Capacity;
        }
    }

    /// <summary>Sums a solute's mass by compartment.</summary>
    public void Sum(int solute, double[] mass)
    {
        Array.Clear(mass);
        for (int index = 0; index < swarm.Count; index++)
        {
            mass[homes[index]] += swarm.Mass[solute][index];
        }
    }

    /// <summary>Fills in a solute's mass and concentration. Parcels give the mean of their own water, which is far less noisy than a count.</summary>
    public void Count(int solute, Mobility mobility, SoluteField field, double elapsed)
    {
        Sum(solute, field.Mass);
        double[] capacity = areParcels ? parcelCapacity : Capacities(mobility, elapsed);
        TensorPrimitives.Divide<double>(field.Mass, capacity, field.Concentration);
        if (areParcels)
        {
            FillGaps(field.Concentration);
        }
    }

    /// <summary>A node with no parcel takes the value of the nearest that has one, and an empty store its node's.</summary>
    public void FillGaps(double[] concentration)
    {
        var filled = new Queue<int>(Enumerable.Range(0, graph.NodeCount).Where(node => !double.IsNaN(concentration[node])));
        while (filled.TryDequeue(out int node))
        {
            foreach (int neighbour in graph.Edges.Pattern.Neighbours(node))
            {
                if (double.IsNaN(concentration[neighbour]) && !double.IsNaN(concentration[neighbour] = concentration[node]))
                {
                    filled.Enqueue(neighbour);
                }
            }
        }

        for (int node = 0; node < graph.NodeCount; node++)
        {
            concentration[node] = double.IsNaN(concentration[node]) ? 0 : concentration[node];
            concentration.AsSpan(graph.StoreStart[node]..graph.StoreStart[node + 1]).Replace(double.NaN, concentration[node]);
        }
    }

    private double[] Capacities(Mobility mobility, double elapsed)
    {
        CellGeometry geometry = water.Geometry;
        double[] capacity = new double[graph.CompartmentCount];
        for (int cell = 0; cell < geometry.Mesh.CellCount; cell++)
        {
            foreach (int node in geometry.Mesh.NodesOf(cell))
            {
                capacity[node] += mobility.Cells[cell].Capacity / geometry.Mesh.NodesOf(cell).Length;
            }
        }

        // The cells hold their mean water over the flow step, and the count is of one instant in it.
        for (int at = 0; at < capacity.Length; at++)
        {
            bool isInCells = capacity[at] > 0;
            capacity[at] = isInCells ? capacity[at] * graph.Water(at, elapsed) / water.Mean(at) : graph.Water(at, elapsed) + mobility.Sorption(at);
        }

        return capacity;
    }
}
