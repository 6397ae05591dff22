using Suft3D.Flow;
using Suft3D.IO.Decks.Schema;
using Suft3D.Simulations;
using Suft3D.Transport;

namespace Suft3D.IO.Decks.Keys;

internal static class SolverKeys
{
    private static readonly Shape<double> Tolerance = Quantity.Number.AtLeast(1e-5).AtMost(0.5).Shape;

    private static readonly Section TargetSection = new("targets", "The largest changes that a flow step should make at any node.");
    private static readonly Key<double> Saturation = TargetSection.Optional("saturation", Quantity.Share.AtLeast(1e-5).Shape, "In θ/θs.", "0.05");
    private static readonly Key<double> PressureHead = TargetSection.Optional(
        "pressure_head",
        Quantity.Length.AtLeast(1e-6).Shape,
        "Where there is elastic storage.",
        "0.1 m"
    );

    private static readonly Section Section = new("solver");

    private static readonly Key<NonlinearScheme> Scheme = Section.Optional(
        "nonlinear",
        Shapes.Choice(("newton", NonlinearScheme.Newton), ("picard", NonlinearScheme.Picard), ("picard-newton", NonlinearScheme.PicardNewton)),
        "Picard uses Cooley's relaxation.",
        "newton"
    );

    private static readonly Key<double> FlowTolerance = Section.Optional(
        "flow_tolerance",
        Tolerance,
        "A flow step's error, as a share of the water it moves.",
        $"{new FlowSettings().Tolerance}"
    );

    private static readonly Key<StepTargets?> Targets = Section.Optional(
        "targets",
        TargetSection.As<StepTargets?>(targets => new(targets.Get(Saturation), targets.Get(PressureHead))),
        "Target-based flow steps, in place of error control."
    );

    private static readonly Key<double> TransportTolerance = Section.Optional(
        "transport_tolerance",
        Tolerance,
        $"A transport step's first-order error, as a share of the mass it moves. By default {new TransportSettings().Tolerance}, or in a conduit {ConduitModel.DefaultTolerance}."
    );

    private static readonly Key<double> LongestStep = Section.Optional(
        "max_step",
        Quantity.Duration.Above(0).Shape,
        "The longest step of flow or transport."
    );

    public static Shape<Func<Model, Model>> Shape { get; } =
        Section.As<Func<Model, Model>>(solver =>
        {
            solver.Refuse(
                FlowTolerance,
                solver.Context.IsSteady || solver.Has(Targets),
                solver.Has(Targets) ? "targets set the steps" : "the flow is steady"
            );
            Array.ForEach<Key>([Scheme, FlowTolerance, Targets], key =>
                solver.Refuse(key, solver.Context.Conduit is not null, "a conduit's flows are given")
            );
            solver.Refuse(Targets, solver.Context.IsSteady, "the flow is steady");
            solver.Refuse(TransportTolerance, solver.Context.SoluteCount == 0, "the deck has no solutes");
            double longest = solver.Get(LongestStep, double.PositiveInfinity);
            var flow = new FlowSettings
            {
                Scheme = solver.Get(Scheme),
                Tolerance = solver.Get(FlowTolerance),
                Targets = solver.Get(Targets, null),
                LongestStep = longest,
            };
            double? tolerance = solver.Maybe(TransportTolerance);
            return longest > 1e-9 * solver.Context.EndTime
                ? model =>
                    (model is GroundModel ground ? ground with { FlowSettings = flow } : model) with
                    {
                        TransportSettings = new() { Tolerance = tolerance ?? model.TransportSettings.Tolerance, LongestStep = longest },
                    }
                : throw solver.At(LongestStep).Error("the run would need more than the limit of a thousand million steps");
        });
}
