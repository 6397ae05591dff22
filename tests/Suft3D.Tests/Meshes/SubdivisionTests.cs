using Suft3D.Discretization;
using Suft3D.Meshes;
using Suft3D.Tests.IO;

namespace Suft3D.Tests.Meshes;

public class SubdivisionTests
{
    [Theory]
    [InlineData("hexahedra")]
    [InlineData("prisms")]
    [InlineData("tetrahedra")]
    public void TheHalvedCellsFillTheSameSpaceAndKeepTheirGroups(string elements)
    {
        Mesh coarse = Trial.ReadGround(DeckErrorTests.Deck, $"mesh.box.elements={elements}").Mesh;
        Mesh fine = Subdivision.Of(coarse);
        Assert.Equal(3 * 3 * 21, fine.Nodes.Length);
        Assert.Equal(8 * coarse.CellCount, fine.CellCount);
        var integrals = new CellIntegrals(fine);
        for (int cell = 0; cell < fine.CellCount; cell++)
        {
            integrals.Load(cell);
            Assert.Equal(2.0 / fine.CellCount, integrals.Volume, 1e-14);
        }

        Assert.All(coarse.Groups, group => Assert.Equal(4 * group.Value.Faces.Length, fine.Groups[group.Key].Faces.Length));
        Assert.All(fine.Groups["top"].Nodes, node => Assert.Equal(2, fine.Nodes[node].Z));
    }
}
