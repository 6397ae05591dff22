using Suft3D.IO.Curves;
using Suft3D.IO.Decks.Schema;
using Suft3D.IO.Tables;
using Suft3D.Simulations;
using Suft3D.Tracers;
using Suft3D.Tracers.Cleaning;

namespace Suft3D.IO.Decks.Keys;

internal static class ObservedKeys
{
    private static readonly Section Section = new(
        "observation",
        "What was measured: a curve, some of its features, or both. A run prints and saves the comparison. A profile's column, such as `core.nitrate.bulk`, takes a table against `depth`."
    );
    private static readonly Key<double> SampledAt = Section.Optional("sampled", Quantity.Instant, "Which of a profile's times it was measured at, if that has several.");
    private static readonly Key<double> FirstArrival = Section.Optional(
        "first_arrival",
        Quantity.Instant,
        "When the curve first reached the threshold."
    );
    private static readonly Key<double> Threshold = Section.Optional(
        "threshold",
        Quantity.Share.Above(0).Shape,
        "The share of the peak, above the first value, that counts as arrival.",
        "0.01"
    );
    private static readonly Key<double> PeakTime = Section.Optional("peak_time", Quantity.Instant, "When it peaked.");
    private static readonly Key<Value> Peak = Section.Optional("peak", Shapes.Unread.Described("value"), "Its highest value.");
    private static readonly Key<double> Recovery = Section.Optional(
        "recovery",
        Quantity.Number.AtLeast(0).AtMost(2).Shape,
        "The share of the solute supplied that had left there by the end."
    );
    private static readonly Key<double> FeatureError = Section.Optional(
        "feature_error",
        Quantity.Number.Above(0).Shape,
        "The standard deviation of each of those features, as a share of it. By default each adds its squared relative miss to PHI."
    );
    private static readonly Key<double> From = Section.Optional("from", Quantity.Instant, "Readings before this time are left out.");
    private static readonly Key<double> Until = Section.Optional("until", Quantity.Instant, "Readings after this time are left out.");
    private static readonly Key<double> Weight = Section.Optional(
        "weight",
        Quantity.Number.AtLeast(0).Shape,
        "A factor on its residuals in a calibration. With 0 it is only predicted.",
        "1"
    );
    private static readonly Key<Value> Error = Section.Optional(
        "error",
        Shapes.Unread.Described("value"),
        "Of one reading. By default the curve adds 1 less its Nash-Sutcliffe efficiency to PHI, and under five readings add their squared relative miss."
    );
    private static readonly Key<Value> LogFloor = Section.Optional(
        "log_floor",
        Shapes.Unread.Described("value"),
        "Fits ln(C + this), which gives the tail its say."
    );
    private static readonly Key<string> WeightColumn = Section.Optional("weight_column", Shapes.Text, "The file's column of weights.");
    private static readonly TableKeys Table = new(
        Section,
        "The measured curve: a table of times or dates, and values. Rows with no value are passed over."
    );
    private static readonly TableTimeKeys TableTimes = new(Section);
    private static readonly Key<Value> Clean = Section.Optional("clean", CleaningKeys.Shape, "How to calibrate and clean the curve: the keys, or a cleaning.yaml that `analyze` or `fit` wrote.");

    public static Shape<Func<Model, Observation[]>> Shape { get; } =
        Section
            .As(fields => fields)
            .Named()
            .Described($"map of columns, each: {Section.Link}")
            .Deferred()
            .Then<Func<Model, Observation[]>>(value =>
                model => Array.ConvertAll(Section.As(fields => Read(fields, model)).Named().Read(value), entry => entry.Item)
            );

    private static BreakthroughCurve ReadCurve(Fields fields, Quantity quantity)
    {
        Table table = Table.Open(fields);
        (int[] timeColumns, double[] times) = TableTimes.Read(fields, table);
        Dictionary<int, double> sizes = [];
        var record = new RawRecord(table, times)
        {
            ChooseAmong = used => !fields.Has(Table.Column) && table.TracerColumns(used) is [int only] ? only : Table.Choose(fields, table, used),
            Used = timeColumns,
            WeightColumn = fields.Has(WeightColumn) ? table.Find(fields.Get(WeightColumn)) : null,
            Unit = fields.Has(Table.Unit) ? fields.Get(Table.Unit).Text : null,
            Instant = Quantity.Instant.Read,
            Duration = Quantity.Duration.Read,
            Level = (value, readings) => quantity.Read(value) / SizeOf(readings),
        };
        Readings read = fields.Has(Clean) ? CleaningKeys.Read(fields.Get(Clean), record, "s", BackgroundMethod.None) : Readings.Of(record, null);
        double size = SizeOf(read);
        Report(fields, table, read);
        BreakthroughCurve curve = read.Cleaned.Curve.Select((_, value) => size * value);
        if (curve.Values.All(value => value == 0) && curve.Limits is null && quantity.Dimension != Dimension.Length && !fields.Has(Error))
        {
            fields.At(Table.File).Warn($"its readings are all 0, so they have no weight in a calibration unless '{Error.Name}' is given");
        }

        if (fields.Has(From))
        {
            double first = fields.Get(From);
            double[] all = curve.Times;
            curve = all[^1] >= first ? curve.Where(row => all[row] >= first) : throw fields.At(From).Error("no reading is as late as this time");
        }

        return !fields.Has(Until) ? curve
            : curve.Until(Math.Max(fields.Get(Until), 0)) is { Times.Length: > 0 } kept ? kept
            : throw fields.At(Until).Error($"no reading lies between {(fields.Has(From) ? "'from'" : "time 0")} and this time");

        // The unit is settled once, since that may give a notice.
        double SizeOf(Readings readings)
        {
            if (!sizes.TryGetValue(readings.Column, out double known))
            {
                known = readings.Calibration is { } calibration
                    ? quantity.SizeOf(calibration.Unit, fields.At(Clean).Error)
                    : TableKeys.SizeOf(fields, table, readings.Column, quantity, Table.Unit);
                sizes[readings.Column] = known;
            }

            return known;
        }
    }

    /// <summary>Says how a curve was read and cleaned, and what is wrong with it.</summary>
    private static void Report(Fields fields, Table table, Readings read)
    {
        Value file = fields.At(Table.File);
        file.Notify(string.Join(' ', read.Steps.Prepend($"{table.Layout}. Values are {InputException.Quote(read.RawName)}. {read.Tally}")));
        if (read.Cleaned.Steps.Length > 0)
        {
            fields.Context.Cleanings.Add((fields.Source.Name, read));
        }

        bool isTracer = read.Calibration is not null || Units.UnitLabel.Parse(read.Unit)?.Dimension == Dimension.Concentration;
        if (isTracer && read.Cleaned.Curve.Times.Distinct().Count() >= Observation.FewestInACurve)
        {
            var warnings = new CurveWarnings(read, new CurveAnalysis(read.Cleaned.Curve), time => fields.Context.Units.Show(time, Dimension.Time));
            warnings.OfInstrument().ToList().ForEach(file.Warn);
        }
    }

    private static Observation Read(Fields fields, Model model)
    {
        (Column Column, DepthProfile? Profile)[] columns = [.. model.Columns.Select(column => (column, (DepthProfile?)null)), .. ColumnsOfProfiles(model)];
        string[] names = Array.ConvertAll(columns, entry => entry.Column.Name);

        // A profile may have the name of a point. It is then meant if 'sampled' is given.
        int found = Shapes.Find(fields.Source, fields.Source.Name, names, "column");
        (Column column, DepthProfile? profile) = columns[fields.Has(SampledAt) ? Array.LastIndexOf(names, names[found]) : found];
        var quantity = Quantity.Of(column.Dimension);
        if (profile is not null)
        {
            return Weigh(fields, ReadProfile(fields, column, profile));
        }

        fields.Refuse(Recovery, !names.Contains($"{column.Name}.mass"), "only a solute at a boundary or well is recovered");
        var observation = new Observation(column)
        {
            Threshold = fields.Get(Threshold),
            FirstArrival = fields.Maybe(FirstArrival),
            PeakTime = fields.Maybe(PeakTime),
            Peak = fields.Has(Peak) ? quantity.Read(fields.Get(Peak)) : null,
            Recovery = fields.Maybe(Recovery),
            Curve = fields.Has(Table.File) ? ReadCurve(fields, quantity) : null,
            FeatureError = ((Key[])[FirstArrival, PeakTime, Peak, Recovery]).Any(fields.Has) ? fields.Maybe(FeatureError) : null,
        };
        return Weigh(fields, observation);
    }

    private static IEnumerable<(Column, DepthProfile?)> ColumnsOfProfiles(Model model) =>
        from profile in (model as GroundModel)?.Profiles ?? []
        from column in profile.Columns((GroundModel)model).Skip(2)
        select (column with { Name = $"{profile.Name}.{column.Name}" }, (DepthProfile?)profile);

    private static Observation ReadProfile(Fields fields, Column column, DepthProfile profile)
    {
        Units.UnitSystem units = fields.Context.Units;
        double time = profile.Times is [double only] ? fields.Get(SampledAt, only) : fields.Get(SampledAt);
        if (!profile.Times.Contains(time))
        {
            throw fields.At(SampledAt).Error($"the profile is not taken at that time. Add it to output.profiles.{profile.Name}.times");
        }

        Table table = Table.Open(fields);
        (int[] used, double[] depths) = DepthKeys.Read(fields, table);
        double[] values = Table.Values(fields, table, Table.Choose(fields, table, used), Quantity.Of(column.Dimension), mayBeMissing: true);
        double deepest = profile.Rows[0].Level - profile.Rows[^1].Level;
        (double Depth, double Value)[] rows = [.. depths.Zip(values).Where(row => !double.IsNaN(row.Second)).OrderBy(row => row.First)];
        (double Depth, double Value)[] within = Array.FindAll(rows, row => row.Depth <= deepest * (1 + 1e-9));
        if (within.Length < rows.Length)
        {
            fields.At(Table.File).Warn($"{rows.Length - within.Length} of its samples lie under the base of the mesh, {units.Show(deepest, Dimension.Length)} down, and are left out");
        }

        return new(column)
        {
            Profile = (profile.Name, time, column.Name[(profile.Name.Length + 1)..]),
            Curve = within.Length > 0
                ? new(Array.ConvertAll(within, row => Math.Min(row.Depth, deepest)), Array.ConvertAll(within, row => row.Value))
                : throw fields.At(Table.File).Error("it has no sample within the mesh; check the unit of its depths"),
        };
    }

    private static Observation Weigh(Fields fields, Observation observation)
    {
        var quantity = Quantity.Of(observation.Column.Dimension);
        return observation with
        {
            Weight = fields.Get(Weight),
            LogFloor = fields.Has(LogFloor) && fields.Has(Table.File) ? quantity.Above(0).Read(fields.Get(LogFloor)) : null,
            Error =
                fields.Has(Error) && fields.Has(Table.File)
                    ? (fields.Has(LogFloor) ? Quantity.Number : quantity).Above(0).Read(fields.Get(Error))
                    : null,
        };
    }
}
