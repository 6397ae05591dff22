using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using Suft3D.Forcing;

namespace Suft3D.Native.Phreeqc;

/// <summary>PHREEQC has refused its input, or could not solve a cell. The message is its own.</summary>
internal sealed class PhreeqcException(string message, bool isInDatabase) : Exception(message)
{
    public bool IsInDatabase => isInDatabase;
}

/// <summary>
/// One instance of PhreeqcRM, through its C interface. A cell is one litre of water at the start. Concentrations are in mol/L,
/// component after component. The first component is water itself, so H and O are only what is not in water.
/// </summary>
internal sealed class PhreeqcModule : IDisposable
{
    /// <summary>PhreeqcRM keeps one list of its instances for all threads.</summary>
    private static readonly Lock Instances = new();

    private readonly PhreeqcLibrary library = PhreeqcLibrary.Instance;
    private readonly int id,
        cells;

    public PhreeqcModule(string database, string input, int cells)
    {
        lock (Instances)
        {
            (id, this.cells) = (Call<OfNumber>("Create")(cells, 1), cells);
        }

        try
        {
            (string, int)[] choices =
            [
                ("SetScreenOn", 0),
                ("SetErrorHandlerMode", 0),
                ("SetComponentH2O", 1),
                ("SetUnitsSolution", 2),
                ("UseSolutionDensityVolume", 0),
                ("SetSelectedOutputOn", 1),
            ];
            foreach ((string name, int choice) in choices)
            {
                Check(Call<OfNumber>(name)(id, choice));
            }

            SetWater([.. Enumerable.Repeat(1.0, cells)]);
            WithFile(path =>
            {
                File.WriteAllText(path, database);
                Check(Call<OfText>("LoadDatabase")(id, path), isInDatabase: true);
            });
            Check(Call<Running>("RunString")(id, 1, 1, 0, input));
            Restore("DELETE\n-all\n");
            Components = Names("GetComponent", Check(Call<OfModule>("FindComponents")(id)));
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    private delegate int OfModule(int id);

    private delegate int OfNumber(int id, int number);

    private delegate int OfPair(int id, int first, int second);

    private delegate int OfReal(int id, double value);

    private delegate int OfArray(int id, [In, Out] double[] values);

    private delegate int OfText(int id, [MarshalAs(UnmanagedType.LPUTF8Str)] string text);

    private delegate int Running(int id, int inWorkers, int inInitial, int inUtility, [MarshalAs(UnmanagedType.LPUTF8Str)] string input);

    private delegate int Naming(int id, int number, [Out] byte[] name, int length);

    private delegate int Complaining(int id, [Out] byte[] text, int length);

    private delegate int Sampling(int id, [Out] double[] concentrations, int count, int[] solutions, nint others, nint shares);

    private delegate int Filling(int id, int number, int[] cells, int count);

    private delegate int Pouring(int id, int[] numbers, nint others, nint shares);

    public string[] Components { get; }

    /// <summary>g/mol.</summary>
    public double[] MolarMasses => Read("GetGfw", Components.Length);

    /// <summary>Of the first SELECTED_OUTPUT, once the cells have run.</summary>
    public string[] Headings => Names("GetSelectedOutputHeading", SelectOutput());

    /// <summary>Column after column.</summary>
    public double[] Outputs => Read("GetSelectedOutput", SelectOutput() * cells);

    public double[] Concentrations => Read("GetConcentrations", Components.Length * cells);

    /// <summary>°C.</summary>
    public double[] Temperatures => Read("GetTemperature", cells);

    public double[] Solution(int number)
    {
        double[] concentrations = new double[Components.Length];
        Check(Call<Sampling>("InitialPhreeqc2Concentrations")(id, concentrations, 1, [number], 0, 0));
        return concentrations;
    }

    /// <summary>Gives every cell one solution, and then those that are described all the blocks that have their number.</summary>
    public void Fill(PhreeqcCell everywhere, PhreeqcCell?[] described)
    {
        const int KindsOfBlock = 7;
        Restore("DELETE\n-all\n");
        int[] blocks = [.. Enumerable.Range(0, KindsOfBlock * cells).Select(at => at < cells ? everywhere.Number : -1)];
        Check(Call<Pouring>("InitialPhreeqc2Module")(id, blocks, 0, 0));
        foreach (IGrouping<int?, int> alike in Enumerable.Range(0, cells).GroupBy(cell => described[cell]?.Number).Where(group => group.Key is not null))
        {
            Check(Call<Filling>("InitialPhreeqcCell2Module")(id, alike.Key!.Value, [.. alike], alike.Count()));
        }

        Override("Temperature", Array.ConvertAll(described, cell => (cell ?? everywhere).Temperature));
        Override("Pressure", Array.ConvertAll(described, cell => (cell ?? everywhere).Pressure));
    }

    /// <summary>In litres. A cell with none does not react.</summary>
    public void SetWater(double[] litres)
    {
        Check(Call<OfArray>("SetPorosity")(id, Array.ConvertAll(litres, volume => volume > 0 ? volume : 1)));
        Check(Call<OfArray>("SetSaturation")(id, Array.ConvertAll(litres, volume => volume > 0 ? 1.0 : 0)));
    }

    public void Run(double[]? concentrations, Period period)
    {
        Check(concentrations is null ? 0 : Call<OfArray>("SetConcentrations")(id, concentrations));
        Check(Call<OfReal>("SetTime")(id, period.Start));
        Check(Call<OfReal>("SetTimeStep")(id, period.Length));
        OfModule run = Call<OfModule>("RunCells");
        Check(library.Python?.WithLock(() => run(id)) ?? run(id));
    }

    /// <summary>Every cell, as PHREEQC input.</summary>
    public string Dump()
    {
        string text = "";
        WithFile(path =>
        {
            Check(Call<OfText>("SetDumpFileName")(id, path));
            Check(Call<OfPair>("DumpModule")(id, 1, 0));
            // Builds that have zlib compress it.
            byte[] bytes = File.ReadAllBytes(path);
            using Stream plain = bytes is [0x1F, 0x8B, ..]
                ? new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress)
                : new MemoryStream(bytes);
            text = new StreamReader(plain).ReadToEnd();
        });
        return text;
    }

    public void Restore(string dump) => Check(Call<Running>("RunString")(id, 1, 0, 0, dump));

    public void Dispose()
    {
        lock (Instances)
        {
            _ = Call<OfModule>("Destroy")(id);
        }
    }

    private static void WithFile(Action<string> use)
    {
        string path = Path.GetTempFileName();
        try
        {
            use(path);
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static string Text(byte[] buffer) => Encoding.UTF8.GetString(buffer).Split('\0')[0].Trim();

    private T Call<T>(string name)
        where T : Delegate => library.Functions.Function<T>($"RM_{name}");

    private void Override(string quantity, double?[] values)
    {
        if (values.Any(value => value is not null))
        {
            Check(Call<OfArray>($"Set{quantity}")(id, [.. Read($"Get{quantity}", cells).Zip(values, (own, given) => given ?? own)]));
        }
    }

    private int SelectOutput()
    {
        Check(Call<OfNumber>("SetCurrentSelectedOutputUserNumber")(id, Check(Call<OfNumber>("GetNthSelectedOutputUserNumber")(id, 0))));
        return Check(Call<OfModule>("GetSelectedOutputColumnCount")(id));
    }

    private double[] Read(string name, int length)
    {
        double[] values = new double[length];
        Check(Call<OfArray>(name)(id, values));
        return values;
    }

    private string[] Names(string name, int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(number =>
                {
                    byte[] buffer = new byte[100];
                    Check(Call<Naming>(name)(id, number, buffer, buffer.Length));
                    return Text(buffer);
                }),
        ];

    private int Check(int result, bool isInDatabase = false)
    {
        if (result >= 0)
        {
            return result;
        }

        byte[] buffer = new byte[2000];
        _ = Call<Complaining>("GetErrorString")(id, buffer, buffer.Length);
        throw new PhreeqcException(Text(buffer), isInDatabase);
    }
}
