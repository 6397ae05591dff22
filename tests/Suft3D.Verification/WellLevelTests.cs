namespace Suft3D.Verification;

/// <summary>The level in a well is the same on any mesh. A square of side L held on its edge acts as a circle of radius 0.5394·L.</summary>
public class WellLevelTests
{
    private const string Square = """
        version: 1
        units: {time: d}
        mesh: {box: {x: &side {from: -20, to: 20, cells: 40}, y: *side, z: [0, 10]}}
        materials: {rock: {conductivity: 10, retention: {model: saturated, theta_s: 0.2}}}
        flow: {mode: steady, boundaries: {edge: {where: sides, head: 50}}}
        wells: {w: {at: [0, 0], screen: [0, 10], rate: -500, radius: 0.15}}
        time: {end: 1}
        output: {fields: none}
        """;

    public static MatrixTheoryData<double, string> Refinements => new([2, 0.75, 0.3, 0.1, 0.02], ["hexahedra", "prisms"]);

    public static MatrixTheoryData<double, string> Radii => new([0.01, 0.19, 0.3, 0.9, 1.5, 3.3], ["hexahedra", "prisms", "tetrahedra"]);

    [Theory]
    [MemberData(nameof(Refinements))]
    [Verifies("Wells", "A 0.15 m well, on cells refined to between 2 m and 2 cm", "Thiem")]
    public void RefiningRoundAWellDoesNotMoveItsLevel(double size, string elements)
    {
        Trial run = Trial.Of(
            Square,
            "mesh={layered: {x: [-200, 200], y: [-200, 200], cell_size: 20, layers: {a: {top: 10, cells: 1}}, bottom: 0}}",
            $"mesh.layered.refine={{size: {size}, growth: 1.2}}",
            $"mesh.layered.elements={elements}"
        );
        Expect.Near(Thiem(400, 0.15), Drawdown(run), 0.02);
    }

    [Theory]
    [MemberData(nameof(Radii))]
    [Verifies("Wells", "Radii from 1 cm to 3.3 m, on 1 m cells", "Thiem")]
    public void ABoreMayBeWiderThanItsCells(double radius, string elements) =>
        Expect.Near(Thiem(40, radius), Drawdown(Trial.Of(Square, $"wells.w.radius={radius}", $"mesh.box.elements={elements}")), 0.02);

    [Theory]
    [InlineData(10)]
    [InlineData(160)]
    public void CellsMayBeLongInPlan(int cells) =>
        Expect.Near(Thiem(40, 0.15), Drawdown(Trial.Of(Square, $"mesh.box.y={{from: -20, to: 20, cells: {cells}}}")), 0.02);

    /// <summary>The drawdowns are those of the exact series for a rectangle, round the ellipse that the bore becomes.</summary>
    [Theory]
    [InlineData(10, 21.94)]
    [InlineData(100, 6.165)]
    [Verifies("Wells", "A well in rock with Kx/Ky of 10 and 100", "Exact series")]
    public void TheRockMayBeAnisotropic(double along, double drawdown)
    {
        Trial run = Trial.Of(
            Square,
            "mesh.box={x: &side {from: -1000, to: 1000, cells: 80}, y: *side, z: [0, 10]}",
            $"materials.rock.conductivity=[{along}, 1, 1]",
            "wells.w.radius=0.1"
        );
        Expect.Near(drawdown, Drawdown(run), 0.02);
    }

    private static double Thiem(double side, double radius) => 500 / (2 * Math.PI * 100) * Math.Log(0.5394 * side / radius);

    private static double Drawdown(Trial run) => 50 - run["w.head"][^1];
}
