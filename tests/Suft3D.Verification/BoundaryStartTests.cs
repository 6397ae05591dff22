namespace Suft3D.Verification;

/// <summary>Every kind of boundary holds its own condition from the first step, whatever the start.</summary>
public class BoundaryStartTests
{
    private const double Minute = 60;

    /// <summary>The boundary under test lies on a side 4 m high, or on the base or the top, which are 10 m long.</summary>
    private const string Bank = """
        version: 1
        units: {time: min}
        mesh: {box: {x: {from: 0, to: 10, cells: 5}, z: {from: 0, to: 4, cells: 8}}}
        materials: {bank: {preset: sandy-loam, specific_storage: 1e-4}}
        flow:
          mode: transient
          boundaries: {back: {where: {group: xmin, z: [0.5, 1]}, head: 2.2}}
        time: {end: 1}
        output: {series: {at: [1]}, points: {foot: [10, 0], crest: [10, 4]}}
        """;

    public static TheoryData<string> Starts =>
        ["steady", "{water_table: 0.2}", "{water_table: 3}", "{water_table: 7}", "{pressure_head: -30}", "{pressure_head: 0}", "{pressure_head: 2}"];

    [Theory]
    [MemberData(nameof(Starts))]
    public void AHeadIsHeld(string start)
    {
        Trial run = Run(start, "where: xmax, head: 1.3");
        Expect.SameCurve([1.3, 1.3], [run["foot.head"][^1], run["crest.head"][^1]], 1e-12);
    }

    [Theory]
    [MemberData(nameof(Starts))]
    public void APressureHeadIsHeld(string start) => Expect.Near(-0.7, Run(start, "where: top, pressure_head: -0.7")["crest.pressure_head"][^1], 1e-12);

    [Theory]
    [MemberData(nameof(Starts))]
    public void ALevelIsHeldUnderWaterAndClosedAbove(string start)
    {
        Trial run = Run(start, "where: xmax, water_level: 1.3");
        Trial lowSide = Run(start, "where: {group: xmax, z: [0, 2]}, water_level: 1.3");
        Expect.Near(1.3, run["foot.head"][^1], 1e-12);
        Expect.Near(lowSide["tested.volume"][^1], run["tested.volume"][^1], 1e-9);
    }

    [Theory]
    [MemberData(nameof(Starts))]
    public void AFluxEnters(string start) => Expect.Near(10 * 1e-6, Run(start, "where: top, flux: 1e-6")["tested.volume"][^1], 1e-12);

    [Theory]
    [MemberData(nameof(Starts))]
    public void ASeepageFaceHasNoPressureAndLetsNothingIn(string start)
    {
        Trial run = Run(start, "where: xmax, seepage: true");
        Assert.True(run["foot.pressure_head"][^1] <= 0 && run["crest.pressure_head"][^1] <= 0);
        Assert.Equal(start.Contains("-30") ? 0 : -1, Math.Sign(run["tested.volume"][^1]));
    }

    [Theory]
    [MemberData(nameof(Starts))]
    public void FreeDrainageHasAUnitGradient(string start)
    {
        Trial run = Run(start, "where: bottom, free_drainage: true");
        Materials.Material soil = run.Ground.Materials[0];
        double drainage = Along(run, 0).Sum(node => node.Length * soil.Conductivity.Zz * soil.Retention.At(node.PressureHead).RelativeConductivity);
        Expect.Near(drainage, -run["tested.flow"][^1], 1e-3);
    }

    [Theory]
    [MemberData(nameof(Starts))]
    public void LeakageFollowsTheHead(string start)
    {
        Trial run = Run(start, "where: bottom, leakage: {head: 1.5, leakance: 1e-4}");
        Expect.Near(Along(run, 0).Sum(node => node.Length * 1e-4 / Minute * (1.5 - node.PressureHead)), run["tested.flow"][^1], 1e-6);
    }

    [Theory]
    [MemberData(nameof(Starts))]
    public void TheSurfacePondsNoDeeperThanItMay(string start)
    {
        Trial run = Run(start, "where: top, atmosphere: {rain: 1e-6, max_ponding: 0.01}");
        Assert.All(Along(run, 4), node => Assert.True(node.PressureHead <= 0.01));
        Assert.True(run["tested.volume"][^1] <= 10 * 1e-6 * (1 + 1e-9));
    }

    [Theory]
    [MemberData(nameof(Starts))]
    public void TheSurfaceDriesNoFurtherThanItMay(string start)
    {
        Trial run = Run(start, "where: top, atmosphere: {evaporation: 0.1, min_pressure_head: -50}");
        Assert.All(Along(run, 4), node => Assert.InRange(node.PressureHead, -50, 0));
        Assert.True(run["tested.volume"][^1] < 0);
    }

    [Theory]
    [MemberData(nameof(Starts))]
    public void RootsTakeNoMoreThanTheirDemand(string start)
    {
        Trial run = Run(start, "where: {z: [3, 4]}, roots: {transpiration: 1e-8, feddes: [-0.1, -0.25, -4, -80]}");
        Assert.InRange(-run["tested.volume"][^1], 0, 10 * 1e-8 * (1 + 1e-9));
    }

    /// <summary>A bank that starts under water drains as it does when its foot is held at zero pressure.</summary>
    [Fact]
    public void ASubmergedSeepageFaceDrains()
    {
        string[] longDrain = ["flow.boundaries.back=null", "time.end=300 d", "output.series={at: [300 d]}"];
        Trial run = Run("{water_table: 3}", "where: xmax, seepage: true", longDrain);
        Trial held = Run("{water_table: 3}", "where: {group: xmax, z: [0, 0]}, pressure_head: 0", longDrain);
        Assert.Equal(0, run["foot.pressure_head"][^1]);
        Expect.Near(held["tested.volume"][^1], run["tested.volume"][^1], 0.02);
    }

    private static Trial Run(string start, string boundary, params string[] settings) =>
        Trial.Of(Bank, [$"flow.initial={start}", $"flow.boundaries.tested={{{boundary}}}", .. settings]);

    /// <summary>The nodes at one elevation, each with the length of boundary that it has.</summary>
    private static IEnumerable<(double Length, double PressureHead)> Along(Trial run, double elevation) =>
        from node in run.Ground.Mesh.Nodes.Index()
        where node.Item.Z == elevation
        select (node.Item.X is 0 or 10 ? 1.0 : 2.0, run.Fields["pressure_head"][node.Index]);
}
