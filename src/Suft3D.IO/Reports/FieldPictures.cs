using Suft3D.IO.Charts;
using Suft3D.IO.Decks;
using Suft3D.Meshes;
using Suft3D.Simulations;
using Suft3D.Transport;

namespace Suft3D.IO.Reports;

/// <summary>
/// Profiles and sections of a few of a run's fields, taken as they pass. They are small named arrays, so they go into the checkpoint,
/// and a resumed run's report is whole.
/// </summary>
/// <param name="deck">The run.</param>
/// <param name="suffix">What follows each field's name, as <c>.mean</c> does in an ensemble.</param>
internal sealed class FieldPictures(Deck deck, string suffix = "")
{
    public const string Prefix = "report/";

    private const int ProfileRows = 200;

    private readonly SeriesCharts units = new(deck.Units);
    private readonly double[] later = [.. deck.Model.FieldTimes.Where(time => time > 0).Order()];
    private Slice? slice;

    public Dictionary<string, double[]> Arrays { get; } = [];

    public SectionLine? Line =>
        Arrays.TryGetValue($"{Prefix}line", out double[]? line) ? new(new(line[0], line[1], line[2]), new(line[3], line[4], 0)) : null;

    private IEnumerable<double> Times => Arrays.GetValueOrDefault($"{Prefix}times", []);

    /// <summary>It keeps the first, middle and last fields after time 0, and any at which a run has failed.</summary>
    public void Offer(double time, IReadOnlyList<NodeField> fields)
    {
        int place = Array.FindIndex(later, planned => Math.Abs(planned - time) <= 1e-12 * time);
        if ((time == 0 && later.Length > 0) || (place > 0 && place != later.Length / 2 && place != later.Length - 1))
        {
            return;
        }

        Arrays[$"{Prefix}times"] = [.. Times, time];
        Dictionary<string, double[]> byName = fields.Where(field => !field.IsOfCells).ToDictionary(field => field.Name, field => field.Values);
        if (deck.Model is GroundModel ground)
        {
            Sketch(ground, time, byName);
        }
        else
        {
            int count = ((ConduitModel)deck.Model).Grid.Branches[0].Distances.Length;
            foreach (string name in RegionOfInterest.Solutes(deck.Model).SelectMany(Waters).Where(name => byName.ContainsKey(name + suffix)))
            {
                Arrays[Name(time, "profile", name)] = byName[name + suffix][..count];
            }
        }
    }

    /// <summary>For each solute, its mobile concentration beside its immobile one, or a conduit's zones side by side. With no solute, the water.</summary>
    public IEnumerable<Chart> Profiles()
    {
        foreach (Column shown in Shown().Where(_ => Times.Any()))
        {
            double[] places = units.Shown(
                deck.Model is ConduitModel conduit ? conduit.Grid.Branches[0].Distances : Arrays[$"{Prefix}heights"],
                Dimension.Length
            );
            Trace[] traces =
            [
                .. Times
                    .Index()
                    .Where(time => Arrays.ContainsKey(Name(time.Item, "profile", shown.Name)))
                    .Select(time =>
                    {
                        double[] values = units.Shown(Arrays[Name(time.Item, "profile", shown.Name)], shown.Dimension);
                        return new Trace(
                            deck.Units.Show(time.Item, Dimension.Time),
                            deck.Model is ConduitModel ? places : values,
                            deck.Model is ConduitModel ? values : places
                        );
                    }),
            ];
            if (traces.Length > 0)
            {
                yield return deck.Model is ConduitModel
                    ? new(units.Label("distance", Dimension.Length), units.Label(shown.Name + suffix, shown.Dimension), traces)
                    : new(units.Label(shown.Name + suffix, shown.Dimension), units.Label("z", Dimension.Length), traces) { Title = Where() };
            }
        }
    }

    public IEnumerable<SectionView> Sections() =>
        from shown in Shown().Concat(Exceeded())
        from time in shown.Dimension == Dimension.Concentration ? Times : Times.TakeLast(1)
        where Arrays.ContainsKey(Name(time, "section", shown.Name))
        let frame = units.Shown(Arrays[$"{Prefix}frame"], Dimension.Length)
        let line = Line!.Value
        let name = shown.Name.EndsWith(".exceeds", StringComparison.Ordinal) ? shown.Name : shown.Name + suffix
        select new SectionView(
            $"{name} at {deck.Units.Show(time, Dimension.Time)}{(((GroundModel)deck.Model).Mesh.Dimension == 3 ? $", through {Place(line)}" : "")}",
            (
                units.Label(
                    line.Along.Y == 0 ? "x"
                        : line.Along.X == 0 ? "y"
                        : "distance along the section",
                    Dimension.Length
                ),
                units.Label("z", Dimension.Length)
            ),
            new(frame[0], frame[1], false),
            new(frame[2], frame[3], false),
            units.Label(name, shown.Dimension),
            units.Shown(Arrays[Name(time, "section", shown.Name)], shown.Dimension),
            Arrays[Name(time, "table", "")],
            units.Shown(Arrays[$"{Prefix}fractures"], Dimension.Length)
        )
        {
            MayBeLog = shown.Dimension == Dimension.Concentration,
        };

    private static string Name(double time, string kind, string field) => $"{Prefix}{time:R}/{kind}/{field}";

    private string Place(SectionLine line) =>
        $"x = {deck.Units.Show(line.Through.X, Dimension.Length, 7)}, y = {deck.Units.Show(line.Through.Y, Dimension.Length, 7)}";

    private string Where() => ((GroundModel)deck.Model).Mesh.Dimension == 1 ? "" : $"At {Place(Line!.Value)}";

    private IEnumerable<string> Waters(Solute solute) =>
        deck.Model switch
        {
            ConduitModel conduit => conduit.Grid.Branches[0].Branch.Zones.Take(4).Select(zone => $"{zone.Name}.{solute.Name}"),
            GroundModel { Mesh.Continua.HasFissures: true } => [solute.Name, GroundFields.OfFissures + solute.Name],
            GroundModel ground when ground.Materials.Any(material => material.Partition.Zones.Count > 0) => [solute.Name, $"{solute.Name}.immobile"],
            _ => [solute.Name],
        };

    private IEnumerable<Column> Shown() =>
        RegionOfInterest
            .Solutes(deck.Model)
            .SelectMany(Waters)
            .Select(name => new Column(name, Dimension.Concentration))
            .Concat(
                deck.Model is GroundModel ground
                    ?
                    [
                        .. ground.ReactionOutputs.Take(2).Select(name => new Column(name, Dimension.None)),
                        ground.Drains
                            ? new("water_content", Dimension.None)
                            : new Column("head", Dimension.Length),
                        .. ground.Mesh.Continua.HasFissures ? [new Column($"{GroundFields.OfFissures}pressure_head", Dimension.Length)] : Array.Empty<Column>(),
                    ]
                    : []
            );

    private IEnumerable<Column> Exceeded() => deck.Ensemble.Limits.Select(limit => new Column($"{limit.Column.Name}.exceeds", Dimension.None));

    private void Sketch(GroundModel model, double time, Dictionary<string, double[]> fields)
    {
        Mesh mesh = model.Geometry!.Value.Mesh;
        SectionLine line =
            Line ?? RegionOfInterest.Line(model, RegionOfInterest.Solutes(model).Select(solute => fields[solute.Name + suffix]).FirstOrDefault());
        Arrays[$"{Prefix}line"] = [line.Through.X, line.Through.Y, line.Through.Z, line.Along.X, line.Along.Y];
        if (mesh.Dimension == 1)
        {
            Arrays[$"{Prefix}heights"] = Array.ConvertAll(mesh.Nodes, node => node.Z);
            Shown().ToList().ForEach(shown => Arrays[Name(time, "profile", shown.Name)] = fields[shown.Name + suffix]);
            return;
        }

        slice ??= new Slice(model, line);
        double hair = 1e-6 * (slice.Across.To - slice.Across.From),
            at = Math.Clamp(line.Distance(line.Through), slice.Across.From + hair, slice.Across.To - hair);
        (Arrays[$"{Prefix}frame"], Arrays[$"{Prefix}fractures"]) = (
            [slice.Across.From, slice.Across.To, slice.Up.From, slice.Up.To],
            slice.Fractures
        );
        Arrays[$"{Prefix}heights"] =
        [
            .. Enumerable.Range(0, ProfileRows).Select(row => double.Lerp(slice.Up.From, slice.Up.To, (row + 0.5) / ProfileRows)),
        ];
        Arrays[Name(time, "table", "")] = Raster(
            suffix.Length == 0 && GroundFields.HasDepthToWater(model)
                ? Array.ConvertAll(fields[GroundFields.DepthToWater], depth => -depth)
                : fields[$"pressure_head{suffix}"]
        );
        foreach (string name in Shown().Select(shown => shown.Name))
        {
            Arrays[Name(time, "profile", name)] = slice.Sample(fields[name + suffix], new(at - hair, at + hair, false), 1, ProfileRows);
            if (!name.EndsWith(".immobile", StringComparison.Ordinal))
            {
                Arrays[Name(time, "section", name)] = Raster(fields[name + suffix]);
            }
        }

        foreach (string name in Exceeded().Select(shown => shown.Name).Where(fields.ContainsKey))
        {
            Arrays[Name(time, "section", name)] = Raster(fields[name]);
        }

        double[] Raster(double[] field) => slice.Sample(field, slice.Across, SectionView.Columns, SectionView.Rows);
    }
}
