using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Vtk;
using Suft3D.Meshes;
using Suft3D.Numerics;
using Suft3D.Simulations;

namespace Suft3D.IO.Decks.Keys;

/// <summary>The keys that take an initial state from the fields of another run.</summary>
internal sealed class EarlierRunKeys(Section section)
{
    public Key<string> Folder { get; } = section.Optional("run", Shapes.File.Described("folder"), "The results of another run, on this mesh or on one that covers it.");

    private Key<double> Time { get; } = section.Optional("time", Quantity.Duration.AtLeast(0).Shape, "One of that run's field times, from its own start. By default, the last.");

    /// <summary>Reads that run, for a function that gives any of its fields by place and material. Fissures take the fissures' field, if it has one.</summary>
    public Func<string, Dimension, Func<Vector3D, int, double>> Read(Fields fields)
    {
        DeckContext context = fields.Context;
        Value source = fields.At(Folder);
        FieldSnapshot earlier = FieldReader.ReadAt(fields.Get(Folder), fields.Maybe(Time), context.Files, source.Error);
        Vector3D[] places = [.. context.Mesh.Nodes.Distinct()];
        Dictionary<Vector3D, NodeShares> shares = places
            .Zip(PointLocation.Find(earlier.Mesh, places))
            .ToDictionary(
                entry => entry.First,
                entry => entry.Second?.Shares ?? throw source.Error($"the node at ({entry.First.X:G8}, {entry.First.Y:G8}, {entry.First.Z:G8}) m lies outside that run's mesh")
            );
        return (name, dimension) =>
        {
            double[] rock = earlier.Field(name, dimension) ?? throw source.Error($"that run has no field {InputException.Quote(name)}");
            double[] fissures = earlier.Field(GroundFields.OfFissures + name, dimension) ?? rock;
            return (place, material) => shares[place].Average(node => (context.Matrices.ContainsKey(material) ? fissures : rock)[node]);
        };
    }
}
