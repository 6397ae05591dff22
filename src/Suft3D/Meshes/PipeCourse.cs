using Suft3D.Numerics;

namespace Suft3D.Meshes;

/// <summary>The distances between which a pipe runs through one vertex's control volume (m), and a cell that it is in there.</summary>
/// <remarks>The vertex and the cell go by their keys in the whole mesh, since every rank follows every pipe.</remarks>
internal readonly record struct Stretch(double From, double To, long Vertex, long Cell, Vector3D VertexPlace);

/// <summary>Follows a pipe through the control volumes of a mesh.</summary>
internal static class PipeCourse
{
    /// <summary>The path is sampled so many times, and each gap in which it changes its volume is then halved so many times.</summary>
    private const int Samples = 2048;
    private const int Halvings = 14;

    /// <summary>Shape functions that differ by less than this tie, as they do along a pipe midway between nodes.</summary>
    private const double Tie = 1e-7;

    /// <summary>A stretch shorter than this share of the pipe only grazes its volume, and joins the one before.</summary>
    private const double Grazing = 1e-6;

    public static List<Stretch> Of(Mesh mesh, Pipe pipe)
    {
        List<Sample> samples = Locate(mesh, pipe, [.. Enumerable.Range(0, Samples + 1).Select(sample => pipe.Length * sample / Samples).Union(pipe.Bends).Order()]);
        for (int halving = 0; halving < Halvings; halving++)
        {
            double[] middles =
            [
                .. samples.Zip(samples.Skip(1)).Where(gap => gap.First.Vertex != gap.Second.Vertex).Select(gap => 0.5 * (gap.First.Distance + gap.Second.Distance)),
            ];
            samples = [.. samples.Concat(Locate(mesh, pipe, middles)).OrderBy(sample => sample.Distance)];
        }

        List<Stretch> stretches = [new(0, 0, samples[0].Vertex, samples[0].Cell, samples[0].VertexPlace)];
        foreach ((double distance, long vertex, long cell, Vector3D vertexPlace) in samples)
        {
            stretches[^1] = stretches[^1] with { To = distance };
            if (vertex == stretches[^1].Vertex)
            {
                continue;
            }

            double from = distance - stretches[^1].From < Grazing * pipe.Length ? stretches[^1].From : distance;
            stretches.RemoveAll(stretch => stretch.From == from);
            if (stretches.Count == 0 || stretches[^1].Vertex != vertex)
            {
                stretches.Add(new(from, distance, vertex, cell, vertexPlace));
            }
        }

        stretches[^1] = stretches[^1] with { To = pipe.Length };
        return stretches.FindAll(stretch => stretch.To > stretch.From);
    }

    private static List<Sample> Locate(Mesh mesh, Pipe pipe, double[] distances)
    {
        Vector3D[] places = Array.ConvertAll(distances, pipe.At);
        List<Sample> samples = [];
        foreach ((int index, PointLocation? found) in PointLocation.Find(mesh, places).Index())
        {
            Vector3D place = places[index];
            if (!mesh.Subdomain.Owns(place))
            {
                continue;
            }

            (int[] nodes, double[] weights) = found?.Shares ?? throw new ModelException($"the pipe leaves the mesh at ({place.X:G8}, {place.Y:G8}, {place.Z:G8}) m");
            double most = weights.Max();
            int vertex = nodes.Where((_, corner) => weights[corner] > most - Tie).Min();
            samples.Add(new(distances[index], mesh.Subdomain.KeyOf(vertex), mesh.Subdomain.KeyOfCell(found.Cell), mesh.Nodes[vertex]));
        }

        return [.. mesh.Ranks.Concat(samples.ToArray()).OrderBy(sample => sample.Distance)];
    }

    private readonly record struct Sample(double Distance, long Vertex, long Cell, Vector3D VertexPlace);
}
