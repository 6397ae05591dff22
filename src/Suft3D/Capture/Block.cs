using Suft3D.Meshes;

namespace Suft3D.Capture;

/// <summary>One face of a <see cref="Block"/> on its cell's surface.</summary>
internal sealed class OuterFace(Block owner, int axis)
{
    public Block Owner => owner;

    public int Axis => axis;

    /// <summary>Into the block (m³/s).</summary>
    public double Inflow { get; set; }

    /// <summary>The same face of the next block round the node. A face on the mesh's edge, or on a fracture, has none.</summary>
    public OuterFace? Opposite { get; set; }

    /// <summary>The water that leaves the ground at this face, for a well, a boundary or another continuum (m³/s).</summary>
    public double Sink { get; set; }

    /// <summary>The sink takes the water for which this axis's ξ is least.</summary>
    public int SinkAxis { get; set; }
}

/// <summary>A <see cref="SubVolume"/> of one cell of the rock, with its flows.</summary>
internal sealed class Block
{
    public Block(Mesh mesh, int cell, int corner)
    {
        Cell = cell;
        Corner = corner;
        Node = mesh.NodesOf(cell)[corner];
        Shape = SubVolume.Of(mesh.Shapes[cell], corner);
        Ends = Array.ConvertAll(Shape.Ends, end => mesh.NodesOf(cell)[end]);
        InnerOutflow = new double[Ends.Length];
        Faces = [.. Enumerable.Range(0, Ends.Length).Select(axis => new OuterFace(this, axis))];
    }

    public int Cell { get; }

    public int Corner { get; }

    public int Node { get; }

    public SubVolume Shape { get; }

    /// <summary>By axis: the node at the far end of its edge.</summary>
    public int[] Ends { get; }

    /// <summary>By axis (m³/s).</summary>
    public double[] InnerOutflow { get; }

    /// <summary>By axis.</summary>
    public OuterFace[] Faces { get; }

    /// <summary>m³.</summary>
    public double Volume { get; set; }

    /// <summary>Its mean kr, which at a water table is the share of it that is saturated.</summary>
    public double RelativeConductivity { get; set; }

    /// <summary>The mobile water in its saturated share (m³).</summary>
    public double SaturatedWater { get; set; }

    /// <summary>All its mobile water (m³).</summary>
    public double Water { get; set; }

    /// <summary>By axis: in proportion to the flow that a unit drop in head drives through it.</summary>
    public double[] Conductances { get; set; } = [];

    /// <summary>The nodes at the ends of the two edges along an outer face, in order.</summary>
    public (int Lower, int Higher) EndsAlong(int face)
    {
        (int first, int second) = Shape.AxesAlong(face);
        return (Math.Min(Ends[first], Ends[second]), Math.Max(Ends[first], Ends[second]));
    }
}
