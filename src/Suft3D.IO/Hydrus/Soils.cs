using static Suft3D.IO.Hydrus.DeckText;

namespace Suft3D.IO.Hydrus;

/// <summary>A project's hydraulic model, and each material's parameters: θr, θs, α, n, Ks and l, and then the model's own.</summary>
internal sealed class Soils
{
    private const int VanGenuchten = 0;
    private const int Modified = 1;
    private const int BrooksCorey = 2;
    private const int AirEntry = 3;
    private const int Kosugi = 4;
    private const int Durner = 5;
    private const int BySaturation = 6;
    private const int ByHead = 7;

    /// <summary>In place of 0, which a matrix that follows heads may not have (m/s).</summary>
    private const string NoConductivity = "1e-20 m/s";

    private readonly int model;
    private readonly HydrusLine[] lines;

    /// <summary>With hysteresis the lines are those of the modified law, whose θm follows l.</summary>
    private readonly bool isDryingCurve;

    public Soils(HydrusBlock block, int materials, Omissions omissions)
    {
        block.Next("the range of the tables");
        HydrusLine choice = block.Next("the hydraulic model");
        model = choice[0] switch
        {
            8 => throw Omissions.Refusal(choice, "dual permeability as HYDRUS gives it (see 'fissures' in the manual)"),
            9 => throw Omissions.Refusal(choice, "hydraulic properties from MATER.IN (see the retention model 'table' in the manual)"),
            _ => choice.Whole(0, VanGenuchten, ByHead),
        };
        isDryingCurve = choice[1] > 0;
        omissions.Meet(isDryingCurve, "hysteresis", "hysteresis, without which the drying curves hold", choice);
        block.Next(isDryingCurve ? 1 : 0, "the initial branch of hysteresis");
        lines = block.Next(materials, "the last material");
    }

    /// <summary>Its mobile region becomes fissures, and its immobile one their matrix.</summary>
    public bool IsDual => model >= BySaturation;

    /// <summary>Whether boundaries must be given to the mobile region by name.</summary>
    public bool MatrixHasHeads => model == ByHead;

    /// <summary>The share of the volume that is fissures. With it, both continua have the whole porosity as their θs.</summary>
    public double MobileShare(int material) => lines[material][1] / (lines[material][1] + lines[material][7]);

    /// <summary>A material's keys. For dual porosity, those of the matrix and then those of its fissures.</summary>
    public (List<string> Own, List<string> Fissures) KeysOf(int material)
    {
        HydrusLine soil = lines[material];
        if (!IsDual)
        {
            return ([$"conductivity: {Number(soil[4])}", $"retention: {LawOf(soil)}"], []);
        }

        double share = soil[7] > 0 && soil[1] > 0 ? MobileShare(material) : throw Omissions.Refusal(soil, "dual porosity in which a region has no pores");
        (double alpha, double n) = MatrixHasHeads ? (soil[8], soil[9]) : (soil[2], soil[3]);
        return (
            [.. MatrixHasHeads ? [$"conductivity: {NoConductivity}"] : Array.Empty<string>(), $"retention: {Map("van-genuchten", Curve(soil[6] / (1 - share), soil[7] / (1 - share), alpha, n, 0.5))}"],
            [
                $"share: {Number(share)}",
                $"conductivity: {Number(soil[4] / share)}",
                $"retention: {Map("van-genuchten", Curve(soil[0] / share, soil[1] / share, soil[2], soil[3], soil[5]))}",
                $"transfer: {(MatrixHasHeads ? $"{{half_width: 1, shape: 1, scaling: 1, conductivity: {Number(soil[10])}}}" : Map("saturation", ("rate", soil[8])))}",
            ]
        );
    }

    private static (string, double)[] Curve(double residual, double saturated, double alpha, double n, double tortuosity) =>
        [("theta_r", residual), ("theta_s", saturated), ("alpha", alpha), ("n", n), ("tortuosity", tortuosity)];

    private string LawOf(HydrusLine soil)
    {
        (string, double)[] curve = Curve(soil[0], soil[1], soil[2], soil[3], soil[5]);
        (string, double)[] contents = [curve[0], curve[1], curve[4]];
        return model switch
        {
            _ when isDryingCurve => Map("modified-van-genuchten", [.. curve, ("theta_m", Math.Max(soil[6], soil[1]))]),
            Modified => Map(
                "modified-van-genuchten",
                [("theta_r", Math.Min(soil[7], soil[0])), .. curve[1..], ("theta_m", Math.Max(soil[6], soil[1])), ("theta_k", Math.Min(soil[8], soil[1])), ("kr_k", Math.Min(soil[9] / soil[4], 1))]
            ),
            BrooksCorey => Map("brooks-corey", [.. contents, ("air_entry", 1 / soil[2]), ("lambda", soil[3])]),
            AirEntry => $"{Map("van-genuchten", curve)[..^1]}, air_entry: 2 cm}}",
            Kosugi => Map("kosugi", [.. contents, ("median", soil[2]), ("sigma", soil[3])]),
            Durner => $"{Map("durner", contents)[..^1]}, families: [{string.Join(", ", Family(1 - soil[6], soil[2], soil[3]).Concat(Family(soil[6], soil[7], soil[8])))}]}}",
            _ => Map("van-genuchten", curve),
        };

        static string[] Family(double share, double alpha, double n) => share > 0 ? [$"{{share: {Number(share)}, alpha: {Number(alpha)}, n: {Number(n)}}}"] : [];
    }
}
