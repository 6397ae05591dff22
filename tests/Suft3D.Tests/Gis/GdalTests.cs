using System.Text.Json.Nodes;
using Suft3D.IO.Decks;
using Suft3D.IO.Gis;
using Suft3D.Simulations;
using Suft3D.Tests.IO;

namespace Suft3D.Tests.Gis;

/// <summary>GDAL reads what we write, and we read what it writes.</summary>
public sealed class GdalTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly string deck;

    public GdalTests()
    {
        Optional.Program("GDAL's programs (Debian's gdal-bin)", "gdal_translate");
        deck = MappedSite.Write(scratch);
    }

    [Theory]
    [InlineData("")]
    [InlineData("-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16 -co COMPRESS=DEFLATE -co PREDICTOR=3")]
    [InlineData("-co COMPRESS=LZW -co PREDICTOR=2 -ot Int16 -scale 0 1 0 4 -a_scale 0.25")]
    [InlineData("-co COMPRESS=PACKBITS -ot Float64 -co ENDIANNESS=BIG -mo AREA_OR_POINT=Point")]
    [InlineData("-co BIGTIFF=YES -co COMPRESS=LZW -co PREDICTOR=3 -ot Float64")]
    [InlineData("-of COG")]
    public void AGeoTiffGivesTheGround(string options)
    {
        var model = (GroundModel)DeckReader.Read(deck, [$"mesh.layered.layers.chalk.top.file='{Tiff(options)}'"]).Model;
        Assert.All(model.Mesh.Nodes.GroupBy(node => (node.X, node.Y)), column => Assert.Equal(MappedSite.Level(column.Key.X, column.Key.Y), column.Max(node => node.Z), 1e-4));
    }

    [Theory]
    [InlineData("other.shp", "")]
    [InlineData("other.shp", "-lco ENCODING=UTF-8 -dim XYZ")]
    [InlineData("other.geojson", "")]
    public void AMultipolygonWithAHoleTakesItsOwnRecharge(string file, string options)
    {
        string path = Convert(file, options);
        Trial trial = Trial.Of(DeckReader.Read(deck, [$"mesh.layered.boundary.file='{path}'", $"flow.boundaries.forest.where.file='{path}'"]).Model);
        Expect.Near(0.001 * MappedSite.ForestArea, trial["forest.flow"][^1] * 86400, 1e-9);
    }

    [Theory]
    [InlineData("other.shp", "-t_srs EPSG:32630", "All layers need one coordinate system")]
    [InlineData("other.shp", "-t_srs EPSG:4326", "is in degrees")]
    [InlineData("other.geojson", "-lco RFC7946=YES", "in degrees")]
    public void AnotherCoordinateSystemIsRefused(string file, string options, string cause) =>
        Assert.Contains(cause, Terminal.Suft3D("check", deck, "--set", $"flow.boundaries.forest.where.file='{Convert(file, options)}'").Messages);

    [Fact]
    public void GdalFindsOurMapsInTheRightPlace()
    {
        string[] settings = ["wells={w: {at: [450300, 130600], screen: [0, 25], rate: -300}}", "capture={inner: {well: w, time: 50}}", "output.points={p: [450500, 130500, 5]}"];
        Terminal.Succeed(["run", deck, "-o", scratch.PathOf("out"), .. settings.SelectMany(setting => (string[])["--set", setting])]);
        Assert.All((string[])["capture", "paths", "water_table"], name => Assert.Contains("ID[\"EPSG\",27700]", Terminal.Call("ogrinfo", "-so", "-al", scratch.PathOf($"out/{name}.geojson"))));
        Assert.Contains("inner", Terminal.Call("ogrinfo", "-al", "-q", "-spat", "450299", "130599", "450301", "130601", scratch.PathOf("out/capture.geojson")));
        JsonNode raster = JsonNode.Parse(Terminal.Call("gdalinfo", "-json", scratch.PathOf("out/water_table.tif")))!;
        Assert.Contains("ID[\"EPSG\",27700]", (string)raster["coordinateSystem"]!["wkt"]!);
        double level = ExpectedValues.ReadColumns(scratch.PathOf("out/series.csv"))["p.water_table"][^1];
        Assert.Equal(level, Pixel("water_table", 450500, 130500), 0.01);
        Assert.Equal(MappedSite.Level(450500, 130500) - level, Pixel("depth_to_water", 450500, 130500), 0.05);
        Assert.Equal((double)raster["bands"]![0]!["noDataValue"]!, Pixel("water_table", 450800, 130800));

        double Pixel(string name, double x, double y) => double.Parse(Terminal.Call("gdallocationinfo", "-valonly", "-geoloc", scratch.PathOf($"out/{name}.tif"), $"{x}", $"{y}"));
    }

    [Fact]
    public void ADamagedGeoTiffGivesAResultOrAClearError() =>
        Mutations.AssertResultOrClearError(
            [.. ((string[])["", "-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16 -co COMPRESS=DEFLATE -co PREDICTOR=3", "-co COMPRESS=LZW -co BIGTIFF=YES"]).Select(options => File.ReadAllBytes(Tiff($"-outsize 6 5 {options}")))],
            3000,
            content => GeoTiffReader.Read(content, "ground.tif")
        );

    [Fact]
    public void ADamagedShapefileGivesAResultOrAClearError()
    {
        byte[] shapes = File.ReadAllBytes(Convert("other.shp", ""));
        byte[] table = File.ReadAllBytes(scratch.PathOf("other.dbf"));
        Mutations.AssertResultOrClearError([shapes], 2000, content => ShapefileReader.Read(content, table, null, "other.shp"));
        Mutations.AssertResultOrClearError([table], 2000, content => ShapefileReader.Read(shapes, content, null, "other.shp"));
    }

    public void Dispose() => scratch.Dispose();

    private static string[] Words(string options) => options.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private string Tiff(string options)
    {
        Terminal.Call("gdal_translate", ["-q", "-a_srs", "EPSG:27700", .. Words(options), scratch.PathOf("ground.asc"), scratch.PathOf("ground.tif")]);
        return scratch.PathOf("ground.tif");
    }

    private string Convert(string file, string options)
    {
        Terminal.Call("ogr2ogr", [.. Words(options), scratch.PathOf(file), scratch.PathOf("site.geojson")]);
        return scratch.PathOf(file);
    }
}
