using Suft3D.IO;
using Suft3D.IO.Charts;
using Suft3D.IO.Results;
using Suft3D.Workbench.State;

namespace Suft3D.Workbench.Studies;

/// <summary>The model against the observations, at some values.</summary>
/// <param name="Charts">One for each curve.</param>
/// <param name="Residuals">Of each that has readings.</param>
/// <param name="Phi">Null if an observed feature is not reached.</param>
internal sealed record Preview(Chart[] Charts, Chart[] Residuals, double? Phi)
{
    /// <summary>With its header, if it has rows.</summary>
    public string[][] Table { get; init; } = [];

    public string[] Warnings { get; init; } = [];
}

/// <summary>How a long job is watched and stopped.</summary>
/// <param name="Tell">Takes a line of status, and the work as it would be if the job ended there.</param>
/// <param name="Keep">Takes what is worth keeping if the job is stopped.</param>
/// <param name="Cancellation">Set by the Stop button.</param>
internal sealed record Watch(Action<string, Work?> Tell, Action<Work> Keep, CancellationToken Cancellation);

/// <summary>A work's files as they have been read: a curve for channels, or a deck. It serves every work with the same <see cref="Work.CurveBasis"/>.</summary>
internal abstract class Study(Work work)
{
    protected static int Threads { get; } = Math.Min(Environment.ProcessorCount, 16);

    public string Basis { get; } = work.CurveBasis;

    /// <summary>Why it could not be read to the end.</summary>
    public Fault? Fault { get; protected set; }

    public List<string> Notices { get; } = [];

    public static int Count(Work work, Setting setting, int least, int most) =>
        int.TryParse(work[setting] ?? setting.Hint, out int count) && count >= least && count <= most
            ? count
            : throw new InputException(new(setting.Option), $"expected a whole number from {least} to {most:N0}");

    public abstract ParameterForm FormOf(string parameter);

    public abstract Preview Show(Work work, CancellationToken cancellation);

    /// <summary>From the present values.</summary>
    public abstract Work Fit(Work work, Watch watch);

    /// <summary>Of a work that is fitted.</summary>
    public abstract UncertaintyAnalysis Analyse(Work work, Watch watch);

    /// <summary>A deck that <c>run</c> and <c>calibrate</c> accept, and any files that it needs, by their names.</summary>
    public abstract Dictionary<string, byte[]> Deck(Work work, string name);

    public abstract bool IsResultName(string name);

    /// <summary>Writes the tables, the pictures and the report.</summary>
    public abstract void Export(Work work, ResultFolder folder, CancellationToken cancellation);
}
