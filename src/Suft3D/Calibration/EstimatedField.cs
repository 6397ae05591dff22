using Suft3D.Numerics;
using Suft3D.Simulations;
using Suft3D.Stochastic;

namespace Suft3D.Calibration;

/// <summary>A random field whose value is estimated at the centre of every cell of its material.</summary>
internal sealed record EstimatedField(LogNormalField Prior, NearestPoint Places)
{
    public static EstimatedField In(GroundModel model, string name)
    {
        (int material, Heterogeneity heterogeneity) = model.Heterogeneities.First(entry => entry.Value.Field?.Name == name);
        IEnumerable<int> cells = Enumerable.Range(0, model.Mesh.CellCount).Where(cell => model.CellMaterials[cell] == material);
        return new(heterogeneity.Field!, new([.. cells.Select(cell => model.Mesh.Centre(model.Mesh.NodesOf(cell)))]));
    }

    /// <summary>The scores that a seed gives.</summary>
    public double[] Draw(int seed) => Array.ConvertAll(Places.Points, (Prior with { Random = RandomStream.OfSeed(seed) }).Draw().At);
}

/// <summary>One member's field. Its seed gives the detail between the points of its scores.</summary>
internal sealed record FieldSample(string Name, int Seed, FieldScores Scores)
{
    public static bool IsIn(Model model, string name) => model is GroundModel ground && ground.Heterogeneities.Values.Any(varying => varying.Field?.Name == name);

    /// <summary>A model with some samples in place of its fields of the same names.</summary>
    public static Model Lay(Model model, IReadOnlyList<FieldSample> samples)
    {
        return model is GroundModel ground && samples.Count > 0
            ? ground with { Heterogeneities = ground.Heterogeneities.ToDictionary(entry => entry.Key, entry => Replaced(entry.Value)) }
            : model;

        Heterogeneity Replaced(Heterogeneity own) =>
            samples.FirstOrDefault(sample => sample.Name == own.Field?.Name) is { } sample
                ? own.With(own.Field! with { Random = RandomStream.OfSeed(sample.Seed), Scores = sample.Scores })
                : own;
    }
}
