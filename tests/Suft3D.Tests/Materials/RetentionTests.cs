using CsCheck;
using Suft3D.Materials;
using Suft3D.Materials.Laws;

namespace Suft3D.Tests.Materials;

public class RetentionTests
{
    private static readonly Material Chalk = Presets.Named("hesbaye-chalk");

    private static readonly Dictionary<string, RetentionLaw> Laws = new(Presets.All.ToDictionary(preset => preset.Name, preset => preset.Material.Retention))
    {
        ["air entry"] = new VanGenuchten(0.1, 0.4, 1, 1.1, airEntry: 0.02),
        ["gardner"] = new Gardner(0.1, 0.4, 0.1),
        ["brooks-corey"] = new BrooksCorey(0.05, 0.4, 0.2, 0.6),
        ["haverkamp"] = new Haverkamp(0.075, 0.287, 2.7, 3.96, 5.2, 4.74),
        ["durner"] = new Durner(0.05, 0.5, [new(0.3, 20, 2.5), new(0.7, 0.3, 1.3)]),
        ["kosugi"] = new Kosugi(0.05, 0.4, 1.2, 1.5, 0.5),
        ["modified"] = new ModifiedVanGenuchten((0.02, 0.35, 0.36), 4.1, 1.964, 0.5, (0.2875, 0.9)),
        ["table"] = new MeasuredCurve([(0, 0.4, 1), (0.1, 0.38, 0.5), (1, 0.3, 1e-2), (10, 0.15, 1e-5), (150, 0.08, 1e-9)]),
    };

    public static TheoryData<string> Names => [.. Laws.Keys];

    /// <summary>The expected values were computed from the paper's equations by another program.</summary>
    [Theory]
    [InlineData(0.40, 0.05, 4.570917, 0.399378)]
    [InlineData(0.41, 0.099, 3.262347, 0.408476)]
    public void TheJunctionGivesTheFissureCurve(double matrixWater, double matrixAlpha, double n, double residual)
    {
        var chalk = new Bimodal(0.01, 0.42, (matrixWater, matrixAlpha, 1.1), 10, 0.4);
        Assert.Equal(n, chalk.FissureN, 1e-6);
        Assert.Equal(residual, chalk.FissureResidualWater, 1e-6);
        (Hydraulics wetter, Hydraulics drier) = (chalk.At(-0.4 + 1e-10), chalk.At(-0.4 - 1e-10));
        Expect.Near(wetter.Drainable, drier.Drainable, 1e-9);
        Expect.Near(wetter.Capacity, drier.Capacity, 1e-7);
        Expect.Near(wetter.RelativeConductivity, drier.RelativeConductivity, 1e-7);
    }

    [Theory]
    [InlineData(0, 0.42, 1, 0.4040)]
    [InlineData(0.1, 0.411377, 0.1869645, 0.4012)]
    [InlineData(0.4, 0.399524, 8.666525e-4, 0.3696)]
    [InlineData(3, 0.395875, 2.698691e-4, 0.3544)]
    public void TheChalkHasItsRecomputedValues(double suction, double water, double conductivity, double immobile)
    {
        Hydraulics state = Chalk.Table.At(-suction);
        Assert.Equal(water, 0.01 + state.Drainable, 1e-6);
        Expect.Near(conductivity, state.RelativeConductivity, 1e-6);
        Assert.Equal(immobile, (Chalk with { Partition = new DynamicPartition(0.02, 0) }).Split(state).Immobile, 1e-4);
    }

    [Theory]
    [InlineData(0.43, 10, "raise theta_s or lower matrix.theta_s")]
    [InlineData(0.40, 0.1, "raise junction or fissures.alpha")]
    public void AJunctionThatCannotBeMadeSaysWhatToChange(double matrixWater, double fissureAlpha, string advice) =>
        Assert.Contains(advice, Assert.Throws<ModelException>(() => new Bimodal(0.01, 0.42, (matrixWater, 0.05, 1.1), fissureAlpha, 0.4)).Message);

    [Fact]
    public void EachLawFollowsItsFormula()
    {
        double loam = Math.Pow(1 + Math.Pow(3.6, 1.56), (1 / 1.56) - 1),
            m = 1 - (1 / 1.56);
        AssertAtOneMetre(Laws["loam"], loam, Math.Sqrt(loam) * Math.Pow(1 - Math.Pow(1 - Math.Pow(loam, 1 / m), m), 2));
        AssertAtOneMetre(new Durner(0, 1, [new(0.5, 3.6, 1.56), new(0.5, 3.6, 1.56)]), loam, Laws["loam"].At(-1).RelativeConductivity);
        AssertAtOneMetre(Laws["gardner"], Math.Exp(-0.1), Math.Exp(-0.1));
        AssertAtOneMetre(Laws["brooks-corey"], Math.Pow(0.2, 0.6), Math.Pow(0.2, 2 + (2.5 * 0.6)));
        AssertAtOneMetre(Laws["haverkamp"], 1 / (1 + Math.Pow(2.7, 3.96)), 1 / (1 + Math.Pow(5.2, 4.74)));
        AssertAtOneMetre(Laws["table"], 0.22 / 0.32, 1e-2);
        Assert.Equal(1, Laws["air entry"].At(-0.02).RelativeConductivity);

        static void AssertAtOneMetre(RetentionLaw law, double saturation, double conductivity)
        {
            Expect.Near(saturation, law.At(-1).Drainable / law.Range, 1e-12);
            Expect.Near(conductivity, law.At(-1).RelativeConductivity, 1e-12);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void MeansAgreeWithQuadratureOfTheLawFromSaturatedToDry(string name)
    {
        const int Intervals = 20_000;
        var table = new LawTable(Laws[name]);
        foreach ((double wet, double dry) in ((double, double)[])[(1e-6, 2e-6), (1e-3, 0.3), (0.2, 5), (3, 3.0001), (3, 3.001), (50, 80)])
        {
            Hydraulics[] middles = [.. Enumerable.Range(0, Intervals).Select(k => table.Law.At(-double.Lerp(wet, dry, (k + 0.5) / Intervals)))];
            LawSample first = table.Sample(-wet);
            LawSample second = table.Sample(-dry);
            Expect.Near(middles.Average(state => state.Drainable), LawSample.Mean(first, second).Value[0], 1e-5);
            Expect.Near(middles.Average(state => state.RelativeConductivity), LawSample.Mean(first, second).Value[1], 1e-5);
        }

        Assert.Equal(2, CurvePoint.Area(table.Sample(2).Conductivity, table.Sample(-1e-12).Conductivity), 1e-11);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void SlopesAgreeWithFiniteDifferencesAndTheTableWithItsLaw(string name)
    {
        var table = new LawTable(Laws[name]);
        Gen.Double[-3, 2]
            .Sample(
                power =>
                {
                    double head = -Math.Pow(10, power) * 1.0001,
                        step = -1e-7 * head;
                    foreach (Func<double, Hydraulics> at in (Func<double, Hydraulics>[])[table.Law.At, table.At])
                    {
                        (Hydraulics here, Hydraulics wetter, Hydraulics drier) = (at(head), at(head + step), at(head - step));
                        Assert.Equal((wetter.Drainable - drier.Drainable) / (2 * step), here.Capacity, (1e-5 * here.Capacity) + (1e-14 / step));
                        Assert.Equal(
                            (wetter.RelativeConductivity - drier.RelativeConductivity) / (2 * step),
                            here.ConductivitySlope,
                            (1e-5 * here.ConductivitySlope) + (1e-14 * here.RelativeConductivity / step)
                        );
                        Assert.True(here.Capacity >= 0 && here.ConductivitySlope >= 0);
                    }

                    Assert.Equal(table.Law.At(head).Drainable, table.At(head).Drainable, 1e-6);
                    Assert.Equal(1, table.At(head).RelativeConductivity / table.Law.At(head).RelativeConductivity, 1e-4);
                },
                seed: "0000ZzZzZzZ1",
                iter: 300,
                threads: 1
            );
    }

    [Fact]
    public void IsothermsHaveTheirSlopes() =>
        Assert.All((Isotherm[])[new LinearIsotherm(2), new FreundlichIsotherm(2, 0.6, 3), new LangmuirIsotherm(2, 5)], isotherm =>
            Expect.Near((isotherm.At(0.700001).Sorbed - isotherm.At(0.699999).Sorbed) / 2e-6, isotherm.At(0.7).Slope, 1e-7)
        );

    [Fact]
    public void ConstantWaterShrinksInProportionWhereItDoesNotFit()
    {
        var partition = new ConstantPartition(0.1, 0.3, [new(1, 0)]);
        Assert.Equal(new WaterShares(0.1, 0.3), partition.Split(Chalk.Table, 0.42, 1));
        Assert.Equal(new WaterShares(0.05, 0.15), partition.Split(Chalk.Table, 0.2, 1));
    }
}
