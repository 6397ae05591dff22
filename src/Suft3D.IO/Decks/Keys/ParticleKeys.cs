using Suft3D.IO.Decks.Schema;
using Suft3D.Materials;
using Suft3D.Meshes;
using Suft3D.Particles;
using Suft3D.Simulations;
using Suft3D.Transport;

namespace Suft3D.IO.Decks.Keys;

internal static class ParticleKeys
{
    private static readonly ParticleSettings Defaults = new(10_000);

    private static readonly Section Section = new("particles", "Particles carry all the solutes, in place of the grid.");
    private static readonly Key<int> Count = Section.Optional(
        "count",
        Shapes.Count(Limits.Particles),
        "About so many carry each solute. With `mixing`, so many fill the water.",
        $"{Defaults.Count}"
    );
    private static readonly Key<double> Mixing = Section.Optional(
        "mixing",
        Quantity.Share.Shape,
        "The share of dispersion that passes mass between neighbours. Reactions between solutes need it.",
        "0"
    );
    private static readonly Key<double> Step = Section.Optional(
        "step",
        Quantity.Number.AtLeast(0.01).AtMost(2).Shape,
        "The length of a jump, as a share of a cell.",
        $"{Defaults.Step}"
    );
    private static readonly Key<int> Paths = Section.Optional(
        "paths",
        Shapes.Count(10_000, 0),
        "So many paths are written for ParaView.",
        $"{Defaults.Paths}"
    );
    private static readonly Key<int> Seed = HeterogeneityKeys.DeclareSeed(Section);

    public static Shape<Func<GroundModel, GroundModel>> Shape { get; } =
        Section.As<Func<GroundModel, GroundModel>>(fields =>
        {
            var settings = new ParticleSettings(fields.Get(Count))
            {
                Mixing = fields.Get(Mixing),
                Step = fields.Get(Step),
                Paths = fields.Get(Paths),
                Random = fields.Context.RandomFor(fields.Source, fields.Maybe(Seed)),
            };
            return model => Fault(model, settings) is { } fault ? throw fields.Source.Error(fault) : model with { Particles = settings };
        });

    private static string? Fault(GroundModel model, ParticleSettings settings)
    {
        double bytes = (double)settings.Count * (settings.AreParcels ? 2 : model.Solutes.Count) * (200 + (20 * model.Solutes.Count));
        return bytes > GC.GetGCMemoryInfo().TotalAvailableMemoryBytes
                ? $"so many particles need about {bytes / 1e9:F0} GB of memory, which is beyond this computer's limit"
            : model.HasDensity ? "particles cannot carry a solute that has a 'density_slope', since their noise would drive the flow; use the grid"
            : model.Solutes.FirstOrDefault(solute => solute.Sorption.Any(sorption => sorption.Isotherm is not LinearIsotherm)) is { } curved
                ? $"particles need linear sorption, and that of '{curved.Name}' is not"
            : model.Solutes.FirstOrDefault(solute => solute.Sorption.Any(sorption => sorption.Kinetic.Share > 0)) is { } kinetic
                ? $"particles need sorption at equilibrium, and that of '{kinetic.Name}' is kinetic; use the grid"
            : model.Solutes.FirstOrDefault(solute => solute.DecayByMaterial is not null) is { } varying
                ? $"particles need one rate of decay, and that of '{varying.Name}' differs by material or on the solids; use the grid"
            : model.Solutes.FirstOrDefault(solute => solute.Uptake.Count > 0) is { } taken
                ? $"particles cannot follow the 'uptake' of '{taken.Name}'; give the roots 'takes_solute', or use the grid"
            : model.Materials.Any(material => material.Partition.Zones.Count > 0 || material.Partition.Isolates) && model.Solutes.FirstOrDefault(solute => solute.InitialImmobile is not null) is { } uneven
                ? $"on particles all the water starts alike, and the immobile water of '{uneven.Name}' has its own concentration; use the grid"
            : model.Solutes.FirstOrDefault(solute => !FixesWholeFaces(model.Mesh, solute)) is { } held
                ? $"particles can be fixed only on whole faces of the boundary, and '{held.Name}' is fixed elsewhere too; use 'inflow' or 'releases'"
            : !settings.AreParcels
                ? (
                    model.Reactions.All(reaction => reaction.IsLinear)
                        ? null
                        : "solutes can react only where particles mix; give 'mixing', such as 0.5"
                )
            : model.Solutes.FirstOrDefault(solute => solute.Fixed.Count > 0) is { } first
                ? $"with 'mixing', solutes enter only with water, and '{first.Name}' is fixed; use 'inflow'"
            : model.Solutes.FirstOrDefault(solute => !solute.MovesLike(model.Solutes[0])) is { } apart
                ? $"with 'mixing', each particle holds every solute, so all must sorb and diffuse alike, and '{apart.Name}' differs from '{model.Solutes[0].Name}'"
            : model.Flow.Boundaries.FirstOrDefault(boundary => boundary.Evaporates) is { } drying
                ? $"with 'mixing', particles are water that keeps its volume, and '{drying.Name}' evaporates it"
            : null;
    }

    private static bool FixesWholeFaces(Mesh mesh, Solute solute)
    {
        HashSet<int> held = [.. solute.Fixed.SelectMany(condition => condition.Nodes).Select(mesh.Continua.VertexOf)];
        return held.Count == 0
            || held.IsSubsetOf(mesh.Groups[Mesh.Boundary].Faces.Select(mesh.Continua.Uncut.NodesOf).Where(held.IsSupersetOf).SelectMany(nodes => nodes));
    }
}
