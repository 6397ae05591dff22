using MathNet.Numerics.Distributions;
using Suft3D.Tracers.Channels;

namespace Suft3D.Verification;

/// <summary>A made-up logger file of a spring, with all that spoils a real one. 200 g of dye goes in at 06:00, and two channels carry 170 g of it.</summary>
internal static class SpringRecord
{
    public const string Injection = "2024-04-16 06:00";
    public const double Recovery = 0.85;

    private const string Header = """
        "TOA5","synthetic spring","CR300","0","0","CPU:spring.CR300","0","Table1"
        "TIMESTAMP","RECORD","Fluor","Turb","Q"
        "TS","RN","mV","NTU","L/s"
        "","","Avg","Avg","Avg"

        """;

    /// <summary>Mass (g), transit time (h) and Péclet number.</summary>
    public static double[][] Channels { get; } = [[120, 10, 60], [50, 22, 40]];

    /// <summary>Every 10 minutes, from 12 h before the injection to 60 h after it.</summary>
    public static string Text(int seed)
    {
        const double Correlation = 0.8;
        var random = new Random(seed);
        var normal = new Normal(random);
        double[] plumes = [.. ((double[])[7, 16, 29, 41]).Select(hour => hour + (4 * random.NextDouble()))];
        var text = new System.Text.StringBuilder(Header.ReplaceLineEndings("\n"));
        double slow = normal.Sample();
        for (int row = 0; row <= 432; row++)
        {
            double hour = (row / 6.0) - 12;
            double litres = 40 + (30 * Storm((hour - 8) / 8));
            double turbidity = 3 + plumes.Sum(start => 120 * Storm((hour - start) / 0.4));
            double dye = 1e3 * Channels.Sum(path => path[0] * new AdvectionDispersionChannel(path[1], path[2]).Response(hour)) / (3.6 * litres);
            double background = 1.5 + (0.04 * hour);
            slow = (Correlation * slow) + (Math.Sqrt(1 - (Correlation * Correlation)) * normal.Sample());
            double seen = (dye * (1 + (0.02 * slow))) + background + (0.15 * turbidity) + (0.05 * normal.Sample());
            double bubble = random.NextDouble() < 0.015 ? 100 + (300 * random.NextDouble()) : 0;
            string millivolts = random.NextDouble() < 0.005 ? "-7999" : $"{4 + (8 * seen) + bubble:F1}";
            text.Append($"\"{DateTime.Parse(Injection).AddMinutes((10 * row) - 720):yyyy-MM-dd HH:mm:ss}\",{row},{millivolts},{turbidity + (0.1 * normal.Sample()):F1},{litres:F1}\n");
        }

        return text.ToString();
    }

    /// <summary>A quick rise to 1 at an age of 1, and a slow fall.</summary>
    private static double Storm(double age) => age > 0 ? age * Math.Exp(1 - age) : 0;
}
