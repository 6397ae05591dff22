namespace Suft3D.Capture;

/// <summary>Pollock's (1988) exact path along one axis of a block, where the flow is linear in ξ. Its time τ is for a unit volume of water (s/m³).</summary>
/// <param name="Near">The flow toward growing ξ at ξ = 0 (m³/s).</param>
/// <param name="Far">The same at ξ = 1.</param>
internal readonly record struct Pollock(double Near, double Far)
{
    /// <summary>A flow that changes by less than this share is uniform.</summary>
    private const double Uniform = 1e-6;

    public double At(double place) => Near + (place * (Far - Near));

    /// <summary>The time to the face ahead, which is infinite if the flow stops short of it.</summary>
    public double TimeToFace(double place)
    {
        double here = At(place);
        double there = here > 0 ? Far : Near;
        if (!(there / here > 0) || here == 0)
        {
            return double.PositiveInfinity;
        }

        double distance = (here > 0 ? 1 : 0) - place;
        return Math.Abs(there - here) < Uniform * Math.Abs(here) ? distance / here : Math.Log(there / here) / (Far - Near);
    }

    public double After(double place, double time)
    {
        double growth = (Far - Near) * time;
        double moved = At(place) * (Math.Abs(growth) < Uniform ? time : (Math.Exp(growth) - 1) / (Far - Near));
        return double.IsNaN(moved) ? place : Math.Clamp(place + moved, 0, 1);
    }
}
