using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Suft3D.Conduits;
using Suft3D.Decomposition;
using Suft3D.Flow;
using Suft3D.IO.Decks.Keys;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Decks.Syntax;
using Suft3D.IO.Units;
using Suft3D.Meshes;
using Suft3D.Reactions;
using Suft3D.Simulations;
using Suft3D.Transport;

namespace Suft3D.IO.Decks;

/// <summary>The top level of a deck, and the order in which its parts are read.</summary>
internal static class DeckReader
{
    public const string SeedKey = "seed";

    private static readonly Section Root = new("deck");
    private static readonly Key<int> Version = Root.Required("version", Shapes.Choice(("1", 1)), "The version of the deck format.");
    private static readonly Key<Value> Include = Root.Optional(
        DeckSource.IncludeKey,
        Shapes.Unread.Described("file, or list of files"),
        "Decks whose keys this one starts from."
    );
    private static readonly Key<Value> Set = Root.Optional(
        DeckSource.SetKey,
        Shapes.Unread.Described("map of paths"),
        "Changes single values of the included decks, as `--set` does."
    );
    private static readonly Key<string> Title = Root.Optional("title", Shapes.Text, "Shown in results.");
    private static readonly Key<string> Note = Root.Optional("note", Shapes.Text, "What a reader of the results should know. It is printed with them.");
    private static readonly Key<UnitSystem> Units = Root.Optional("units", UnitKeys.Shape, "The units of bare numbers and of results.");
    private static readonly Key<(Value Source, Value Item)[]> Variables = Root.Optional(
        VariableKeys.Name,
        VariableKeys.Shape,
        "Numbers that `$name` stands for, wherever a number can be."
    );
    private static readonly Key<int> Seed = Root.Optional(
        SeedKey,
        Shapes.Seed,
        "Of random fields, weather and particles, and of an ensemble's members.",
        "1"
    );
    private static readonly Key<Mesh> Mesh = Root.Optional("mesh", MeshKeys.Shape, "The ground. A deck has one of `mesh`, `conduit` and `channels`.");
    private static readonly Key<ConduitGrid> Conduit = Root.Optional("conduit", ConduitKeys.Shape, "A karst conduit or a stream.");
    private static readonly Key<ChannelModel> Channels = Root.Optional("channels", ChannelKeys.Shape, "Independent channels, solved exactly.");
    private static readonly Key<MaterialKeys.Layout> Materials = Root.Optional(
        "materials",
        MaterialKeys.Shape,
        "Required with a mesh. A later material overrides an earlier one."
    );
    private static readonly Key<(Fracture Fracture, int Material)[]> Fractures = Root.Optional(
        "fractures",
        FractureKeys.Shape,
        "Discrete fractures, which may cross."
    );
    private static readonly Key<(Pipe Pipe, List<Stretch> Stretches, int Material)[]> Pipes = Root.Optional(
        "pipes",
        PipeKeys.Shape,
        "Karst conduits and adits within the mesh."
    );
    private static readonly Key<FlowProblem> Flow = Root.Optional("flow", FlowKeys.Shape, "Required with a mesh. What drives the water.");
    private static readonly Key<Boundary[]> Wells = Root.Optional("wells", WellKeys.Shape, "Wells and point sources.");
    private static readonly Key<Solute[]> Solutes = Root.Optional(
        "solutes",
        SoluteKeys.Shape.Or(value => value.Context.Conduit is not null, ConduitSoluteKeys.Shape),
        "What the water carries."
    );
    private static readonly Key<Reaction[]> Reactions = Root.Optional(
        "reactions",
        ReactionKeys.Shape,
        "Between the solutes of a mesh, in this order."
    );
    private static readonly Key<Func<GroundModel, GroundModel>> Particles = Root.Optional(
        "particles",
        ParticleKeys.Shape,
        "Carries the solutes of a mesh by a random walk."
    );
    private static readonly Key<Func<GroundModel, GroundModel>> Capture = Root.Optional("capture", CaptureKeys.Shape, "Protection zones and catchments.");
    private static readonly Key<double> Time = Root.Required("time", TimeKeys.Shape, "How long the run is.");
    private static readonly Key<Func<Model, Model>> Output = Root.Optional("output", OutputKeys.Shape, "What to record.");
    private static readonly Key<Func<Model, Observation[]>> Observed = Root.Optional(
        "observed",
        ObservedKeys.Shape,
        "Measurements, by column of `series.csv`."
    );
    private static readonly Key<Func<Model, Model>> Solver = Root.Optional("solver", SolverKeys.Shape, "No model should need it.");
    private static readonly Key<CalibrationPlan?> Calibration = Root.Optional("calibration", CalibrationKeys.Shape, "The numbers to fit.");
    private static readonly Key<Func<Model, EnsemblePlan>> Ensemble = Root.Optional(
        "ensemble",
        EnsembleKeys.Shape,
        "What is uncertain, and the limits to watch."
    );

    public static string Reference => DeckReference.Markdown(Root);

    public static JsonObject Schema => DeckSchema.Of(Root);

    private static string[] SkippedByTrials => [Observed.Name, Calibration.Name, Ensemble.Name];

    public static Deck Read(string path, params IEnumerable<string> settings) => Read(DeckSource.Load(path, settings));

    public static Deck Read(DeckSource source) => Read(source, [], 0);

    /// <summary>The deck of a trial or a member. Its measurements and plans are not read again.</summary>
    public static Deck ReadTrial(DeckSource source) => Read(source, SkippedByTrials, 0);

    /// <summary>The same with its measurements, for a trial that changes a threshold.</summary>
    public static Deck ReadObservedTrial(DeckSource source) => Read(source, [Calibration.Name, Ensemble.Name], 0);

    /// <summary>The deck with its cells halved some times, and all else laid on those cells afresh.</summary>
    public static Deck ReadRefined(DeckSource source, int halvings) => Read(source, SkippedByTrials, halvings);

    /// <summary>The deck with its fractures on the rock's own nodes, for a run that an earlier release began.</summary>
    public static Deck ReadUncut(DeckSource source) => Read(source, [], 0, isUncut: true);

    /// <summary>One rank's part of the deck. Every rank must call it. A deck with no mesh is read whole.</summary>
    public static Deck ReadShared(DeckSource source, Communicator ranks)
    {
        if (source.Tree[Mesh.Name] is not null)
        {
            ranks.PrepareToShare();
        }

        var decomposer = new Decomposer(ranks);
        Deck deck;
        do
        {
            deck = Read(source, [], 0, decomposer: decomposer);
        } while (deck.Model is GroundModel && !decomposer.IsSettled);
        return deck with
        {
            Model = deck.Model is GroundModel ground ? ground.OnOwnNodes() : deck.Model,
            Notices = ranks.Union([.. deck.Notices]),
            Warnings = ranks.Union([.. deck.Warnings]),
        };
    }

    private static Deck Read(DeckSource loaded, string[] skipped, int halvings, bool isUncut = false, Decomposer? decomposer = null)
    {
        var context = new DeckContext(loaded.File, loaded.Files.Fork()) { Halvings = halvings, IsUncut = isUncut, Decomposer = decomposer };
        var source = new Value(loaded.Tree, "", loaded.Tree.Where, context);
        context.Warnings.AddRange(loaded.Warnings);

        // A deck of a later version may have keys that this one does not know, so the version is checked first.
        if (source.Entries.FirstOrDefault(entry => entry.Name == Version.Name) is { } version && version.Text != "1")
        {
            throw version.Error($"this program reads version 1, but the deck is {InputException.Quote(version.Text)}");
        }

        DeckMap tree = VariableKeys.Substitute(source).Without(skipped);
        return Root.As(deck => Read(deck, tree, isTrial: skipped.Length > 0)).Read(source with { Node = tree });
    }

    private static Deck Read(Fields deck, DeckMap tree, bool isTrial)
    {
        DeckContext context = deck.Context;
        string[] deckFiles = [.. context.Files.Hashes.Keys];
        deck.Get(Version);
        deck.Refuse(Include, true, "only a file can include another");
        deck.Refuse(Set, true, "only a file can set values");
        context.Units = deck.Get(Units, UnitSystem.Si);
        context.EndTime = deck.Get(Time);
        context.IsSteady = deck.Has(Flow) && FlowKeys.IsSteady(deck.At(Flow));
        context.IsExact = deck.Has(Channels);
        deck.Refuse(Solver, context.IsExact, "channels are solved exactly");
        context.SoluteCount = (deck.Has(Solutes) ? deck.At(Solutes).Entries.Count : 0) + (deck.Has(Reactions) ? deck.At(Reactions).Entries.Count : 0);
        context.Seed = deck.Get(Seed);
        Model model =
            deck.OneOf<Key>(Mesh, Conduit, Channels) == Mesh ? ReadGround(deck)
            : deck.Has(Channels) ? deck.Get(Channels)
            : new ConduitModel(context.Conduit = deck.Get(Conduit), context.EndTime)
            {
                Solutes = deck.Get(Solutes),
                TransportSettings = new() { Tolerance = ConduitModel.DefaultTolerance },
            };
        model = deck.Get(Output, OutputKeys.Defaults)(context.IsExact ? model : deck.Get(Solver, same => same)(model));
        model = model is GroundModel ground ? MapKeys.Complete(ground, context, isAsked: deck.Has(Output) && deck.At(Output).Has(MapKeys.Name)) : model;
        VariableKeys.Record(deck.Get(Variables, []));

        deck.Refuse(Seed, !context.IsRandom && !deck.Has(Ensemble) && !isTrial, "nothing in the deck is random");

        string content =
            tree.Without(Title.Name, Note.Name, Solver.Name, Observed.Name, Calibration.Name, Ensemble.Name).Canonical
            + string.Concat(context.Files.Hashes.ExceptBy(deckFiles, file => file.Key).Select(file => file.Value));
        EnsemblePlan plan = deck.Get(Ensemble, _ => EnsemblePlan.Default)(model);
        Observation[] observations = deck.Get(Observed, _ => [])(model);

        // Particles are counted between rows, so a further row would change the series.
        IEnumerable<double> measured = model is GroundModel { Particles: not null } ? [] : observations.SelectMany(observation => observation.Times);
        return new Deck(
            deck.Get(Title, ""),
            context.Units,
            context.Start?.Universal,
            model with { SampleTimes = Schedule.SamplesFor(model, measured) },
            observations,
            Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(content)))
        )
        {
            Note = deck.Get(Note, ""),
            Inputs = context.Files.Hashes,
            SolverSettings = tree[Solver.Name]?.Value.Written ?? "{}",
            Calibration = deck.Get(Calibration, null),
            Ensemble = plan,
            Prisms = context.Prisms,
            Map = context.Map,
            Seed = context.IsRandom || plan.Parameters.Count > 0 || plan.Posterior is not null ? context.Seed : null,
            Cleanings = context.Cleanings,
            Notices = context.Notices,
            Warnings = context.Warnings,
            Quantities = context.Quantities,
            VariableUses = context.VariableUses,
        };
    }

    private static GroundModel ReadGround(Fields deck)
    {
        DeckContext context = deck.Context;
        if (context.Decomposer is not null && Array.Find([Particles, Capture], deck.Has) is { } unshared)
        {
            throw deck.At(unshared).Error($"{(unshared == Capture ? "capture zones" : "particles")} cannot be shared among ranks yet. Run this deck without mpiexec, on --threads");
        }

        context.WellPlaces = deck.Has(Wells) ? WellKeys.Places(deck.At(Wells)) : [];
        context.Mesh = deck.Get(Mesh);
        ReadContinua(deck);
        FlowProblem flow = deck.Get(Flow);
        flow = flow with { Boundaries = [.. flow.Boundaries, .. deck.Get(Wells, [])] };
        context.Solutes.AddRange(deck.Get(Solutes, []));
        var model = new GroundModel(context.Mesh, context.Materials, context.CellMaterials, flow, context.EndTime)
        {
            Heterogeneities = context.Heterogeneities,
            Reactions = deck.Get(Reactions, []),
            Solutes = context.Solutes,
        };
        model = deck.Get(Capture, same => same)(model);
        ReactionKeys.CheckSolutes(model, deck.At(Reactions));
        deck.Refuse(Particles, model.Solutes.Count == 0, "the deck has no solutes");
        return model.Solutes.Count > 0 ? deck.Get(Particles, same => same)(model) : model;
    }

    /// <summary>Reads what the ground is made of, and cuts the mesh so that each continuum has its own nodes.</summary>
    private static void ReadContinua(Fields deck)
    {
        DeckContext context = deck.Context;
        MaterialKeys.Layout layout = deck.Get(Materials);
        (Fracture Fracture, int Material)[] fractures = deck.Get(Fractures, []);
        (Pipe Pipe, List<Stretch> Stretches, int Material)[] pipes = deck.Get(Pipes, []);
        Mesh uncut = fractures.Length > 0 ? context.Mesh.With(fractures.Select(entry => entry.Fracture)) : context.Mesh;
        var network = new PipeNetwork([.. pipes.Select(entry => (entry.Pipe, entry.Stretches))], uncut);
        context.Mesh = context.IsUncut ? uncut : MeshCutter.Cut(uncut, layout.Fissuring, network);
        context.CellMaterials =
        [
            .. layout.OfRock,
            .. layout.OfFissures,
            .. fractures.SelectMany(entry => entry.Fracture.Faces.Select(_ => entry.Material)),
            .. pipes.Zip(network.Pipes).SelectMany(entry => entry.Second.Nodes.Skip(1).Select(_ => entry.First.Material)),
        ];
    }
}
