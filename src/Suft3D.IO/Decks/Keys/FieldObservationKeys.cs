using Suft3D.IO.Decks.Schema;
using Suft3D.Numerics;
using Suft3D.Simulations;

namespace Suft3D.IO.Decks.Keys;

/// <summary>The outputs that match what is measured in the field: screens, drawdown and cores.</summary>
internal static class FieldObservationKeys
{
    private static readonly Shape<double[]> InPlan = Quantity.Length.Shape.List(1, 2).Described("`[x, y]`");

    private static readonly Section WellSection = new("observation well", "It has no bore, and leaves the flow as it is. Its values are means weighted by transmissivity.");
    private static readonly Key<double[]> WellPlace = WellSection.Optional("at", InPlan, "Its place in plan. A column needs none.");
    private static readonly Key<(double From, double To)> Screen = WellSection.Required("screen", SelectionKeys.Range, "The elevations of its screen.");

    public static Shape<Func<Model, Model>> Wells { get; } =
        WellSection.As(ReadWell).Named().Then<Func<Model, Model>>(wells => model =>
        {
            var ground = (GroundModel)model;
            IEnumerable<string> taken = ground.Points.Select(point => point.Name).Concat(ground.Flow.Boundaries.Select(boundary => boundary.Name));
            return wells.FirstOrDefault(well => taken.Contains(well.Item.Name)).Source is { } clash
                ? throw clash.Error("a point, a boundary or a well has the same name")
                : ground with { ObservationWells = Array.ConvertAll(wells, well => well.Item) };
        });

    public static Shape<Func<Model, Model>> Drawdown { get; } =
        Shapes.Flag.Then<Func<Model, Model>>((isOn, source) => model =>
            isOn && source.Context.IsSteady ? throw source.Error("drawdown is the fall since time 0, and the flow is steady. Give 'mode: transient' and 'initial: steady'")
            : isOn && ((GroundModel)model).Names(GroundSeries.Drawdown) ? throw source.Error("a solute has this name; give it another")
            : (GroundModel)model with { HasDrawdown = isOn }
        );

    public static Shape<Func<Model, Model>> Profiles(Shape<double[]> timesShape)
    {
        var section = new Section("profile", "A vertical from the ground surface to the base, with a row at each face of a cell.");
        Key<double[]> at = section.Optional("at", InPlan, "Its place in plan. A column needs none.");
        Key<double[]> times = section.Optional("times", timesShape, "By default, the end of the run.");
        return section
            .As(fields => (Name: Shapes.NameOf(fields.Source), Place: PlaceOf(fields, at), Times: fields.Get(times, [fields.Context.EndTime])))
            .Named()
            .Then<Func<Model, Model>>((profiles, source) => model =>
            {
                var ground = (GroundModel)model;
                DepthProfile[] laid = Array.ConvertAll(profiles, entry => DepthProfile.Lay(entry.Item.Name, ground, entry.Item.Place, entry.Item.Times));
                return ground.Names("depth") || ground.Names("elevation") ? throw source.Error("a profile has the columns 'depth' and 'elevation', and a solute has one of those names")
                    : laid.Sum(profile => (double)profile.Rows.Length * profile.Times.Length * profile.Columns(ground).Length) > Limits.SeriesValues
                        ? throw source.Error($"they would have more than the limit of {Limits.SeriesValues:N0} values; ask for fewer times")
                    : ground with { Profiles = laid };
            });
    }

    private static Vector3D PlaceOf(Fields fields, Key<double[]> key)
    {
        Meshes.Mesh mesh = fields.Context.Mesh;
        double[] at = mesh.Dimension == 1 ? fields.Get(key, [0]) : fields.Get(key);
        Vector3D place = at.Length == 2 || mesh.Dimension < 3 ? new(at[0], at.ElementAtOrDefault(1), 0) : throw fields.At(key).Mismatch("[x, y]");
        return !mesh.AnswersFor(place) || mesh.Verticals.At(place).Count > 0 ? place : throw fields.At(key).Error($"it lies outside the mesh. {PlaceKeys.Extent(fields.Context)}");
    }

    private static ObservationWell ReadWell(Fields fields)
    {
        Meshes.Mesh mesh = fields.Context.Mesh;
        (double bottom, double top) = fields.Get(Screen);
        Vector3D place = PlaceOf(fields, WellPlace);
        List<Meshes.VerticalStretch> line = mesh.Verticals.At(place);
        Units.UnitSystem units = fields.Context.Units;
        return top <= bottom + mesh.Tolerance ? throw fields.At(Screen).Error("it has no length; give a point under 'points'")
            : !mesh.AnswersFor(place) || (bottom >= line[^1].FootLevel - mesh.Tolerance && top <= line[0].TopLevel + mesh.Tolerance)
                ? ObservationWell.Lay(Shapes.NameOf(fields.Source), mesh, place with { Z = bottom }, top - bottom)
            : throw fields.At(Screen).Error($"it leaves the ground, which there runs from {units.Show(line[^1].FootLevel, Dimension.Length, 6)} to {units.Show(line[0].TopLevel, Dimension.Length, 6)}");
    }
}
