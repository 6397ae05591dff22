using static Suft3D.IO.Hydrus.DeckText;

namespace Suft3D.IO.Hydrus;

/// <summary>A project's block of solute transport, as a deck's solutes and its materials' further keys.</summary>
internal sealed class SoluteTransport
{
    private const int MostSolutes = 50;

    /// <summary>The places in a material's line.</summary>
    private const int BulkDensity = 0;
    private const int Dispersivity = 1;
    private const int EquilibriumShare = 2;
    private const int ImmobileWater = 3;

    /// <summary>The places in a solute's line for a material. The rates of decay are for the water and then the solids.</summary>
    private const int Distribution = 0;
    private const int Langmuir = 1;
    private const int Freundlich = 2;
    private const int Henry = 3;
    private const int Decay = 4;
    private const int DecayIntoNext = 7;
    private const int Production = 10;
    private const int Exchange = 13;

    private readonly Soils soils;
    private readonly Omissions omissions;
    private readonly int[] used;
    private readonly bool hasTortuosity;
    private readonly bool startsInEquilibrium;
    private readonly HydrusLine[] materials;
    private readonly (double Diffusion, HydrusLine[] Reactions)[] solutes;

    /// <summary>The kind at the top and each solute's concentration, and then the same for the bottom.</summary>
    private readonly HydrusLine boundaries;

    private readonly double pulseEnd;

    /// <param name="selector">Its project.</param>
    /// <param name="soils">Their model says whether the porosity is dual.</param>
    /// <param name="used">The materials that the profile has.</param>
    /// <param name="omissions">It learns what is not modelled.</param>
    public SoluteTransport(Selector selector, Soils soils, int[] used, Omissions omissions)
    {
        this.soils = soils;
        this.used = used;
        this.omissions = omissions;
        HydrusBlock block = selector.Block("SOLUTE");
        HydrusLine method = block.Next("the method");
        HydrusLine? options = block.Ahead?.IsFlag(1) == true ? block.Next("the options") : null;
        hasTortuosity = method.Flag(9);
        startsInEquilibrium = options?.IsOn(4) == true;
        materials = block.Next(selector.Materials, "the last material");
        solutes = [.. Enumerable.Range(0, CountIn(method)).Select(_ => (block.Next("a solute's diffusion")[0], block.Next(selector.Materials, "a solute's reactions")))];
        RefuseOptions(method, options);
        omissions.Meet(method.Flag(3), "heat", "reactions that follow the temperature", method);
        block.SkipTo(method.Flag(3) ? "kTop" : "");
        boundaries = block.Next("the boundaries");
        omissions.Meet(boundaries[0] == -2, "volatility", "the loss of volatile solutes at the surface", boundaries);
        block.Next(boundaries[0] == -2 ? 1 : 0, "the boundary layer");
        pulseEnd = block.Next("the end of the pulse")[0];
        block.RefuseRest();
        foreach (HydrusLine line in solutes.SelectMany(solute => used.Select(material => solute.Reactions[material])))
        {
            omissions.Meet(line[Henry] != 0, "volatility", "solutes in the soil's air", line);
            omissions.Meet(line[Production] != 0 || line[Production + 1] != 0 || line[Production + 2] != 0, "production", "zero-order production", line);
        }
    }

    public static int CountIn(HydrusLine method) => method.Whole(8, 1, MostSolutes);

    /// <summary>Adds what transport needs to a material's keys, and to those of its fissures.</summary>
    public void AddKeys(int material, List<string> own, List<string> fissures)
    {
        HydrusLine line = materials[material];
        List<string> flowing = soils.IsDual ? fissures : own;
        flowing.Add($"dispersivity: {{longitudinal: {Number(line[Dispersivity])}}}");
        flowing.AddRange(hasTortuosity && solutes.Any(solute => solute.Diffusion > 0) ? ["tortuosity: millington-quirk"] : []);
        if (solutes.Any(solute => solute.Reactions[material][Distribution] > 0))
        {
            own.AddRange(SolidsOf(material).Own > 0 ? [$"bulk_density: {Number(SolidsOf(material).Own)}"] : []);
            fissures.AddRange(SolidsOf(material).Fissures > 0 ? [$"bulk_density: {Number(SolidsOf(material).Fissures)}"] : []);
        }

        if (soils.IsDual || line[ImmobileWater] > 0)
        {
            double exchange = solutes.Select(solute => solute.Reactions[material][Exchange]).Distinct().ToArray() is [double one]
                ? one
                : throw Omissions.SoluteRefusal(solutes[^1].Reactions[material], "an exchange with immobile water that differs by solute");
            flowing.Add(soils.IsDual ? $"exchange: {Number(exchange)}" : $"partition: {Map("fixed-immobile", ("immobile", line[ImmobileWater]), ("exchange", exchange))}");
        }

        if (soils.IsDual && hasTortuosity && solutes.Any(solute => solute.Diffusion > 0))
        {
            omissions.Notify("the tortuosity of dual porosity follows the water content of the fissures themselves, where HYDRUS takes it for the bulk volume");
        }
    }

    /// <param name="profile">It has the initial concentrations.</param>
    /// <param name="records">If the boundaries' concentrations come from them.</param>
    /// <param name="roots">If it has any.</param>
    /// <param name="start">The project's time at the deck's time 0.</param>
    /// <param name="bottomMayFeed">Whether water could enter at the bottom.</param>
    public IEnumerable<string> Lines(SoilProfile profile, BoundaryRecords? records, RootWater? roots, double start, bool bottomMayFeed)
    {
        yield return "solutes:";
        for (int solute = 0; solute < solutes.Length; solute++)
        {
            IEnumerable<string> keys =
            [
                .. Initial(solute, profile),
                $"diffusion: {Number(solutes[solute].Diffusion)}",
                .. Reactions(solute),
                .. Sorption(solute),
                .. roots?.HasRoots == true && roots.MostUptake(solute) > 0 ? [$"uptake: {{roots: {Number(Math.Min(roots.MostUptake(solute), 1e20))}}}"] : Array.Empty<string>(),
                .. Boundaries(solute, records, start),
            ];
            yield return $"  solute{solute + 1}:\n    {string.Join("\n    ", keys)}";
        }

        if (bottomMayFeed && boundaries[solutes.Length + 1] == 0)
        {
            omissions.Notify("any water that enters at the bottom is clean, where HYDRUS gives it the concentration there. See the solutes' 'inflow'");
        }
    }

    private static string ByMaterial(IEnumerable<(int Material, double Value)> values) =>
        values.Select(value => value.Value).Distinct().ToArray() is [double one] ? Number(one) : $"{{{string.Join(", ", values.Select(value => $"{HydrusImport.NameOf(value.Material)}: {Number(value.Value)}"))}}}";

    private void RefuseOptions(HydrusLine method, HydrusLine? options)
    {
        string? fault =
            (method.Count > 10 && method[10] != 0) || options?.IsOn(10) == true ? "the attachment of colloids or bacteria"
            : options?.IsOn(1) == true ? "reactions that follow the water content"
            : options?.IsOn(2) == true ? "physical and chemical nonequilibrium together as HYDRUS gives them"
            : options?.IsOn(3) == true ? "initial concentrations for each volume of soil"
            : options?.IsOn(5) == true && hasTortuosity && solutes.Any(solute => solute.Diffusion > 0) ? "Moldrup's tortuosity"
            : null;
        if (fault is not null)
        {
            throw Omissions.SoluteRefusal(options ?? method, fault);
        }
    }

    /// <summary>For dual porosity, each continuum has its share of the solids in its own share of the volume.</summary>
    private (double Own, double Fissures) SolidsOf(int material)
    {
        double density = materials[material][BulkDensity];
        double mobile = materials[material][EquilibriumShare];
        return soils.IsDual ? (density * (1 - mobile) / (1 - soils.MobileShare(material)), density * mobile / soils.MobileShare(material)) : (density, 0);
    }

    private bool IsKinetic(int material) => !soils.IsDual && materials[material][ImmobileWater] == 0 && materials[material][EquilibriumShare] < 1;

    /// <summary>The second concentration of a node is that of its immobile water, or the mass on its kinetic sites.</summary>
    private IEnumerable<string> Initial(int solute, SoilProfile profile)
    {
        double[] mobile = profile.Values(SoilProfile.FirstConcentration + solute);
        int place = SoilProfile.FirstConcentration + solutes.Length + solute;
        double[] immobile = [.. profile.Nodes.Select((node, index) => startsInEquilibrium || node.Count <= place ? mobile[index] : Second(node, profile.Materials[index], mobile[index]))];
        if (soils.IsDual && !immobile.SequenceEqual(mobile))
        {
            throw Omissions.SoluteRefusal(profile.Nodes[0], "dual porosity whose two regions start at different concentrations");
        }

        return [$"initial: {profile.InDepth(mobile)}", .. immobile.SequenceEqual(mobile) ? Array.Empty<string>() : [$"initial_immobile: {profile.InDepth(immobile)}"]];

        double Second(HydrusLine node, int material, double first)
        {
            double kinetic = IsKinetic(material) ? (1 - materials[material][EquilibriumShare]) * solutes[solute].Reactions[material][Distribution] : 0;
            return kinetic > 0 ? node[place] / kinetic : soils.IsDual || materials[material][ImmobileWater] > 0 ? node[place] : first;
        }
    }

    /// <summary>The rates in the water, and on the solids where the solute sorbs.</summary>
    private IEnumerable<(int Material, bool IsSorbed, double Whole, double IntoNext)> RatesOf(int solute) =>
        from material in used
        let line = solutes[solute].Reactions[material]
        from phase in Enumerable.Range(0, line[Distribution] > 0 ? 2 : 1)
        select (material, phase == 1, line[Decay + phase] + line[DecayIntoNext + phase], line[DecayIntoNext + phase]);

    private IEnumerable<string> Reactions(int solute)
    {
        var rates = RatesOf(solute).ToArray();
        if (rates.Any(rate => rate.Whole != 0))
        {
            yield return $"decay: {ByMaterial(rates.Where(rate => !rate.IsSorbed).Select(rate => (rate.Material, rate.Whole)))}";
            if (rates.GroupBy(rate => rate.Material).Any(own => own.First().Whole != own.Last().Whole))
            {
                yield return $"sorbed_decay: {ByMaterial(rates.GroupBy(rate => rate.Material).Select(own => (own.Key, own.Last().Whole)))}";
            }
        }

        double[] yields = solute == 0 ? [] : [.. RatesOf(solute - 1).Where(rate => rate.Whole != 0).Select(rate => Math.Round(rate.IntoNext / rate.Whole, 12)).Distinct()];
        if (yields.Length > 1)
        {
            throw Omissions.SoluteRefusal(solutes[solute - 1].Reactions[0], "a chain in which the share of decay that makes the next solute differs by material or by phase");
        }

        if (yields is [> 0 and double share])
        {
            yield return $"parents: {{solute{solute}: {Number(share)}}}";
        }
    }

    private IEnumerable<string> Sorption(int solute)
    {
        string[] entries =
        [
            .. from material in used
            where solutes[solute].Reactions[material][Distribution] > 0
            from part in ((string Name, double Solids)[])[(HydrusImport.NameOf(material), SolidsOf(material).Own), ($"{HydrusImport.NameOf(material)}.fissures", SolidsOf(material).Fissures)]
            where part.Solids > 0
            select $"  {part.Name}: {Isotherm(solutes[solute].Reactions[material], material)}",
        ];
        return entries.Length > 0 ? entries.Prepend("sorption:") : [];
    }

    /// <summary>HYDRUS has S = Ks·C^β/(1 + ν·C^β), and takes β within a thousandth of 1 for linear.</summary>
    private string Isotherm(HydrusLine line, int material)
    {
        bool isPower = Math.Abs(line[Freundlich] - 1) > 1e-3;
        bool saturates = line[Langmuir] != 0;
        double share = materials[material][EquilibriumShare];
        string isotherm = (isPower, saturates) switch
        {
            (false, false) => Map("linear", ("kd", line[Distribution])),
            _ when IsKinetic(material) => throw Omissions.SoluteRefusal(line, "kinetic sorption with a nonlinear isotherm"),
            (true, false) => Map("freundlich", ("kd", line[Distribution]), ("exponent", line[Freundlich]), ("reference", 1)),
            (false, true) => Map("langmuir", ("capacity", line[Distribution] / line[Langmuir]), ("affinity", line[Langmuir])),
            _ => throw Omissions.SoluteRefusal(line, "an isotherm that is both Freundlich's and Langmuir's"),
        };
        return IsKinetic(material) ? $"{isotherm[..^1]}, kinetic: {{share: {Number(1 - share)}, rate: {Number(line[Exchange])}}}}}"
            : !soils.IsDual && materials[material][ImmobileWater] > 0 ? $"{isotherm[..^1]}, mobile_share: {Number(share)}}}"
            : isotherm;
    }

    /// <summary>A kind above 0 holds the concentration, and one below 0 gives it to the water that enters.</summary>
    private IEnumerable<string> Boundaries(int solute, BoundaryRecords? records, double start) =>
        from side in Enumerable.Range(0, 2)
        let first = side * (solutes.Length + 1)
        where boundaries[first] != 0 || side == 0
        let constant = boundaries[first + 1 + solute]
        let value = records?.Steps(record => record[BoundaryRecords.FirstConcentration + (2 * solute) + side]) ?? Steps(pulseEnd > start ? [(0, constant), (pulseEnd - start, 0)] : [(0, 0)])
        group $"{(side == 0 ? "top" : "bottom")}: {value}" by boundaries[first] > 0 into kind
        select $"{(kind.Key ? "fixed" : "inflow")}: {{{string.Join(", ", kind)}}}";
}
