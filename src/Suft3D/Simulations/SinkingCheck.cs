using Suft3D.Discretization;
using Suft3D.Flow;
using Suft3D.Meshes;
using Suft3D.Transport;

namespace Suft3D.Simulations;

/// <summary>Watches for solutes that were given no density, but would plainly sink if they weighed what a salt does.</summary>
internal sealed class SinkingCheck(FlowState state, IReadOnlyList<Solute> solutes)
{
    /// <summary>dρ/dC of common salts.</summary>
    public const double UsualSlope = 0.7;

    /// <summary>Water that is less than this above the background is taken to be a tracer's (kg/m³).</summary>
    private const double LeastContrast = 3;

    /// <summary>A plume sinks plainly where its excess density is this share of the hydraulic gradient (Oostrom and others 1992).</summary>
    private const double LeastRatio = 0.3;

    /// <summary>By solute: the concentration above the background at which it was found to (kg/m³), or 0.</summary>
    private readonly double[] found = new double[solutes.Count];

    public IEnumerable<(string Solute, double Contrast)> Found => solutes.Zip(found, (solute, contrast) => (solute.Name, contrast)).Where(entry => entry.contrast > 0);

    public void Sync(SavedState saved)
    {
        if (saved.Knows("transport.sinking"))
        {
            saved.Sync("transport.sinking", found);
        }
    }

    /// <summary>In a column, heavy water has no way past light.</summary>
    public void Inspect(IReadOnlyList<ICarriedSolute> plumes)
    {
        for (int solute = 0; solute < plumes.Count && state.Graph.Mesh.Dimension > 1; solute++)
        {
            (double lowest, double highest) = plumes[solute].Extremes;
            if (found[solute] == 0 && solutes[solute].DensitySlope is null && highest - lowest > LeastContrast)
            {
                found[solute] = state.Ranks.Max(Inspect(plumes[solute].Now.Concentration, lowest));
            }
        }
    }

    private double Inspect(double[] concentration, double background)
    {
        for (int node = 0; node < state.Graph.MeshNodeCount; node++)
        {
            double contrast = concentration[node] - background;
            bool canSink = contrast > LeastContrast && state.Halo.Owns(node) && state.Graph.ContinuumOf(node) is not (Continuum.Pipe or Continuum.Store);
            if (canSink && UsualSlope * contrast / DenseTransport.FreshWater > LeastRatio * SteepestGradient(node))
            {
                return contrast;
            }
        }

        return 0;
    }

    private double SteepestGradient(int node)
    {
        ControlVolumes graph = state.Graph;
        double steepest = 0;
        foreach (int other in graph.Pattern.Neighbours(node))
        {
            if (graph.AreInOneContinuum(node, other))
            {
                steepest = Math.Max(steepest, Math.Abs(state.Head[node] - state.Head[other]) / (graph.Mesh.Nodes[node] - graph.Mesh.Nodes[other]).Length);
            }
        }

        return steepest;
    }
}
