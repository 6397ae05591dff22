namespace Suft3D.Tests.Gis;

/// <summary>A made-up site on the British National Grid: 1 km square with a hole of 200 m, under ground that is a plane.</summary>
internal static class MappedSite
{
    public const string Shapes = """
        {"type": "FeatureCollection", "crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::27700"}}, "features": [
        {"type": "Feature", "properties": {"use": "site", "code": 1}, "geometry": {"type": "Polygon", "coordinates": [
          [[450000, 130000], [451000, 130000], [451000, 131000], [450000, 131000], [450000, 130000]],
          [[450700, 130700], [450700, 130900], [450900, 130900], [450900, 130700], [450700, 130700]]]}},
        {"type": "Feature", "properties": {"use": "forêt", "code": 2}, "geometry": {"type": "MultiPolygon", "coordinates": [
          [[[450110, 130110], [450110, 130410], [450410, 130410], [450410, 130110], [450110, 130110]],
           [[450210, 130210], [450310, 130210], [450310, 130310], [450210, 130310], [450210, 130210]]],
          [[[450530, 130120], [450830, 130120], [450530, 130320], [450530, 130120]]]]}}]}
        """;

    /// <summary>The area of the multipolygon (m²).</summary>
    public const double ForestArea = (300 * 300) - (100 * 100) + (300 * 200 / 2);

    public const string Deck = """
        version: 1
        units: {time: d}
        mesh:
          layered:
            boundary: {file: site.geojson, with: {use: site}}
            cell_size: 150
            layers: {chalk: {top: {file: ground.asc}, cells: 2}}
            bottom: 0
        materials: {chalk: {conductivity: 50, retention: {model: van-genuchten, theta_r: 0, theta_s: 0.1, alpha: 1, n: 2}}}
        flow:
          mode: steady
          boundaries:
            forest: {where: {file: site.geojson, with: {use: forêt}}, recharge: 0.001}
            edge: {where: sides, water_level: 30}
        time: {end: 1}
        """;

    /// <summary>Pixels of 50 m, of which the outermost have no data. The ground rises by 1 % to the east and 2 % to the north.</summary>
    public static string Ground { get; } =
        "ncols 40\nnrows 36\nxllcorner 449500\nyllcorner 129600\ncellsize 50\nNODATA_value -9999\n"
        + string.Join('\n', Enumerable.Range(0, 36).Select(row => string.Join(' ', Enumerable.Range(0, 40).Select(column => row == 0 || column == 0 ? -9999 : Level(449525 + (50 * column), 131375 - (50 * row))))));

    public static double Level(double x, double y) => 60 + (0.01 * (x - 450000)) + (0.02 * (y - 130000));

    /// <summary>Writes its files, and returns the deck's path.</summary>
    public static string Write(Scratch scratch)
    {
        scratch.Write("site.geojson", Shapes);
        scratch.Write("ground.asc", Ground);
        return scratch.Write("deck.yaml", Deck);
    }
}
