using Suft3D.Flow;
using Suft3D.Flow.Boundaries;
using Suft3D.Forcing;
using Suft3D.IO.Decks.Schema;
using Suft3D.Meshes;
using Suft3D.Numerics;

namespace Suft3D.IO.Decks.Keys;

internal static class WellKeys
{
    private static readonly Section Section = new("well", "It may lie anywhere between nodes. The level in its bore shares the rate along the screen.");
    private static readonly PlaceKeys Place = new(Section);
    private static readonly Key<TimeSeries> Rate = Section.Required(
        "rate",
        SeriesKeys.Driving(new Quantity("volume/time", Dimension.Discharge)),
        "Positive injects. Pumping is cut back if the well runs dry."
    );
    private static readonly Key<double> Radius = Section.Optional(
        "radius",
        Quantity.Length.Above(0).AtMost(100).Shape,
        "Gives the bore its mixed volume and its own drawdown. By default it has neither."
    );

    private static readonly Key<double> Drilled = Section.Optional("drilled", Quantity.Instant, "The time before which the bore does not exist.");
    private static readonly Key<double> Sealed = Section.Optional("sealed", Quantity.Instant, "The time after which it no longer does.");

    private static readonly Key<LaidPipe[]> Adits = Section.Optional(
        "adits",
        Shapes.Text.Then(FindPipe).List().Described("list of pipes"),
        "Pipes that open into its bore, at an end or in passing."
    );

    public static Shape<Boundary[]> Shape { get; } =
        Section
            .As<Boundary>(well =>
            {
                string name = Shapes.NameOf(well.Source);
                well.Context.Wells.Add(
                    well.Context.BoundaryNodes.ContainsKey(name) ? throw well.Source.Error("a boundary has the same name") : Read(well, name)
                );
                return well.Context.Wells[^1];
            })
            .Named()
            .Then(wells => Array.ConvertAll(wells, well => well.Item));

    /// <summary>Where the wells stand in plan, read ahead of the mesh.</summary>
    public static Vector3D[] Places(Value wells) =>
        [
            .. wells
                .Entries.Take(Limits.NamedItems)
                .Select(well => Section.Open(well).Get(Place.At))
                .Select(at => new Vector3D(at[0], at.ElementAtOrDefault(1), 0)),
        ];

    private static LaidPipe FindPipe(string name, Value source)
    {
        IReadOnlyList<LaidPipe> pipes = source.Context.Mesh.Continua.Pipes;
        return pipes[Shapes.Find(source, name, [.. pipes.Select(laid => laid.Pipe.Name)], "pipe")];
    }

    private static int MouthOf(LaidPipe laid, Well well, Value source)
    {
        Screen screen = well.Screen;
        Vector3D level = screen.Foot with { Z = Math.Clamp(laid.Pipe.Path.MinBy(point => (point - screen.Foot).HorizontalLength).Z, screen.Foot.Z, screen.Foot.Z + screen.Length) };
        double distance = laid.Pipe.Nearest(level, 0, laid.Pipe.Length);
        double gap = (laid.Pipe.At(distance) - level).Length;
        return gap <= laid.Pipe.Diameter + well.Radius
            ? laid.Nodes[laid.PlaceAt(distance)]
            : throw source.Error($"the pipe '{laid.Pipe.Name}' passes {source.Context.Units.Show(gap, Dimension.Length, 3)} from the screen; make its path reach it");
    }

    private static Well Read(Fields fields, string name)
    {
        fields.Refuse(Drilled, fields.Context.IsSteady, "the flow is steady");
        fields.Refuse(Sealed, fields.Context.IsSteady, "the flow is steady");
        var well = new Well(name, Place.Read(fields, fields.Get(Radius, 0)), fields.Get(Rate), fields.Get(Radius, 0))
        {
            Drilled = fields.Get(Drilled, double.NegativeInfinity),
            Sealed = fields.Get(Sealed, double.PositiveInfinity),
        };
        well = well with { Adits = [.. fields.Get(Adits, []).Select(pipe => MouthOf(pipe, well, fields.At(Adits))).Distinct()] };
        foreach (Vector3D mouth in well.Adits.Select(node => fields.Context.Mesh.Nodes[node]))
        {
            fields.Context.Decomposer?.KeepWhole(mouth, 0);
            fields.Context.Decomposer?.KeepTogether(mouth, well.Screen.Foot);
        }

        if (well.Sealed <= well.Drilled)
        {
            throw fields.At(Sealed).Error("a well must be drilled before it is sealed");
        }

        double runEnd = fields.Context.EndTime;
        double[] changes = [.. well.Changes.Where(time => time > 0 && time < runEnd).Append(0).Append(runEnd).Distinct().Order()];
        if (changes.Zip(changes[1..], (start, end) => new Period(start, end)).Any(period => !well.IsOpenDuring(period) && well.Rate.Mean(period) != 0))
        {
            fields.At(Rate).Notify("the rate acts only while the bore exists, between 'drilled' and 'sealed'");
        }

        return well;
    }
}
