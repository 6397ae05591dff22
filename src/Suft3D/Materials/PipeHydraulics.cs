using Suft3D.Materials.Laws;

namespace Suft3D.Materials;

/// <summary>How water runs along a pipe, and through its wall.</summary>
/// <param name="Section">Its shape.</param>
/// <param name="Friction">Its loss of head.</param>
/// <param name="Leakance">Of its wall (1/s). It is infinite if the wall is bare rock.</param>
internal sealed record PipeHydraulics(CircularSection Section, PipeFriction Friction, double Leakance)
{
    /// <summary>Q at a depth and a positive gradient (m³/s). A pipe that is nearly full carries no more than a full one, or it would have two depths.</summary>
    public double Discharge(double depth, double gradient)
    {
        double diameter = Section.Diameter;
        double full = 0.25 * Math.PI * diameter * diameter * Friction.Velocity(diameter, gradient);
        if (depth >= diameter)
        {
            return full;
        }

        (double area, double perimeter) = Section.Wet(depth, out _);
        return Math.Min(area * Friction.Velocity(4 * area / perimeter, gradient), full);
    }
}
