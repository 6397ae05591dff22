using Suft3D.Flow;
using Suft3D.IO.Decks.Schema;
using Suft3D.Materials;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.IO.Decks.Keys;

internal static class FlowKeys
{
    /// <summary>A water content may be beyond a material's range by this much, which is its rounding in a table.</summary>
    private const double ContentRounding = 1e-3;

    private static readonly Section State = new("initial state", "Give one of `water_table`, `pressure_head`, `water_content` and `run`.");

    private static readonly Key<Func<Vector3D, int, double>> WaterTable = State.Optional(
        "water_table",
        SurfaceKeys.Shape.Then<Func<Vector3D, int, double>>(level => (point, _) => level(point.X, point.Y) - point.Z),
        "Water at rest, with this level."
    );

    private static readonly Key<Func<Vector3D, int, double>> PressureHead = State.Optional(
        "pressure_head",
        InitialProfileKeys.Of(HeadKeys.Head, isOnlyOfRock: false),
        "A node between materials takes their mean."
    );

    private static readonly Key<Func<Vector3D, int, double>> WaterContent = State.Optional(
        "water_content",
        InitialProfileKeys.Of(Quantity.Share, isOnlyOfRock: true).Then(CheckContents),
        "Of the matrix and its fissures together. Saturated ground starts at a pressure head of 0."
    );

    private static readonly EarlierRunKeys Earlier = new(State);

    private static readonly Section Section = new("flow");
    private static readonly Key<bool> Mode = Section.Required(
        "mode",
        Shapes.Choice(("transient", false), ("steady", true)),
        "Steady flow is solved once, and solutes move on it."
    );

    private static readonly Key<Func<Vector3D, int, double>?> Initial = Section.Optional(
        "initial",
        State.As<Func<Vector3D, int, double>?>(ReadState).OrWord("steady", null),
        "Required for transient flow. `steady` is the steady state under the forcing before time 0."
    );

    private static readonly Key<Boundary[]> Boundaries = Section.Optional("boundaries", BoundaryKeys.Shape, "The rest of the boundary is closed.");

    public static Shape<FlowProblem> Shape { get; } =
        Section.As(flow =>
        {
            bool isSteady = flow.Get(Mode);
            Func<Vector3D, int, double>? initial = isSteady ? flow.Get(Initial, null) : flow.Get(Initial);
            flow.Refuse(Initial, isSteady && initial is not null, "the flow is steady");
            return new FlowProblem(isSteady, flow.Get(Boundaries, []))
            {
                Initial = isSteady ? null : initial,
                StartsAtRest = !isSteady && flow.At(Initial).Has(WaterTable.Name),
                StartsFromWaterContent = !isSteady && flow.At(Initial).Has(WaterContent.Name),
            };
        });

    public static bool IsSteady(Value flow) => Section.Open(flow).Get(Mode);

    private static Func<Vector3D, int, double> ReadState(Fields state) =>
        state.OneOf<Key>(WaterTable, PressureHead, WaterContent, Earlier.Folder) is Key<Func<Vector3D, int, double>> given
            ? state.Get(given)
            : Earlier.Read(state)("pressure_head", Dimension.Length);

    /// <summary>Refuses a water content that no head gives. A node between materials need only suit one of them.</summary>
    private static Func<Vector3D, int, double> CheckContents(Func<Vector3D, int, double> given, Value source)
    {
        DeckContext context = source.Context;
        Mesh mesh = context.Mesh;
        foreach (int node in Enumerable.Range(0, mesh.Nodes.Length).Where(node => mesh.Continua.Of(node) is Continuum.Rock or Continuum.Store && mesh.Owns(node)))
        {
            int[] cells = [.. mesh.CellsAround(node).ToArray().DistinctBy(cell => context.CellMaterials[cell])];
            if (!cells.Any(cell => Suits(cell, given(mesh.Nodes[node], context.CellMaterials[cell]))))
            {
                Material material = context.Materials[context.CellMaterials[cells[0]]];
                throw source.Error(
                    material.Retention.Drains
                        ? $"{given(mesh.Nodes[node], context.CellMaterials[cells[0]]):G4} at z = {context.Units.Show(mesh.Nodes[node].Z, Dimension.Length, 6)} is not between theta_r and theta_s of '{material.Name}'"
                        : $"'{material.Name}' never drains, so its water content gives no head"
                );
            }
        }

        return given;

        bool Suits(int cell, double content)
        {
            int[] continua = mesh.Continua.WithTwin(cell);
            double Bulk(Func<Materials.Laws.RetentionLaw, double> of) => continua.Sum(own => mesh.ShareOf(own) * of(context.Materials[context.CellMaterials[own]].Retention));
            return context.Materials[context.CellMaterials[cell]].Retention.Drains && content > Bulk(law => law.ResidualWater) && content <= Bulk(law => law.SaturatedWater) + ContentRounding;
        }
    }
}
