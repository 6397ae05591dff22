using Suft3D.Discretization;
using Suft3D.Forcing;
using Suft3D.IO.Decks.Schema;
using Suft3D.Meshes;
using Suft3D.Numerics;
using Suft3D.Simulations;
using Suft3D.Transport;

namespace Suft3D.IO.Decks.Keys;

internal static class SoluteKeys
{
    private static readonly string[] TakenNames = [.. GroundFields.FlowNames, "flow", "volume", "water", "material"];

    private static readonly Section ReleaseSection = new("release", "A mass put into mobile water, shared by length along a screen or a line. Give `at`, `along`, `well` or `pipe`.");
    private static readonly PlaceKeys Place = new(ReleaseSection);
    private static readonly Key<NodeShares> Along = ReleaseSection.Optional("along", PlaceKeys.Line, "The line that takes it, with no water.");
    private static readonly Key<string> Well = ReleaseSection.Optional("well", Shapes.Text, "The well whose bore takes it.");
    private static readonly Key<string> Pipe = ReleaseSection.Optional("pipe", Shapes.Text, "The place on a pipe that takes it, such as `cave.start`.");
    private static readonly Key<Continuum> Only = Into.Declare(
        ReleaseSection,
        "By default the matrix, its fissures and any fracture there share it by their conductances."
    );
    private static readonly ReleaseKeys Amount = new(ReleaseSection);

    private static readonly Section Section = new("solute");

    private static readonly Shape<Func<Vector3D, int, double>?> AtStart = Quantity
        .Concentration.Shape.Then<Func<Vector3D, int, double>?>(value => value == 0 ? null : (_, _) => value)
        .OrMap(Quantity.Concentration.Shape.Named().Described("the same by material").Then(ByMaterial))
        .Or(InitialPlumeKeys.IsMeant, InitialPlumeKeys.Shape);

    private static readonly Key<Func<Vector3D, int, double>?> Initial = Section.Optional("initial", AtStart, "In all the water at time 0.", "0");
    private static readonly Key<Func<Vector3D, int, double>?> InitialImmobile = Section.Optional(
        "initial_immobile",
        AtStart.Described("the same"),
        "In place of that, in the immobile water. Kinetic sites start in equilibrium with it."
    );

    private static readonly DecayKeys Decay = new(Section);
    private static readonly Key<double> Diffusion = Section.Optional("diffusion", Quantity.Diffusivity.AtLeast(0).Shape, "In pore water, or in free water where a material has a `tortuosity`.", "0");
    private static readonly Key<double> DensitySlope = Section.Optional(
        "density_slope",
        Quantity.Number.AtLeast(-1).AtMost(2).Shape,
        "dρ/dC: 0.714 for sea salt. By default it has no weight, and gets a warning where it would sink."
    );
    private static readonly Shape<(Value Source, TimeSeries Item)[]> ByPort = SeriesKeys.Of(Quantity.Concentration).Named();
    private static readonly Key<(Value Source, TimeSeries Item)[]> Inflow = Section.Optional(
        "inflow",
        ByPort,
        "The concentration of entering water, by boundary or well (third type). By default, 0."
    );
    private static readonly Key<(Value Source, TimeSeries Item)[]> Fixed = Section.Optional(
        "fixed",
        ByPort,
        "A concentration held at a boundary's nodes (first type)."
    );
    private static readonly Key<(Value Source, TimeSeries Item)[]> Loading = Section.Optional(
        "loading",
        SeriesKeys.Of(new Quantity("mass/area/time", Dimension.Mass / Dimension.Area / Dimension.Time).AtLeast(0)).Named(),
        "Such as `40 kg/ha/yr`, by boundary of `recharge`, `flux` or `atmosphere`. It enters that ground surface whether water does or not."
    );
    private static readonly Key<(Value Source, double Item)[]> Uptake = Section.Optional(
        "uptake",
        Quantity.Concentration.Shape.Named(),
        "By boundary of roots: they take it up with their water, at no more than this concentration."
    );
    private static readonly Key<Release[]> Releases = Section.Optional(
        "releases",
        ReleaseSection.As(ReadRelease).List(0, Limits.NamedItems),
        "Masses put in."
    );
    private static readonly Key<Sorption[]> Sorption = Section.Optional("sorption", SorptionKeys.Shape, "By material.");

    private static readonly Key<(Value Source, double Item)[]> Parents = Section.Optional(
        "parents",
        Quantity.Number.Above(0).Shape.Named(),
        "Earlier solutes that decay into this one, each with the mass made per mass decayed."
    );

    public static Shape<Solute[]> Shape { get; } =
        Section
            .As(Read)
            .Named()
            .Then(solutes =>
                solutes
                    .Select(
                        (solute, index) =>
                        {
                            string[] decaying =
                            [
                                .. solutes
                                    .Take(solute.Item.Parents.Length > 0 ? index : 0)
                                    .Select(earlier => earlier.Item.Solute)
                                    .Where(earlier => earlier.Decays)
                                    .Select(earlier => earlier.Name),
                            ];
                            return solute.Item.Solute with
                            {
                                Parents =
                                [
                                    .. solute.Item.Parents.Select(parent =>
                                        (decaying[Shapes.Find(parent.Source, parent.Source.Name, decaying, "earlier, decaying solute")], parent.Yield)
                                    ),
                                ],
                            };
                        }
                    )
                    .ToArray()
            );

    public static string NameOf(Value solute) =>
        TakenNames.Contains(solute.Name) ? throw solute.Error("results already use this name; give the solute another") : Shapes.NameOf(solute);

    public static int MaterialOf(Value entry) =>
        Shapes.Find(entry, entry.Name, entry.Context.Materials.ConvertAll(material => material.Name), "material");

    private static Func<Vector3D, int, double>? ByMaterial((Value Source, double Item)[] values, Value source)
    {
        Dictionary<int, double> concentrations = source.Context.WithFissures(values.ToDictionary(value => MaterialOf(value.Source), value => value.Item));
        return (_, material) => concentrations.GetValueOrDefault(material);
    }

    private static (Solute Solute, (Value Source, double Yield)[] Parents) Read(Fields solute)
    {
        DeckContext context = solute.Context;
        string[] ports = [.. context.BoundaryNodes.Keys, .. context.WellNames];
        FixedConcentration[] held = Array.ConvertAll(solute.Get(Fixed, []), entry =>
            context.BoundaryNodes.GetAt(Shapes.Find(entry.Source, entry.Source.Name, context.BoundaryNodes.Keys, "boundary")) is var (boundary, nodes)
            && context.Ranks.Any(nodes.Length > 0)
                ? new FixedConcentration(boundary, nodes, entry.Item)
                : throw entry.Source.Error("that boundary's 'where' matches no node")
        );
        (double decay, IReadOnlyList<(double, double)>? decayByMaterial) = Decay.Read(solute);
        Func<Vector3D, int, double>? immobile = ReadImmobile(solute);
        return (
            new Solute(NameOf(solute.Source))
            {
                Initial = solute.Get(Initial) ?? (immobile is null ? null : (_, _) => 0),
                InitialImmobile = immobile,
                Decay = decay,
                DecayByMaterial = decayByMaterial,
                Uptake = solute.Get(Uptake, []).ToDictionary(entry => RootsOf(entry.Source), entry => entry.Item),
                Diffusion = solute.Get(Diffusion),
                DensitySlope = solute.Maybe(DensitySlope) is var slope && slope is not (null or 0) && context.IsSteady
                    ? throw solute.At(DensitySlope).Error("the flow follows a dense solute, so it cannot be steady; give 'mode: transient' and 'initial: steady'")
                    : slope,
                Fixed = held,
                Inflow = solute
                    .Get(Inflow, [])
                    .ToDictionary(
                        entry =>
                            held.Any(condition => condition.Boundary == entry.Source.Name)
                                ? throw entry.Source.Error("it has no effect, because the concentration is also fixed there; remove one")
                                : ports[Shapes.Find(entry.Source, entry.Source.Name, ports, "boundary or well")],
                        entry => entry.Item
                    ),
                Releases = [.. solute.Get(Releases, []), .. solute.Get(Loading, []).Select(entry => ReadLoading(entry.Source, entry.Item))],
                Sorption =
                [
                    .. solute
                        .Get(Sorption, [])
                        .Concat(
                            context.Retardations.Select(ground =>
                                Transport.Sorption.Retarding(ground.Key, context.Materials[ground.Key], ground.Value)
                            )
                        )
                        .DistinctBy(sorption => sorption.Material),
                ],
            },
            solute.Get(Parents, [])
        );
    }

    private static Func<Vector3D, int, double>? ReadImmobile(Fields solute) =>
        solute.Has(InitialImmobile) ? solute.Get(InitialImmobile) ?? ((_, _) => 0)
        : solute.Has(Initial) && InitialPlumeKeys.IsFromRun(solute.At(Initial)) ? AtStart.Read(solute.At(Initial) with { Path = $"{solute.Source.Path}.{InitialImmobile.Name}" })
        : null;

    private static string RootsOf(Value entry)
    {
        string[] roots = [.. entry.Context.Boundaries.Where(boundary => boundary is Flow.Boundaries.RootUptake { TakesSolute: false }).Select(boundary => boundary.Name)];
        return roots[Shapes.Find(entry, entry.Name, roots, "boundary of roots without 'takes_solute'")];
    }

    private static Release ReadLoading(Value entry, TimeSeries loading)
    {
        DeckContext context = entry.Context;
        Flow.Boundaries.NodeAreas ground = context.PlanAreas.GetAt(Shapes.Find(entry, entry.Name, context.PlanAreas.Keys, "boundary of recharge, flux or atmosphere")).Value.Value;
        double area = ground.Total(context.Mesh) is > 0 and double total ? total : throw entry.Error("a loading is per area in plan, and none of that boundary's faces looks up");
        return Release.Loading(new(ground.Nodes, Array.ConvertAll(ground.Areas, own => own / area)), loading.Select(rate => area * rate), context.EndTime);
    }

    private static NodeShares InPipe(Fields release)
    {
        Mesh mesh = release.Context.Mesh;
        string[] places = [.. mesh.Groups.Where(group => group.Value.Nodes is [int node] && mesh.Continua.Of(node) == Continuum.Pipe).Select(group => group.Key)];
        return new(mesh.Groups[places[Shapes.Find(release.At(Pipe), release.Get(Pipe), places, "place on a pipe")]].Nodes, [1]);
    }

    private static NodeShares InGround(Fields release)
    {
        DeckContext context = release.Context;
        Continua continua = context.Mesh.Continua;
        Screen? screen = release.Has(Along) ? null : Place.Read(release);
        NodeShares place = screen?.Shares ?? release.Get(Along);
        Func<int, IEnumerable<int>> nodesAt = release.Has(Along) ? continua.Beside : continua.At;
        var into = new Into(release.Maybe(Only), release.At(Only));
        into.Check([.. place.Nodes.SelectMany(nodesAt)]);
        var shares = new ContinuumShares(context.Mesh, new(context.CellMaterials, context.Materials.ConvertAll(material => material.Conductivity)));
        NodeShares nodes = continua.IsCut ? shares.Spread(place, at => into.Among(nodesAt(at))) : place;
        return screen is null ? nodes : nodes.Through(node => screen.AxisBeside(context.Mesh, node));
    }

    private static Release ReadRelease(Fields release)
    {
        Key given = release.OneOf<Key>(Place.At, Along, Well, Pipe);
        if (given != Well)
        {
            return Amount.Read(release, given == Pipe ? InPipe(release) : InGround(release));
        }

        Release amount = Amount.Read(release, null);
        Flow.Boundaries.Well well = release.Context.Wells[Shapes.Find(release.At(Well), release.Get(Well), release.Context.WellNames, "well")];
        return amount.Start >= well.Drilled && amount.Start < well.Sealed && amount.Start + amount.Duration <= well.Sealed
            ? amount with { Well = well.Name }
            : throw release.At(Well).Error("its bore does not exist all through the release; see its 'drilled' and 'sealed'");
    }
}
