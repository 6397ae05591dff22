using Suft3D.Meshes;

namespace Suft3D.Discretization;

/// <summary>The extremes of a mesh's cells. A cell's aspect ratio is its longest edge over its shortest.</summary>
internal sealed record MeshQuality(double SmallestVolume, double LargestVolume, double LargestAspectRatio)
{
    public static MeshQuality Of(Mesh mesh)
    {
        var integrals = new CellIntegrals(mesh);
        double smallest = double.PositiveInfinity,
            largest = 0,
            aspect = 1;
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            integrals.Load(cell);
            double shortest = double.PositiveInfinity,
                longest = 0;
            foreach (int[] face in mesh.Dimension > 1 ? mesh.Reference(cell).Faces : [])
            {
                for (int k = 0; k < face.Length; k++)
                {
                    double edge = (integrals.Corners[face[k]] - integrals.Corners[face[(k + 1) % face.Length]]).Length;
                    (shortest, longest) = (Math.Min(shortest, edge), Math.Max(longest, edge));
                }
            }

            (smallest, largest, aspect) = (
                Math.Min(smallest, integrals.Volume),
                Math.Max(largest, integrals.Volume),
                Math.Max(aspect, longest / shortest)
            );
        }

        return new MeshQuality(smallest, largest, aspect);
    }
}
