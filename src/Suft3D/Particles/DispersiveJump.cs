using System.Runtime.CompilerServices;
using Suft3D.Numerics;

namespace Suft3D.Particles;

/// <summary>
/// The random half of the walk. A jump is a straight flight that each side on its way passes or mirrors, with the chances that make as much
/// mass cross either way at one concentration. That is the drift ∇·(θD)/θ of a medium that is uniform cell by cell, and it holds at any step.
/// </summary>
internal sealed class DispersiveJump(CellGeometry geometry, Mobility mobility)
{
    /// <summary>Only a flight caught in a sliver meets more sides.</summary>
    private const int MostTurns = 100_000;

    /// <summary>Two cells that differ by less than this share differ by rounding.</summary>
    private const double Alike = 1e-10;

    public void Make(ref Particle particle)
    {
        if (mobility.Cells[particle.Cell].Spread.Trace > 0 || geometry.WallOf(particle.Cell) >= 0)
        {
            Fly(ref particle, particle.Random.Normal(), 1);
        }
    }

    /// <summary>Ends the jump of a particle that has just come in through a side.</summary>
    public void Enter(ref Particle particle, int side) => Fly(ref particle, Inward(ref particle.Random, side), particle.Random.Uniform());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector3D Mirror(Vector3D draw, Vector3D normal) => draw - (2 * draw.Dot(normal) / normal.Dot(normal) * normal);

    /// <summary>A side's normal, in the space of the normal values that drive a jump.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector3D Facing(int side) => mobility.Cells[geometry.Sides[side].Cell].Spread * geometry.Sides[side].Normal;

    /// <summary>Flights that cross a side are weighted by their speed toward it, which gives Rayleigh's distribution.</summary>
    private Vector3D Inward(ref RandomStream random, int side)
    {
        (Vector3D draw, Vector3D outward) = (random.Normal(), Facing(side).Direction);
        return draw - ((draw.Dot(outward) + Math.Sqrt(2 * random.Exponential())) * outward);
    }

    private void Fly(ref Particle particle, Vector3D draw, double left)
    {
        for (int turn = 0; turn < MostTurns && left > 0 && particle.Exit == Particle.None; turn++)
        {
            ref readonly Motion motion = ref mobility.Cells[particle.Cell];
            (Vector3D velocity, double span, int wall) = (motion.Spread * draw, left, geometry.WallOf(particle.Cell));
            if (wall >= 0)
            {
                // A fracture is mixed across its aperture, and gives back to its walls what they would send it.
                int other = geometry.Sides[wall].Next;
                (double first, double second) = (mobility.Impacts(wall), other == wall ? 0 : mobility.Impacts(other));
                span = Math.Min(left, particle.Random.Exponential() * motion.Capacity / (motion.Step * (first + second)));
                wall =
                    span == left ? Particle.None
                    : particle.Random.Uniform() * (first + second) < first ? wall
                    : other;
            }

            int side = geometry.FirstHit(particle.Cell, particle.Position, velocity, ref span);
            particle.Position += span * velocity;
            left -= span;
            if (side >= 0)
            {
                draw = Meet(ref particle, side, draw);
            }
            else if (wall >= 0)
            {
                geometry.LeaveFracture(ref particle, wall);
                draw = Inward(ref particle.Random, wall);
            }
        }
    }

    private Vector3D Meet(ref Particle particle, int side, Vector3D draw)
    {
        ref readonly Side own = ref geometry.Sides[side];
        if (mobility.IsFixed(side))
        {
            particle.Exit = mobility.FixedPort(geometry.NodeAt(particle.Cell, particle.Position, geometry.CornersOf(side)));
            return draw;
        }

        if (own.Wall >= 0)
        {
            geometry.EnterFracture(ref particle, side);
            return particle.Random.Normal();
        }

        // Where fractures cross, each of the other sides is as likely to be tried.
        int beyond = own.Next;
        for (int other = geometry.Sides[beyond].Next, tried = 2; other != side; other = geometry.Sides[other].Next)
        {
            beyond = particle.Random.Below(tried++) == 0 ? other : beyond;
        }

        (Vector3D from, Vector3D to) = (Facing(side), -1 * Facing(beyond));
        (double here, double there) = (from.Dot(from), to.Dot(to));
        double weight = mobility.Cells[geometry.Sides[beyond].Cell].Jumps * geometry.Sides[beyond].Area / (mobility.Cells[own.Cell].Jumps * own.Area),
            ratio = Math.Sqrt(there / here);
        if (beyond == side || !(weight * ratio > 1 - Alike || particle.Random.Uniform() < weight * ratio))
        {
            return Mirror(draw, from);
        }

        // Two mirrors make the rotation that takes the one normal to the other, so the flight keeps its distribution.
        geometry.Cross(ref particle, side, beyond);
        (Vector3D between, Vector3D apart) = ((ratio * from) + to, (ratio * from) - to);
        return apart.Dot(apart) < Alike * there ? draw
            : between.Dot(between) > Alike * there ? Mirror(Mirror(draw, between), to)
            : -1 * draw;
    }
}
