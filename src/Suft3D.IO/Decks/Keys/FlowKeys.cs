using Suft3D.Flow;
using Suft3D.IO.Decks.Schema;
using Suft3D.Numerics;

namespace Suft3D.IO.Decks.Keys;

internal static class FlowKeys
{
    private static readonly Section State = new("initial state", "Give one key.");

    private static readonly Key<Func<Vector3D, double>> WaterTable = State.Optional(
        "water_table",
        SurfaceKeys.Shape.Then<Func<Vector3D, double>>(level => point => level(point.X, point.Y) - point.Z),
        "Water at rest, with this level."
    );

    private static readonly Key<Func<Vector3D, double>> PressureHead = State.Optional(
        "pressure_head",
        HeadKeys.Head.Shape.Then<Func<Vector3D, double>>(head => _ => head),
        "The same pressure head everywhere."
    );

    private static readonly Section Section = new("flow");
    private static readonly Key<bool> Mode = Section.Required(
        "mode",
        Shapes.Choice(("transient", false), ("steady", true)),
        "Steady flow is solved once, and solutes move on it."
    );

    private static readonly Key<Func<Vector3D, double>?> Initial = Section.Optional(
        "initial",
        State.As<Func<Vector3D, double>?>(state => state.Get(state.OneOf(WaterTable, PressureHead))).OrWord("steady", null),
        "Required for transient flow. `steady` is the steady state under the forcing before time 0."
    );

    private static readonly Key<Boundary[]> Boundaries = Section.Optional("boundaries", BoundaryKeys.Shape, "The rest of the boundary is closed.");

    public static Shape<FlowProblem> Shape { get; } =
        Section.As(flow =>
        {
            bool isSteady = flow.Get(Mode);
            Func<Vector3D, double>? initial = isSteady ? flow.Get(Initial, null) : flow.Get(Initial);
            flow.Refuse(Initial, isSteady && initial is not null, "the flow is steady");
            return new FlowProblem(isSteady, flow.Get(Boundaries, []))
            {
                InitialPressureHead = isSteady ? null : initial,
                StartsAtRest = !isSteady && flow.At(Initial).Has(WaterTable.Name),
            };
        });

    public static bool IsSteady(Value flow) => Section.Open(flow).Get(Mode);
}
