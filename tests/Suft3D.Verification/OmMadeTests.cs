using System.Numerics;
using MathNet.Numerics;
using Suft3D.Tracers;

namespace Suft3D.Verification;

/// <summary>OM-MADE's seven validation decks, imported and run as they come, against exact solutions and other programs.</summary>
public class OmMadeTests
{
    [Fact]
    [Verifies("Conduits", "OM-MADE's pure diffusion", "Exact")]
    public void PureDiffusionIsAnErrorFunction()
    {
        (double[] x, double[] profile, _) = LastProfile("PureDiffusion");

        // The far end is closed, so it reflects.
        double spread = 2 * Math.Sqrt(0.05 * 4320000);
        Expect.SameCurve(x.Select(at => 350 * (SpecialFunctions.Erfc(at / spread) + SpecialFunctions.Erfc((3000 - at) / spread))), profile, 0.02);
    }

    /// <summary>The inlet is held at 250 for one step of 360 s, which is 900 g.</summary>
    [Theory]
    [InlineData(18000)]
    [InlineData(126000)]
    [Verifies("Conduits", "OM-MADE's advection and dispersion", "Exact")]
    public void ASlugSpreadsAsTheExactSolution(double time)
    {
        (double[] x, double[] profile, Trial run) = LastProfile("Advection_Dispersion", $"time.end={time}");
        Expect.SameCurve(
            x.Select(at =>
                250
                * Integrate.GaussLegendre(
                    age => at * Math.Exp(-Math.Pow(at - (0.01 * age), 2) / (0.01 * age)) / Math.Sqrt(0.01 * Math.PI * age * age * age),
                    time - 360,
                    time,
                    16
                )
            ),
            profile,
            0.02
        );
        Expect.Near(900, run.Total("tracer.storage.water"), 0.002);
    }

    /// <summary>The inlet is 350 until the sample at 11000 s.</summary>
    [Fact]
    public void PureAdvectionKeepsItsFrontsItsMassAndItsBounds()
    {
        (double[] x, double[] profile, Trial run) = LastProfile("PureAdvection");
        Assert.Equal(1330, new BreakthroughCurve(x, profile).FirstArrival(0.5)!.Value, 1.0);
        Assert.Equal(1440, -new BreakthroughCurve([.. x.Reverse().Select(at => -at)], [.. profile.Reverse()]).FirstArrival(0.5)!.Value, 1.0);
        Expect.Near(350 * 0.01 * 11000, run.Total("tracer.storage.water"), 1e-3);
        Assert.Equal((0, 350), (run.Result.Solutes[0].Lowest, Math.Round(run.Result.Solutes[0].Highest, 9)));
    }

    /// <summary>
    /// Each reference is named with the first of its columns and the step between them. The lag is how much later the deck's inlet acts than the
    /// reference's: the Dirac mass is a pulse of one step, centred half a step in, and OTIS spreads Uvas Creek's changes over the step before OM-MADE samples them.
    /// </summary>
    [Theory]
    [InlineData("OTIS_App1", "x105 x281 x433 x619", "zone1.tracer", 2, 1, 90)]
    [InlineData("OTIS_App1", "x281 x433 x619", "zone2.tracer", 8, 1, 90)]
    [InlineData("OTIS_App3", "x2000", "tracer", 2, 1, 0)]
    [InlineData("WSADE", "x10 x25 x40", "zone1.tracer", 1, 2, 0.005)]
    [InlineData("WSADE", "x10 x25 x40", "zone2.tracer", 2, 2, 0.005)]
    [InlineData("DADE", "x10 x25 x40", "tracer", 4, 4, 0.005)]
    [Verifies("Conduits", "OM-MADE's Uvas Creek, decay and two-channel decks", "OTIS, WSADE and DADE")]
    public void AnImportedDeckAgreesWithItsReference(string name, string points, string quantity, int firstColumn, int stride, double lag)
    {
        Trial run = Trial.Of(
            Import($"Validations/Comparison_{name}"),
            name.StartsWith("OTIS", StringComparison.Ordinal) ? [] : ["output.series.every=0.005"]
        );

        // OTIS prints its times to three digits, or in hours.
        (double Time, double[] Values)[] reference =
        [
            .. Rows($"Validations/Comparison_{name}/{name}_RefData.txt")
                .Select(
                    (row, index) =>
                        (
                            lag
                                + (
                                    name switch
                                    {
                                        "OTIS_App1" => 360.0 * index,
                                        "OTIS_App3" => 3600 * row[0],
                                        _ => row[0],
                                    }
                                ),
                            row
                        )
                )
                .Where(row => row.Item1 <= run.Model.EndTime),
        ];
        Assert.All(points.Split(' ').Index(), point =>
            Expect.SameCurve(
                reference.Select(row => row.Values[firstColumn + (stride * point.Index)]),
                reference.Select(row => new BreakthroughCurve(run["time"], run[$"{point.Item}.{quantity}"]).At(row.Time)),
                0.02
            )
        );
    }

    /// <summary>At the stations nearest the inlet a front passes within a few of OTIS's steps, so the exact solutions stand in for it.</summary>
    [Fact]
    [Verifies("Conduits", "The nearest station of each OTIS deck", "Exact")]
    public void TheNearestStationsOfOtisAgreeWithExactSolutions()
    {
        Trial decaying = Trial.Of(Import("Validations/Comparison_OTIS_App3")),
            uvas = Trial.Of(Import("Validations/Comparison_OTIS_App1"));
        Expect.SameCurve(
            decaying["time"].Select(time => 100 * Pulse(s => Complex.Exp(100 * Roots(1, 5, 0.1, s + 1e-4).Falling), time, 3600, 10944)),
            decaying["x100.tracer"],
            0.02
        );
        Expect.SameCurve(uvas["time"].Select(time => 3.7 + (7.7 * Pulse(AtTheJoin, time, 720, 11520))), uvas["x38.zone1.tracer"], 0.02);

        // The first two reaches, with equal concentration and dispersive flux where they meet. What lies 67 m further down has no effect there.
        static Complex AtTheJoin(Complex s)
        {
            ((Complex up, Complex down), Complex next) = (
                Roots(0.30, 0.12, 0.0125, s),
                0.42 * 0.15 / (0.30 * 0.12) * Roots(0.42, 0.15, 0.0125, s).Falling
            );
            return (up - down) * Complex.Exp(38 * down) / (up - next + ((next - down) * Complex.Exp(38 * (down - up))));
        }

        static (Complex Rising, Complex Falling) Roots(double area, double dispersion, double flow, Complex s) =>
            Complex.Sqrt(Math.Pow(flow / area, 2) + (4 * dispersion * s)) is var root
                ? (((flow / area) + root) / (2 * dispersion), ((flow / area) - root) / (2 * dispersion))
                : default;

        static double Pulse(Func<Complex, Complex> response, double time, double from, double to) =>
            Laplace.Invert(s => response(s) / s, time - from) - Laplace.Invert(s => response(s) / s, time - to);
    }

    [Fact]
    [Verifies("Conduits", "Furfooz at 150 m and 770 m, with Table 2 of Tinet et al. (2019) and a dose of 200 g", "Measured by Dewaide et al.")]
    public void FurfoozMatchesBothFluorometersAndItsInletLetsInMoreThanTheDose()
    {
        Trial run = Trial.OfCase("furfooz/sulforhodamine.yaml");
        (BreakthroughCurve near, BreakthroughCurve far) = (new(run["time"], run["tqf.dye"]), new(run["time"], run["gds.dye"]));
        (double first, double second) = (
            near.Against(Furfooz("TQF", 10))!.Value.NashSutcliffe!.Value,
            far.Against(Furfooz("GDS", 600))!.Value.NashSutcliffe!.Value
        );
        double entered = ((string[])["main", "side", "pool"]).Sum(zone => run.Total($"dye.{zone}.inlet.in") + run.Total($"dye.{zone}.inlet.out"));
        Expect.Report($"result: Nash-Sutcliffe {first:F4} and {second:F4}; {1000 * entered:F1} g entered");
        Assert.True(first >= 0.95 && second >= 0.98);
        Assert.InRange(entered, 0.21, 0.23);

        // The measured peaks are at 80 h and 218 h.
        double[] peaks =
        [
            .. Enumerable
                .Range(1, far.Times.Length - 2)
                .Where(row => far.Values[row] > 0.5 * far.Peak && far.Values[row] > Math.Max(far.Values[row - 1], far.Values[row + 1]))
                .Select(row => far.Times[row] / 3600),
        ];
        Assert.Equal([80, 218], peaks, (measured, found) => Math.Abs(found / measured - 1) < 0.04);
    }

    /// <summary>The cases were written from the paper's tables, and the imports come from OM-MADE's own files.</summary>
    [Theory]
    [InlineData("Furfooz_TracerTest3", "x770.tracer", "furfooz/sulforhodamine.yaml", "gds.dye", 1e6)]
    [InlineData("_INPUTFILES.txt", "x619.tracer", "uvas-creek/chloride.yaml", "x619.chloride", 1e3)]
    public void ACaseAgreesWithItsImport(string path, string imported, string deck, string column, double scale) =>
        Expect.SameCurve(Trial.Of(Import(path))[imported], Trial.OfCase(deck)[column].Select(value => scale * value), 0.01);

    /// <summary>Sulforhodamine B in SI units, up to a time in hours.</summary>
    internal static BreakthroughCurve Furfooz(string station, double until)
    {
        double[][] rows = [.. Rows($"Furfooz_TracerTest3/Tracage3_{station}.txt").Where(row => row[0] <= until)];
        return new([.. rows.Select(row => 3600 * row[0])], [.. rows.Select(row => 1e-6 * row[2])]);
    }

    private static double[][] Rows(string file) =>
        [
            .. File.ReadLines(Optional.SharedData($"ommade/{file}"))
                .Where(line => line.Trim().Length > 0)
                .Select(line => Array.ConvertAll(line.Trim().Split('\t'), double.Parse)),
        ];

    private static string Import(string path) => Terminal.Succeed("import", "om-made", Optional.SharedData($"ommade/{path}")).Output;

    private static (double[] Distances, double[] Profile, Trial Run) LastProfile(string name, params string[] settings)
    {
        Trial run = Trial.Of(Import($"Validations/{name}"), settings);
        return ([.. run.Model.Geometry!.Value.Mesh.Nodes.Select(node => node.X)], run.Fields["tracer"], run);
    }
}
