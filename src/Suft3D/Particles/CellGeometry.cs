using System.Runtime.CompilerServices;
using Suft3D.Discretization;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Particles;

/// <summary>One side of a cell, as the plane Normal·x = Offset.</summary>
/// <param name="Normal">Outward.</param>
/// <param name="Offset">m.</param>
/// <param name="Area">In the cell's own dimensions.</param>
/// <param name="Cell">Whose side it is.</param>
/// <param name="Next">The next of the sides that meet here, in a ring. It has one member on the boundary, and more than two where fractures cross.</param>
/// <param name="Wall">The fracture's cell that lies on it, if any.</param>
internal readonly record struct Side(Vector3D Normal, double Offset, double Area, int Cell, int Next, int Wall);

/// <summary>A cell's corner: its node, the part of that node which the cell helps to fill, and the share of that part.</summary>
internal readonly record struct Corner(int Node, int Part, double Share);

/// <summary>The mesh as particles see it: convex cells with flat sides, each of which knows its neighbours.</summary>
internal sealed class CellGeometry
{
    /// <summary>A fracture whose walls are less open is a barrier. Particles enter it only through its nodes, with the water that does.</summary>
    private const double LeastOpenness = 0.5;

    private static readonly ShapeFunctions[] Middles = [.. Enum.GetValues<CellShape>().Select(ReferenceCell.Of).Select(cell => cell.At(cell.Centre))];

    private readonly (Vector3D Centre, CellFrame Frame)[] frames;
    private readonly int[] wallSides;

    public CellGeometry(ControlVolumes graph, WallShare[] walls)
    {
        Mesh = graph.Mesh;
        int count = Mesh.CellCount;
        SideStart = CompressedRows.CountsToStarts([0, .. Mesh.Shapes.Select(shape => ReferenceCell.Of(shape).Faces.Length)]);
        CornerStart = CompressedRows.CountsToStarts([0, .. Mesh.Shapes.Select(shape => ReferenceCell.Of(shape).Corners.Length)]);
        (Sides, Corners, Volume, Measure) = (new Side[SideStart[^1]], new Corner[CornerStart[^1]], new double[count], new double[count]);
        (frames, wallSides) = (new (Vector3D, CellFrame)[count], new int[count - Mesh.SolidCellCount]);
        (CellIntegrals integrals, List<Face> ring) = (new CellIntegrals(Mesh), []);
        for (int cell = 0; cell < count; cell++)
        {
            Describe(graph, cell, integrals, ring);
        }

        Array.Fill(wallSides, Particle.None);
        HashSet<int> barriers = [.. walls.Where(wall => wall.Openness < LeastOpenness).Select(wall => wall.Opening)];
        HashSet<int> taken = [];
        foreach (int cell in Mesh.FractureCells)
        {
            // Where two fractures share a face, the first has its walls.
            int[] sides = Array.ConvertAll(Mesh.WallsOf(cell), IndexOf);
            if (taken.Add(sides.Min()) && !barriers.Contains(cell))
            {
                wallSides[cell - Mesh.SolidCellCount] = sides[0];
                Sides[sides[0]] = Sides[sides[0]] with { Wall = cell, Next = sides[^1] };
                Sides[sides[^1]] = Sides[sides[^1]] with { Wall = cell, Next = sides[0] };
            }
        }
    }

    public Mesh Mesh { get; }

    public int[] SideStart { get; }

    public Side[] Sides { get; }

    public int[] CornerStart { get; }

    public Corner[] Corners { get; }

    /// <summary>m³.</summary>
    public double[] Volume { get; }

    /// <summary>Its volume, area or length, by its dimension.</summary>
    public double[] Measure { get; }

    public Vector3D Centre(int cell) => frames[cell].Centre;

    /// <summary>One of the sides that a fracture's cell lies between, or none.</summary>
    public int WallOf(int cell) => cell < Mesh.SolidCellCount ? Particle.None : wallSides[cell - Mesh.SolidCellCount];

    /// <summary>A side's corners, counted within its cell.</summary>
    public int[] CornersOf(int side) => Mesh.Reference(Sides[side].Cell).Faces[side - SideStart[Sides[side].Cell]];

    /// <summary>The projection onto the directions in which a cell extends.</summary>
    public SymmetricTensor Span(int cell) =>
        Mesh.Reference(cell).Dimension switch
        {
            1 => SymmetricTensor.Aligned(frames[cell].Frame.First.Direction, 1, 0),
            2 => SymmetricTensor.Aligned(frames[cell].Frame.Third.Direction, 0, 1),
            _ => SymmetricTensor.Isotropic(1),
        };

    /// <summary>The side that a straight flight meets first, if it does so within <paramref name="span"/>, which is then cut short.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FirstHit(int cell, Vector3D from, Vector3D velocity, ref double span)
    {
        (int hit, double shortest) = (Particle.None, span);
        for (int index = SideStart[cell], end = SideStart[cell + 1]; index < end; index++)
        {
            ref readonly Side side = ref Sides[index];
            double speed = side.Normal.Dot(velocity),
                gap = double.MaxNative(side.Offset - side.Normal.Dot(from), 0);
            if (gap < speed * shortest)
            {
                (hit, shortest) = (index, gap / speed);
            }
        }

        span = shortest;
        return hit;
    }

    /// <summary>The node whose control volume holds a place, of all a cell's corners or of some.</summary>
    public int NodeAt(int cell, Vector3D place, int[]? among = null)
    {
        (ShapeFunctions middle, Vector3D offset) = (Middles[(int)Mesh.Shapes[cell]], frames[cell].Frame.ToReference(place - frames[cell].Centre));
        (int nearest, double highest) = (0, double.NegativeInfinity);
        for (int k = 0; k < (among?.Length ?? middle.Values.Length); k++)
        {
            int corner = among?[k] ?? k;
            double weight = middle.Values[corner] + middle.Slopes[corner].Dot(offset);
            (nearest, highest) = weight > highest ? (corner, weight) : (nearest, highest);
        }

        return Corners[CornerStart[cell] + nearest].Node;
    }

    /// <summary>Takes a particle from one side into the cell of another in its ring. Two plane fractures each have their own copy of an edge.</summary>
    public void Cross(ref Particle particle, int from, int to)
    {
        particle.Cell = Sides[to].Cell;
        if (particle.Cell >= Mesh.SolidCellCount)
        {
            int[] ends = CornersOf(from);
            (int first, int last) = (Corners[CornerStart[Sides[from].Cell] + ends[0]].Node, Corners[CornerStart[Sides[from].Cell] + ends[^1]].Node);
            (Vector3D start, Vector3D newStart) = (Place(Sides[from].Cell, first), Place(particle.Cell, first));
            Vector3D edge = Place(Sides[from].Cell, last) - start;
            double along = first == last ? 0 : Math.Clamp(edge.Dot(particle.Position - start) / edge.Dot(edge), 0, 1);
            particle.Position = newStart + (along * (Place(particle.Cell, last) - newStart));
        }
    }

    /// <summary>Takes a particle from a wall into its fracture.</summary>
    public void EnterFracture(ref Particle particle, int side)
    {
        particle.Cell = Sides[side].Wall;
        particle.Position = Centre(particle.Cell) + (Span(particle.Cell) * (particle.Position - Centre(particle.Cell)));
    }

    /// <summary>Takes a particle from a fracture, along its normal, to one of its walls.</summary>
    public void LeaveFracture(ref Particle particle, int side)
    {
        Vector3D wall = Sides[side].Normal,
            across = wall - (Span(particle.Cell) * wall);
        particle.Position += (Sides[side].Offset - wall.Dot(particle.Position)) / wall.Dot(across) * across;
        particle.Cell = Sides[side].Cell;
    }

    public Vector3D Place(int cell, int node) => Mesh.FractureOf(cell)?.Plane?.Project(Mesh.Nodes[node]) ?? Mesh.Nodes[node];

    private int IndexOf(Face face) => SideStart[face.Cell] + face.Side;

    private void Describe(ControlVolumes graph, int cell, CellIntegrals integrals, List<Face> ring)
    {
        integrals.Load(cell);
        (ReferenceCell reference, ShapeFunctions middle) = (Mesh.Reference(cell), Middles[(int)Mesh.Shapes[cell]]);
        Vector3D first = integrals.Corners[0],
            centre = first;
        for (int corner = 0; corner < integrals.Corners.Length; corner++)
        {
            int node = Mesh.NodesOf(cell)[corner],
                part = graph.PartOf(node, graph.CellMaterials[cell]);
            Corners[CornerStart[cell] + corner] = new(node, part, integrals.Volumes[corner] / graph.Parts[part].Volume);
            centre += middle.Values[corner] * (integrals.Corners[corner] - first);
        }

        (frames[cell], Volume[cell]) = (
            (centre, CellFrame.At(integrals.Corners, middle, reference.Dimension, cell >= Mesh.SolidCellCount)),
            integrals.Volume
        );
        for (int side = 0; side < reference.Faces.Length; side++)
        {
            var face = new Face(cell, side);
            (Vector3D outward, Vector3D offset) = (Mesh.Outward(face), default);
            foreach (int corner in reference.Faces[side])
            {
                offset += (integrals.Corners[corner] - centre) / reference.Faces[side].Length;
            }

            Mesh.FindFaces(Mesh.NodesOf(face), ring);
            Sides[IndexOf(face)] = new(
                outward.Direction,
                outward.Direction.Dot(centre + offset),
                outward.Length,
                cell,
                IndexOf(ring[(ring.IndexOf(face) + 1) % ring.Count]),
                Particle.None
            );
            Measure[cell] += outward.Dot(offset) / reference.Dimension;
        }
    }
}
