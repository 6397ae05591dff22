namespace Suft3D.Particles;

/// <summary>
/// Moves one kind of particle. It flies with each cell's velocity, jumps whenever it has used up that cell's step, and passes in and out of
/// immobile water. Flight and jump each keep a uniform concentration uniform, so cells may have steps of any lengths.
/// </summary>
internal sealed class RandomWalk(CellWater water, NodeRouting routing, Mobility mobility, PathRecorder paths)
{
    /// <summary>A particle that makes so many moves in no time is circling an edge of the mesh, and waits there for the next step.</summary>
    private const int MostStalls = 1_000_000;

    private readonly CellGeometry geometry = water.Geometry;

    public Mobility Mobility => mobility;

    public DispersiveJump Jump { get; } = new(water.Geometry, mobility);

    /// <summary>Moves a particle until a time, or until it leaves.</summary>
    public void Move(ref Particle particle, double end)
    {
        int stalls = 0;
        while (particle.Time < end && particle.Exit == Particle.None)
        {
            double before = particle.Time;
            if (particle.IsMobile)
            {
                Fly(ref particle, end);
            }
            else
            {
                Wait(ref particle, end);
            }

            stalls = particle.Time == before ? stalls + 1 : 0;
            if (stalls == MostStalls)
            {
                particle.Time = end;
            }

            if (particle.Path != Particle.None)
            {
                paths.Follow(particle);
            }
        }
    }

    private void Fly(ref Particle particle, double end)
    {
        ref readonly Motion motion = ref mobility.Cells[particle.Cell];
        (double toEnd, double toJump, double toLoss) = (end - particle.Time, particle.Phase * motion.Step, particle.Survival / motion.LossRate);
        double span = double.MinNative(toEnd, toLoss < toJump ? toLoss : toJump);
        int side = geometry.FirstHit(particle.Cell, particle.Position, motion.Velocity, ref span);
        particle.Position += span * motion.Velocity;
        particle.Time = span == toEnd ? end : particle.Time + span;
        particle.Phase = double.MaxNative(particle.Phase - (span / motion.Step), 0);
        particle.Survival = double.MaxNative(particle.Survival - (span * motion.LossRate), 0);
        if (side >= 0)
        {
            Cross(ref particle, side);
        }
        else if (span == toJump)
        {
            particle.Phase = 1;
            Jump.Make(ref particle);
        }
        else if (span == toLoss)
        {
            particle.Survival = particle.Random.Exponential();
            Lose(ref particle, motion);
        }
    }

    /// <summary>Where fractures cross, their waters mix completely.</summary>
    private void Cross(ref Particle particle, int side)
    {
        if (geometry.Sides[side].Wall >= 0)
        {
            geometry.EnterFracture(ref particle, side);
        }
        else if (
            water.Through(side) is var flows
            && water.Taker(side, particle.Random.Uniform() * Math.Max(flows.Arriving, flows.Leaving)) is >= 0 and int taker
        )
        {
            geometry.Cross(ref particle, side, taker);
        }
        else
        {
            routing.Leave(ref particle, geometry.NodeAt(particle.Cell, particle.Position, geometry.CornersOf(side)));
        }
    }

    private void Lose(ref Particle particle, in Motion motion)
    {
        (double nodes, double walls, double twin, double stores) = motion.Losses;
        (int cell, double drop) = (particle.Cell, particle.Random.Uniform() * (nodes + walls + twin + stores));
        if (drop < nodes)
        {
            routing.Leave(ref particle, routing.Corner(cell, water.Intake, -1, ref particle.Random));
            return;
        }

        if ((drop -= nodes) < walls)
        {
            geometry.LeaveFracture(ref particle, water.Taker(geometry.WallOf(cell), drop));
            return;
        }

        if ((drop -= walls) < twin)
        {
            particle.Cell = geometry.Mesh.Continua.TwinCellOf(cell);
            return;
        }

        drop -= twin;
        for (int corner = geometry.CornerStart[cell]; corner < geometry.CornerStart[cell + 1]; corner++)
        {
            for ((int store, int end) = water.Pores.Stores(geometry.Corners[corner].Part); store < end; store++)
            {
                if ((drop -= geometry.Corners[corner].Share * mobility.Swap(cell, motion, corner, store).In) < 0)
                {
                    (particle.Store, particle.Corner) = (store, corner);
                    return;
                }
            }
        }
    }

    /// <summary>A store or a bore is well mixed, so the stay in it is exponential.</summary>
    private void Wait(ref Particle particle, double end)
    {
        (int compartment, double outflow) =
            particle.Cell < 0
                ? (~particle.Cell, routing.Outflow[~particle.Cell])
                : (particle.Store, mobility.Swap(particle.Cell, mobility.Cells[particle.Cell], particle.Corner, particle.Store).Out);
        particle.Time = Math.Min(particle.Time + (particle.Random.Exponential() * mobility.Capacity(compartment) / outflow), end);
        if (particle.Time < end)
        {
            particle.Store = Particle.None;
            if (particle.Cell < 0)
            {
                routing.Leave(ref particle, compartment);
            }
        }
    }
}
