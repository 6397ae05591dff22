using Suft3D.Numerics;

namespace Suft3D.Tests.Numerics;

public class NearestPointTests
{
    /// <summary>The points lie in a few layers, as the centres of cells do, so many share a coordinate.</summary>
    [Fact]
    public void ItFindsWhatASearchOfAllPointsDoes()
    {
        var random = new RandomStream(3);
        Vector3D[] points = [.. Enumerable.Range(0, 500).Select(k => random.Normal() with { Z = 0.01 * (k % 3) })];
        var nearest = new NearestPoint(points);
        Vector3D[] places = [.. points[..20], .. Enumerable.Range(0, 200).Select(_ => 2 * random.Normal())];
        Assert.Equal(places.Select(place => points.MinBy(point => (point - place).Length)), places.Select(place => points[nearest.To(place)]));
    }
}
