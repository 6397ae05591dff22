using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Capture;

/// <summary>What paths follow.</summary>
/// <param name="Layout">The graph.</param>
/// <param name="Fields">Their periods follow each other, and cover the time that paths take.</param>
/// <param name="Zone">The outlet, and how time is counted.</param>
internal sealed record PathFlows(FlowLayout Layout, VelocityField[] Fields, CaptureZone Zone);

/// <summary>One particle of water, moved by advection alone, forward or back in time.</summary>
/// <param name="flows">What it follows.</param>
/// <param name="direction">1 with the flow, and -1 against it.</param>
/// <param name="window">The field that it starts in, at the end that it leaves from.</param>
/// <param name="random">It chooses among the ways out where waters mix.</param>
internal sealed class Pathline(PathFlows flows, int direction, int window, RandomStream random)
{
    /// <summary>A path that crosses so many blocks is circling in flow that is no more than rounding.</summary>
    private const int MostMoves = 30_000;

    private readonly Mesh mesh = flows.Layout.Mesh;
    private readonly double[] at = new double[3];
    private RandomStream random = random;
    private int window = window;
    private double timeInWindow;
    private bool hasEnded;

    /// <summary>It is in a block, or else at a node.</summary>
    private Block? block;
    private int node;

    /// <summary>Whether it came to a node of the ground through that node's faces on the mesh's edge.</summary>
    private bool cameByEdge;

    /// <summary>If given, it gets the age and place at each move.</summary>
    public List<(double Age, Vector3D Place)>? Points { get; init; }

    /// <summary>s.</summary>
    public double Age { get; private set; }

    /// <summary>The port by which it left, or <see cref="FlowLayout.None"/>.</summary>
    public int Port { get; private set; } = FlowLayout.None;

    /// <summary>Whether it left through a side of the mesh.</summary>
    public bool LeftBySide { get; private set; }

    public bool IsCaptured { get; private set; }

    /// <summary>Whether another stream of random numbers could have taken it elsewhere.</summary>
    public bool HasMixed { get; private set; }

    private VelocityField Field => flows.Fields[window];

    public Pathline From(int cell, int corner, Vector3D place)
    {
        block = Field.BlockOf(cell, corner);
        at[0] = place.X;
        at[1] = place.Y;
        at[2] = place.Z;
        return Follow();
    }

    /// <summary>Starts with water that crosses an outlet of a node.</summary>
    public Pathline From(int start, Outlet outlet)
    {
        node = start;
        cameByEdge = outlet.IsOnEdge;
        return Follow();
    }

    private Pathline Follow()
    {
        for (int move = 0; move < MostMoves && !hasEnded; move++)
        {
            if (block is null)
            {
                LeaveNode();
            }
            else if (block.Shape.IsApex)
            {
                LeaveApex(block);
            }
            else
            {
                Cross(block);
            }
        }

        return this;
    }

    private double WaterIn(Block own) => flows.Zone.Retardation * (flows.Zone.IsFromSurface ? own.Water : own.SaturatedWater);

    private void Cross(Block own)
    {
        Span<Pollock> axes = stackalloc Pollock[3];
        int exit = 0;
        double time = double.PositiveInfinity;
        for (int axis = 0; axis < 3; axis++)
        {
            axes[axis] = new(direction * own.Faces[axis].Inflow, direction * own.InnerOutflow[axis]);
            double toFace = axes[axis].TimeToFace(at[axis]);
            exit = toFace < time ? axis : exit;
            time = Math.Min(time, toFace);
        }

        Span<double> middle = stackalloc double[3];
        for (int axis = 0; axis < 3; axis++)
        {
            middle[axis] = double.IsFinite(time) ? axes[axis].After(at[axis], 0.5 * time) : at[axis];
        }

        double water = WaterIn(own) * own.Shape.Stretch(middle);
        double left = Field.Flow.Period.Length - timeInWindow;
        bool reachesFace = water * time < left;
        bool isInward = axes[exit].At(at[exit]) > 0;
        hasEnded = double.IsInfinity(time) && double.IsInfinity(left);
        if (hasEnded)
        {
            return;
        }

        for (int axis = 0; axis < 3; axis++)
        {
            at[axis] = axes[axis].After(at[axis], reachesFace ? time : left / water);
        }

        Wait(reachesFace ? water * time : left);
        Points?.Add((Age, PlaceIn(own)));
        if (!reachesFace)
        {
            block = Field.BlockOf(own.Cell, own.Corner);
        }
        else if (isInward)
        {
            PassInner(own, exit);
        }
        else
        {
            PassOuter(own.Faces[exit]);
        }
    }

    /// <summary>Lets time pass, into later fields if need be. The path ends with the last.</summary>
    private void Wait(double duration)
    {
        while (duration >= Field.Flow.Period.Length - timeInWindow && !hasEnded)
        {
            double left = Field.Flow.Period.Length - timeInWindow;
            Age += left;
            duration -= left;
            timeInWindow = 0;
            hasEnded = window + direction < 0 || window + direction >= flows.Fields.Length;
            window += hasEnded ? 0 : direction;
        }

        Age += hasEnded ? 0 : duration;
        timeInWindow += duration;
    }

    private void PassInner(Block own, int crossed)
    {
        block = Field.BlockOf(own.Cell, own.Shape.Ends[crossed]);
        if (block.Shape.IsApex)
        {
            return;
        }

        int entered = Array.IndexOf(block.Ends, own.Node);
        (int first, int second) = own.Shape.AxesAlong(crossed);
        (double along, double across) = own.Shape.IsApex ? (random.Uniform(), random.Uniform()) : (at[first], at[second]);
        int onward = own.Shape.IsApex ? block.Shape.AxesAlong(entered).First : own.Shape.AxisBeyond(crossed, first);
        Enter(entered, 1, onward, along, across);
    }

    /// <summary>A sink takes a strip along the face's edge, and the rest of the water spreads over the whole face. A source does the reverse.</summary>
    private void PassOuter(OuterFace face)
    {
        Block own = face.Owner;
        (int first, int second) = own.Shape.AxesAlong(face.Axis);
        (double along, double across) = own.Shape.IsApex ? (random.Uniform(), random.Uniform()) : (at[face.SinkAxis], at[first + second - face.SinkAxis]);
        double onward = direction * (face.Opposite?.Inflow ?? 0);
        bool hasSink = face.Sink != 0 || face.Opposite is null;
        along = hasSink ? 1 + ((1 - along) * direction * face.Inflow / onward) : along;
        if (face.Opposite is { } next && onward > 0 && along >= 0)
        {
            block = Field.BlockOf(next.Owner.Cell, next.Owner.Corner);
            Enter(next.Axis, 0, next.SinkAxis, along, across);
            return;
        }

        LeftBySide = face.Opposite is null && ControlVolumeFlow.IsUpright(mesh, face);
        Take(own.Node, Choose(Field.At(own.Node).Outlets, outlet => outlet.IsOnEdge == face.Opposite is null ? direction * outlet.Outflow : 0));
    }

    private void Enter(int axis, double level, int alongAxis, double along, double across)
    {
        if (!block!.Shape.IsApex)
        {
            at[axis] = level;
            at[alongAxis] = along;
            at[3 - axis - alongAxis] = across;
        }
    }

    /// <summary>An apex is thin, and counts as well mixed.</summary>
    private void LeaveApex(Block own)
    {
        double[] outflows = [.. own.InnerOutflow.Concat(own.Faces.Select(face => -face.Inflow)).Select(flow => Math.Max(direction * flow, 0))];
        int exit = Pick(outflows);
        hasEnded = exit < 0;
        if (hasEnded)
        {
            return;
        }

        Wait(WaterIn(own) / outflows.Sum());
        if (exit < own.Ends.Length)
        {
            PassInner(own, exit);
        }
        else
        {
            PassOuter(own.Faces[exit - own.Ends.Length]);
        }
    }

    private void LeaveNode()
    {
        ControlVolumeFlow volume = Field.At(node);
        if (volume.Blocks.Length > 0 && (Emit(volume, face => face.Opposite is null == cameByEdge) || Emit(volume, _ => true)))
        {
            return;
        }

        double outflow = volume.Outlets.Sum(outlet => Math.Max(direction * outlet.Outflow, 0));
        Points?.Add((Age, flows.Layout.Graph[node].Position));
        if (volume.Blocks.Length == 0 && outflow > 0)
        {
            Wait(flows.Zone.Retardation * Field.WaterAt(node) / outflow);
        }

        LeftBySide = false;
        Take(node, Choose(volume.Outlets, outlet => direction * outlet.Outflow));
    }

    /// <summary>Puts the particle on one of the faces at which a node's sources enter the ground. Returns false if there is none.</summary>
    private bool Emit(ControlVolumeFlow volume, Func<OuterFace, bool> isOpen)
    {
        double[] emitted = [.. volume.Faces.Select(face => isOpen(face) && direction * face.Sink < 0 ? Emitted(face) : 0)];
        int chosen = Pick(emitted);
        if (chosen >= 0)
        {
            OuterFace face = volume.Faces[chosen];
            block = face.Owner;
            HasMixed = true;
            Enter(face.Axis, 0, face.SinkAxis, random.Uniform() * emitted[chosen] / (direction * face.Inflow), random.Uniform());
        }

        return chosen >= 0;

        double Emitted(OuterFace face) => Math.Max((direction * face.Inflow) + Math.Min(direction * (face.Opposite?.Inflow ?? 0), 0), 0);
    }

    private void Take(int from, Outlet? outlet)
    {
        block = null;
        if (hasEnded || outlet is null)
        {
            hasEnded = true;
            return;
        }

        Port = outlet.Way.Port;
        node = outlet.Way.Node;
        IsCaptured = direction > 0 && flows.Zone.Takes(outlet.Way);
        hasEnded = IsCaptured || Port != FlowLayout.None;
        cameByEdge = !hasEnded && Array.Exists(Field.At(node).Outlets, back => back.Way.Node == from && back.IsOnEdge);
    }

    private Outlet? Choose(Outlet[] outlets, Func<Outlet, double> weightOf)
    {
        double[] weights = Array.ConvertAll(outlets, outlet => Math.Max(weightOf(outlet), 0));
        HasMixed |= weights.Count(weight => weight > 0) > 1;
        return outlets.ElementAtOrDefault(Pick(weights));
    }

    private int Pick(double[] weights) => WeightedChoice.Of(weights, random.Uniform());

    private Vector3D PlaceIn(Block own)
    {
        Vector3D[] points = own.Shape.Points([.. mesh.NodesOf(own.Cell).ToArray().Select(corner => mesh.Nodes[corner])]);
        double[] weights = SubVolume.Cube.At(new(at[0], at[1], at[2])).Values;
        return points[0] + Vector3D.Sum(points.Zip(weights, (point, weight) => weight * (point - points[0])));
    }
}
