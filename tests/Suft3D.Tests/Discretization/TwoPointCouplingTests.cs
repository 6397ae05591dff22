using Suft3D.Discretization;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.Tests.Discretization;

public class TwoPointCouplingTests
{
    [Theory]
    [InlineData("hexahedra")]
    [InlineData("prisms")]
    [InlineData("tetrahedra")]
    public void UnderATiltedTensorNoneIsNegativeAndEveryCornerIsJoined(string elements)
    {
        CellIntegrals cell = Load(elements, out CellShape shape);
        double[] couplings = [.. cell.Couple(SymmetricTensor.Aligned(new Vector3D(2, 1, 2) / 3, 10, 1))];
        double[] twoPoint = new double[couplings.Length];
        TwoPointCouplings.Split(shape, cell.Corners, couplings, twoPoint);
        Assert.True(TwoPointCouplings.HasCrossTerms(shape, couplings, TwoPointCouplings.Noise(couplings)));
        Assert.All(twoPoint, coupling => Assert.True(coupling >= 0));
        IEnumerable<int> joined = cell.Pairs.Where((_, pair) => twoPoint[pair] > 0).SelectMany(pair => (int[])[pair.A, pair.B]);
        Assert.Equal(cell.Corners.Length, joined.Distinct().Count());
    }

    [Theory]
    [InlineData("hexahedra")]
    [InlineData("prisms")]
    public void AnUprightCellKeepsItsCouplings(string elements)
    {
        CellIntegrals cell = Load(elements, out CellShape shape);
        double[] couplings = [.. cell.Couple(SymmetricTensor.Isotropic(1))];
        double[] twoPoint = new double[couplings.Length];
        TwoPointCouplings.Split(shape, cell.Corners, couplings, twoPoint);
        Assert.False(TwoPointCouplings.HasCrossTerms(shape, couplings, TwoPointCouplings.Noise(couplings)));
        Expect.SameCurve(couplings, twoPoint, 1e-12);
    }

    private static CellIntegrals Load(string elements, out CellShape shape)
    {
        Mesh mesh = Trial.ReadGround(IO.DeckErrorTests.Deck, $"mesh.box.elements={elements}").Mesh;
        var integrals = new CellIntegrals(mesh);
        integrals.Load(0);
        shape = mesh.Shapes[0];
        return integrals;
    }
}
