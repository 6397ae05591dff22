using Suft3D.Tracers;

namespace Suft3D.Verification;

/// <summary>PHREEQC's example 11. The expected curves are those of its own TRANSPORT, from <c>Example11/transport.pqi</c>.</summary>
public class CationExchangeTests
{
    private static readonly (string Name, double MolarMass)[] Elements = [("Na", 22.990), ("K", 39.098), ("Ca", 40.08), ("Cl", 35.453)];

    private static readonly Dictionary<string, double[]> Expected = ExpectedValues.ReadColumns(
        Repository.PathOf("tests/Suft3D.Verification/Example11/expected.csv")
    );

    /// <summary>Calcium arrives as a shock, in less than one row, so that row shows a small lag as a large difference.</summary>
    [Fact]
    [Verifies("Reactions", "Cation exchange (PHREEQC's example 11) on 40 cells", "PHREEQC's TRANSPORT on 160 cells")]
    public void TheGridMatchesPhreeqcsTransport()
    {
        Dictionary<string, double[]> series = Run();
        double[][] differences =
        [
            .. Elements.Select(element =>
                Expected[element.Name]
                    .Zip(series[$"outlet.{element.Name}"], (expected, found) => Math.Abs((found / element.MolarMass) - expected) / Expected[element.Name].Max())
                    .ToArray()
            ),
        ];
        double lag = (Arrival(series["outlet.Ca"]) / Arrival(Expected["Ca"])) - 1;
        double mean = differences.Max(curve => curve.Average());
        Expect.Report(
            $"result: {100 * mean:F1} % of the peak on average; the calcium front is {100 * lag:F1} % late, which is {100 * differences.Max(curve => curve.Max()):F0} % in one row"
        );
        Assert.InRange(mean, 0, 0.01);
        Assert.InRange(lag, -0.01, 0.01);
        Expect.Near(Expected["K"].Max(), series["outlet.K"].Max() / 39.098, 0.01);

        static double Arrival(double[] curve) => new BreakthroughCurve(Expected["time"], curve).FirstArrival(0.5)!.Value;
    }

    [Fact]
    [Verifies("Reactions", "The same on 600 parcels: the mass of each element that has left", "PHREEQC's TRANSPORT on 160 cells")]
    public void ParcelsMatchPhreeqcsTransport()
    {
        Dictionary<string, double[]> series = Run("particles={count: 600, mixing: 1}");
        Array.ForEach(Elements, element => AssertEluted(series, element, 0.03));
    }

    /// <summary>Chloride takes no part in the exchange. Pooled in control volumes of half the column, it would arrive at once.</summary>
    [Fact]
    public void ParcelsInOneControlVolumeKeepTheirOwnWater() =>
        AssertEluted(Run("particles={count: 300, mixing: 1}", "mesh.box.z.cells=2"), Elements[^1], 0.02);

    private static Dictionary<string, double[]> Run(params string[] settings)
    {
        using var scratch = new Scratch();
        string deck = Repository.PathOf("cases/cation-exchange/deck.yaml");
        Optional.WithPhreeqc(["run", deck, "-o", scratch.PathOf("out"), .. settings.SelectMany(setting => (string[])["--set", setting])]);
        return ExpectedValues.ReadColumns(scratch.PathOf("out/series.csv"));
    }

    private static void AssertEluted(Dictionary<string, double[]> series, (string Name, double MolarMass) element, double share)
    {
        const double VolumeInRow = 0.003 * 0.4;
        double[] curve = Expected[element.Name];
        IEnumerable<double> eluted = curve.Select((last, row) => VolumeInRow * element.MolarMass * (curve[..(row + 1)].Sum() - (0.5 * (curve[0] + last))));
        Expect.SameCurve(eluted, series[$"outlet.{element.Name}.mass"].Select(mass => -mass), share);
    }
}
