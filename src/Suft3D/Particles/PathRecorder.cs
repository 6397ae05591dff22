using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Particles;

/// <summary>The places that one particle has passed, with the solute that it entered as.</summary>
internal sealed record ParticlePath(int Solute, List<(double Time, Vector3D Place)> Points)
{
    /// <summary>The boundary or well by which it left, or <see cref="Particle.None"/>.</summary>
    public int Outlet { get; set; } = Particle.None;
}

/// <summary>Keeps the paths of a sample of the particles, finely enough to draw.</summary>
internal sealed class PathRecorder(Mesh mesh, int most, long expected)
{
    private const int MostPoints = 4000;

    private readonly double spacing = (mesh.Highest - mesh.Lowest).Length / 500;

    public List<ParticlePath> Paths { get; } = [];

    /// <summary>Starts a path for every so many particles.</summary>
    public void Offer(ref Particle particle, long number, int solute)
    {
        if (Paths.Count < most && number % Math.Max(expected / most, 1) == 0)
        {
            particle.Path = Paths.Count;
            Paths.Add(new(solute, [(particle.Time, particle.Position), (particle.Time, particle.Position)]));
        }
    }

    /// <summary>A path's last point follows its particle, and is left behind once it is far enough from the one before.</summary>
    public void Follow(in Particle particle)
    {
        List<(double Time, Vector3D Place)> points = Paths[particle.Path].Points;
        if (points.Count < MostPoints && (points[^1].Place - points[^2].Place).Length > spacing)
        {
            points.Add(default);
        }

        points[^1] = (particle.Time, particle.Position);
        Paths[particle.Path].Outlet = particle.Exit;
    }

    public void Sync(SavedState saved)
    {
        List<double> rows =
        [
            .. Paths.SelectMany(
                (path, index) =>
                    path.Points.SelectMany(point => (double[])[index, path.Solute, point.Time, point.Place.X, point.Place.Y, point.Place.Z])
            ),
        ];
        saved.Sync("particles.paths", rows);
        foreach (IGrouping<double, double[]> path in saved.IsRestoring ? rows.Chunk(6).GroupBy(row => row[0]) : [])
        {
            Paths.Add(new((int)path.First()[1], [.. path.Select(row => (row[2], new Vector3D(row[3], row[4], row[5])))]));
        }

        int[] outlets = [.. Paths.Select(path => path.Outlet)];
        if (saved.Knows("particles.path_outlets"))
        {
            saved.Sync("particles.path_outlets", outlets);
        }

        foreach ((ParticlePath path, int outlet) in Paths.Zip(outlets))
        {
            path.Outlet = outlet;
        }
    }
}
