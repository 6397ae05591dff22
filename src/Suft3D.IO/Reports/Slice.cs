using Suft3D.Decomposition;
using Suft3D.IO.Charts;
using Suft3D.Meshes;
using Suft3D.Numerics;
using Suft3D.Simulations;

namespace Suft3D.IO.Reports;

/// <summary>A vertical plane through a place, along a level direction. Distances along it are the mesh's own x or y where it follows that axis.</summary>
internal readonly record struct SectionLine(Vector3D Through, Vector3D Along)
{
    public double Distance(Vector3D place) => Along.Dot(place - Through) + (Math.Abs(Along.X * Along.Y) < 1e-12 ? Along.Dot(Through) : 0);

    public double Offset(Vector3D place) => Along.Cross(place - Through).Z;
}

/// <summary>A mesh cut by a vertical plane, ready to sample any field of its nodes on a raster.</summary>
internal sealed class Slice
{
    private readonly List<(Crossing A, Crossing B, Crossing C)> triangles = [];
    private readonly Communicator ranks;

    public Slice(GroundModel model, SectionLine line)
    {
        Mesh mesh = model.Geometry!.Value.Mesh;
        ranks = model.Ranks;

        // A plane through nodes is moved a hair toward the middle of the mesh, so that it cuts the cells on one side of them.
        double shift = Math.CopySign(100 * model.Mesh.Tolerance, line.Offset(0.5 * (model.Mesh.Lowest + model.Mesh.Highest)));
        double[] offsets = Array.ConvertAll(mesh.Nodes, node => line.Offset(node) - shift);
        List<Crossing> corners = [];
        List<Crossing> fractureEnds = [];
        foreach (int cell in Enumerable.Range(0, mesh.CellCount).Where(model.Shows))
        {
            Cut(mesh, cell, line, offsets, corners);
            if (cell >= mesh.SolidCellCount)
            {
                fractureEnds.AddRange(corners.Count >= 2 ? [corners[0], corners[^1]] : []);
            }
            else if (corners.Count >= 3)
            {
                (double distance, double z) = (corners.Average(corner => corner.Distance), corners.Average(corner => corner.Z));
                corners.Sort((a, b) => Math.Atan2(a.Z - z, a.Distance - distance).CompareTo(Math.Atan2(b.Z - z, b.Distance - distance)));
                for (int k = 2; k < corners.Count; k++)
                {
                    triangles.Add((corners[0], corners[k - 1], corners[k]));
                }
            }
        }

        Crossing[] all = [.. triangles.SelectMany(triangle => (Crossing[])[triangle.A, triangle.B, triangle.C])];
        Across = AxisOver(Array.ConvertAll(all, corner => corner.Distance));
        Up = AxisOver(Array.ConvertAll(all, corner => corner.Z));
        Fractures = ranks.Concat([.. fractureEnds.SelectMany(end => (double[])[end.Distance, end.Z])]);

        Axis AxisOver(double[] own) => Axis.Over(ranks.Concat<double>(own.Length > 0 ? [own.Min(), own.Max()] : []), false, 0);
    }

    public Axis Across { get; }

    public Axis Up { get; }

    /// <summary>Distance and height of each end of each piece of a fracture's trace.</summary>
    public double[] Fractures { get; }

    /// <summary>A field at the centres of a raster's pixels, row after row from the bottom. It is NaN outside the mesh.</summary>
    public double[] Sample(double[] field, Axis across, int columns, int rows)
    {
        double[] raster = new double[columns * rows];
        Array.Fill(raster, double.NaN);
        foreach ((Crossing a, Crossing b, Crossing c) in triangles)
        {
            (Vector3D p, Vector3D q, Vector3D r) = (Pixel(a), Pixel(b), Pixel(c));
            (Vector3D low, Vector3D high, double area) = (
                Vector3D.Min(p, Vector3D.Min(q, r)),
                Vector3D.Max(p, Vector3D.Max(q, r)),
                (q - p).Cross(r - p).Z
            );
            for (int row = (int)Math.Max(Math.Ceiling(low.Y), 0); row <= high.Y && row < rows; row++)
            {
                for (int column = (int)Math.Max(Math.Ceiling(low.X), 0); column <= high.X && column < columns; column++)
                {
                    Vector3D offset = new Vector3D(column, row, 0) - p;
                    (double second, double third) = (offset.Cross(r - p).Z / area, (q - p).Cross(offset).Z / area);
                    if (second > -1e-9 && third > -1e-9 && second + third < 1 + 1e-9)
                    {
                        raster[(row * columns) + column] = p.Z + (second * (q.Z - p.Z)) + (third * (r.Z - p.Z));
                    }
                }
            }
        }

        return ranks.Overlay(raster);

        Vector3D Pixel(Crossing at) =>
            new((columns * across.Share(at.Distance)) - 0.5, (rows * Up.Share(at.Z)) - 0.5, double.Lerp(field[at.From], field[at.To], at.Share));
    }

    /// <summary>Where the plane crosses a cell's edges. In a 2D mesh those are the cell's corners, and a pipe is drawn as seen through the plane.</summary>
    private static void Cut(Mesh mesh, int cell, SectionLine line, double[] offsets, List<Crossing> corners)
    {
        corners.Clear();
        ReadOnlySpan<int> nodes = mesh.NodesOf(cell);
        int above = 0;
        foreach (int node in nodes)
        {
            above += offsets[node] > 0 ? 1 : 0;
            if (mesh.Dimension == 2 || nodes.Length == 2)
            {
                corners.Add(At(node, node, 0));
            }
        }

        foreach (int[] face in mesh.Dimension == 3 && above > 0 && above < nodes.Length ? mesh.Reference(cell).Faces : [])
        {
            for (int k = 0; k < face.Length; k++)
            {
                (int from, int to) = (nodes[face[k]], nodes[face[(k + 1) % face.Length]]);
                if (offsets[from] > 0 && offsets[to] <= 0)
                {
                    corners.Add(At(from, to, offsets[from] / (offsets[from] - offsets[to])));
                }
            }
        }

        Crossing At(int from, int to, double share)
        {
            Vector3D place = mesh.Nodes[from] + (share * (mesh.Nodes[to] - mesh.Nodes[from]));
            return new(line.Distance(place), place.Z, from, to, share);
        }
    }

    private readonly record struct Crossing(double Distance, double Z, int From, int To, double Share);
}
