using System.Text.RegularExpressions;

namespace Suft3D.IO.Phreeqc;

/// <summary>A keyword of PHREEQC input, with all that follows it up to the next one.</summary>
/// <param name="Keyword">In capitals. It is empty before the first.</param>
/// <param name="Statements">The first holds the keyword.</param>
/// <param name="Simulation">The number of ENDs before it.</param>
internal sealed record PhreeqcBlock(string Keyword, List<(string Text, Location Where)> Statements, int Simulation)
{
    public Location Where => Statements[0].Where;

    /// <summary>The words after the keyword's own statement.</summary>
    public string[] Data => [.. Statements.Skip(1).SelectMany(statement => PhreeqcFile.Words(statement.Text))];

    /// <summary>Whether its number, or its range of numbers, holds one. A block with no number is number 1.</summary>
    public bool IsNumbered(int number)
    {
        string[] ends = (PhreeqcFile.Words(Statements[0].Text).ElementAtOrDefault(1) ?? "").Split('-');
        int first = int.TryParse(ends[0], out int given) ? given : 1;
        int last = int.TryParse(ends[^1], out int end) ? end : first;
        return number >= first && number <= last;
    }
}

/// <summary>A PHREEQC database or input, as blocks. Each <c>INCLUDE$</c> is replaced by its file, so that PHREEQC itself opens none.</summary>
internal sealed partial class PhreeqcFile
{
    private readonly InputFiles files;
    private int included;

    public PhreeqcFile(string path, InputFiles files)
    {
        this.files = files;
        Path = path;
        Blocks = [new("", [("", new(path))], 0)];
        Read(path);
    }

    public string Path { get; }

    public List<PhreeqcBlock> Blocks { get; }

    public string Text => string.Concat(Blocks.SelectMany(block => block.Statements).Select(statement => $"{statement.Text}\n"));

    public static string[] Words(string statement) => statement.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

    /// <summary>PHREEQC gives no line numbers, but often quotes the statement that it could not read.</summary>
    public Location Find(IReadOnlyCollection<string> quoted) =>
        Blocks.SelectMany(block => block.Statements).FirstOrDefault(statement => quoted.Contains(statement.Text.Trim()), ("", new(Path))).Where;

    [GeneratedRegex(
        "^(END|EOF|TITLE|COMMENT|USE|SAVE|COPY|DELETE|DUMP|PRINT|KNOBS|DEBUG|DATABASE|RUN_CELLS|TRANSPORT|ADVECTION|INVERSE(_MODELING)?|RATES|PHASES|PITZER|SIT"
            + "|(SOLUTION|EXCHANGE|SURFACE)_(MASTER_)?SPECIES|SOLUTION_S|SPREAD_SOLUTION|SOLUTION_SPREAD|SELECT(ED)?_OUT(PUT)?|USER_(PRINT|PUNCH|GRAPH)"
            + "|INCREMENTAL(_REACTIONS)?|LLNL_AQUEOUS_MODEL(_PARAMETERS)?|NAMED_(EXPRESSIONS|ANALYTICAL_EXPRESSIONS?|LOG_K)|ISOTOPES|ISOTOPE_(RATIOS|ALPHAS)"
            + "|CALCULATE_VALUES|MEAN_GAMMAS|GAS_BINARY_PARAMETERS|RATE_PARAMETERS_[A-Z]+|PURE(_PHASES)?|EQUILIBRI(A|UM)"
            + "|(MIX_)?(SOLUTION|EXCHANGE|SURFACE|KINETICS|GAS_PHASE|EQUILIBRIUM_PHASES?|SOLID_SOLUTIONS?)(_RAW|_MODIFY|_MIX)?"
            + "|(MIX|REACTIONS?|TEMPERATURE|REACTION_TEMPERATURE|REACTION_PRESSURES?)(_RAW|_MODIFY)?)$"
    )]
    private static partial Regex Keyword();

    private void Read(string path)
    {
        string text = InputFiles.Decode(files.Read(path, Limits.TableBytes)).ReplaceLineEndings("\n").Replace('\u00A0', ' ').Replace('\0', ' ');
        string pending = "";
        foreach ((int index, string line) in $"{text}\n".Split('\n').Index())
        {
            // A backslash at the end joins two lines, and a semicolon parts one.
            pending += line.Split('#')[0].TrimEnd();
            if (pending.EndsWith('\\'))
            {
                pending = pending[..^1];
                continue;
            }

            foreach (string statement in pending.Split(';').Where(part => part.Trim().Length > 0))
            {
                Add(statement, new(path, index + 1));
            }

            pending = "";
        }
    }

    private void Add(string statement, Location where)
    {
        string first = Words(statement).FirstOrDefault("").ToUpperInvariant();
        if (first is "INCLUDE$" or "INCLUDE_FILE")
        {
            Include(statement.Trim()[first.Length..].Trim(), where);
            return;
        }

        if (Keyword().IsMatch(first))
        {
            Blocks.Add(new(first, [], Blocks[^1].Simulation + (Blocks[^1].Keyword == "END" ? 1 : 0)));
        }

        Blocks[^1].Statements.Add((statement, where));
    }

    /// <summary>The file is sought beside the one that names it, and then in the working folder, where PHREEQC would look.</summary>
    private void Include(string name, Location where)
    {
        included++;
        if (included > Limits.IncludedFiles)
        {
            throw new InputException(where, $"more than {Limits.IncludedFiles} files are included; does one include itself?");
        }

        string beside = System.IO.Path.Combine(System.IO.Path.GetDirectoryName(where.File) ?? "", name);
        Read(Array.Find([beside, name], files.Exists) ?? throw new InputException(where, $"INCLUDE$ names {InputException.Quote(name)}, and there is no such file"));
    }
}
