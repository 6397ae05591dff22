namespace Suft3D.Meshes;

/// <summary>Carries a mesh's groups over to its cut form. Their cells and faces stay the rock's, and their nodes come to include all that flows there.</summary>
internal static class CutGroups
{
    public static void Add(Mesh mesh)
    {
        Mesh uncut = mesh.Continua.Uncut;
        ILookup<Face, Face> opposites = uncut
            .FractureCells.Select(uncut.WallsOf)
            .SelectMany(walls => walls.Zip(Enumerable.Reverse(walls)))
            .ToLookup(pair => pair.First, pair => pair.Second);
        foreach ((string name, MeshGroup group) in uncut.Groups)
        {
            mesh.Groups[name] = group with { Nodes = NodesOf(mesh, group, opposites) };
        }

        foreach (LaidPipe laid in mesh.Continua.Pipes)
        {
            foreach ((string name, double distance) in laid.Pipe.Points.Concat([(Pipe.Start, 0), (Pipe.End, laid.Distances[^1])]))
            {
                mesh.AddGroup($"{laid.Pipe.Name}.{name}", [], [], [laid.Nodes[laid.PlaceAt(distance)]]);
            }
        }
    }

    /// <summary>A group that ends at a fracture keeps to its own side, or a head on it would reach through a barrier.</summary>
    private static int[] NodesOf(Mesh mesh, MeshGroup group, ILookup<Face, Face> opposites)
    {
        Continua continua = mesh.Continua;
        bool[] isMember = new bool[mesh.Nodes.Length];
        foreach (int cell in group.HasNodesOfCells ? group.Cells : [])
        {
            foreach (int node in mesh.NodesOf(cell))
            {
                isMember[node] = true;
            }
        }

        foreach (int node in group.Faces.Concat(group.Faces.SelectMany(face => opposites[face])).SelectMany(mesh.NodesOf))
        {
            isMember[node] = true;
        }

        return [.. group.Nodes.SelectMany(At).Where(node => continua.Of(node) != Continuum.Store)];

        IEnumerable<int> At(int vertex)
        {
            int[] rock = [.. continua.At(vertex).Where(node => continua.Of(node) is Continuum.Rock or Continuum.Store)];
            int[] own = Array.FindAll(rock, node => isMember[node]);
            return own.Length == 0 || own.Length == rock.Length ? continua.At(vertex) : own.Union(own.Select(continua.InFissures));
        }
    }
}
