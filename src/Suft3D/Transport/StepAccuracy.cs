using System.Numerics;
using Suft3D.Forcing;
using Suft3D.Numerics;

namespace Suft3D.Transport;

/// <summary>
/// Judges a finished trial step by how much its rates of change bend. All sums are masses, so a node counts as much as its water.
/// </summary>
/// <remarks>
/// The bend is read both within the step and from the step before, and the smaller reading counts. The first is fooled by the
/// short transient that follows each flux correction, and the second by a jump in the forcing.
/// </remarks>
internal sealed class StepAccuracy(TransportGraph graph, double tolerance, WorkTeam team)
{
    /// <summary>A bend under this share of the mobile mass, times the tolerance, is allowed even when nothing moves.</summary>
    private const double StillShare = 1e-3;

    /// <summary>The inner stage's bend is this multiple of m''·Δt².</summary>
    private const double Bend = (1 - StageSolver.Gamma) / 2;

    /// <summary>A front gathers error for each of its own widths that it travels, so the tolerance tightens with up to so many.</summary>
    private const double MostWidths = 16;

    /// <summary>The step's error as a multiple of what is allowed.</summary>
    public double Judge(Plume plume, Period period)
    {
        (double within, double across, double change, double excess) = team.Sum(
            plume.Extent.Unknowns.Count,
            (Self: this, plume, period.Length),
            static (s, batch) => s.Self.Measure(s.plume, s.Length, batch)
        );
        double bend = Math.Min(within, across * 2 * Bend * period.Length / (period.Length + plume.LastStep));
        double relative = bend == 0 ? 0 : bend / (change + (StillShare * excess));
        double widths = relative / Bend * (period.End - plume.Sources.LastChange(period)) / period.Length;
        return relative * Math.Sqrt(Math.Clamp(widths, 1, MostWidths)) / tolerance;
    }

    private Sums Measure(Plume plume, double length, Batch batch)
    {
        (double[] now, double[] inner, double[] next, double[] concentration) = (
            plume.Now.Mass,
            plume.Stage.Mass,
            plume.Next.Mass,
            plume.Now.Concentration
        );
        double[] lastRate = plume.LastRate;
        double[] gain = graph.WaterGain;
        double within = 0,
            across = 0,
            change = 0,
            excess = 0,
            background = plume.Bounds.Lower * (1 - 1e-6);
        foreach (int node in batch.Of(plume.Extent.Unknowns.Nodes))
        {
            excess += Math.Abs(concentration[node] - background) * graph.WaterBefore[node];
            foreach (int at in graph.CompartmentsOf(node))
            {
                double moved = next[at] - now[at] - (length * gain[at] * concentration[at]);
                within += Math.Abs(next[at] - now[at] - ((inner[at] - now[at]) * (1 / StageSolver.Gamma)));
                across += Math.Abs(moved - (length * lastRate[at]));
                change += Math.Abs(moved);
            }
        }

        return new(within, across, change, excess);
    }

    /// <summary>The two bends, the mass that the step moves, and the mobile mass above background (kg).</summary>
    private readonly record struct Sums(double Within, double Across, double Change, double Excess) : IAdditionOperators<Sums, Sums, Sums>
    {
        public static Sums operator +(Sums a, Sums b) => new(a.Within + b.Within, a.Across + b.Across, a.Change + b.Change, a.Excess + b.Excess);
    }
}
