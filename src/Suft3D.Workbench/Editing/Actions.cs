using Suft3D.IO;
using Suft3D.IO.Results;
using Suft3D.Workbench.Files;
using Suft3D.Workbench.State;
using Suft3D.Workbench.Studies;

namespace Suft3D.Workbench.Editing;

/// <summary>What the buttons do.</summary>
internal sealed class Actions(Workspace workspace)
{
    private WorkFolder Folder => workspace.Folder;

    /// <summary>Of its deck and its export.</summary>
    public static string NameOf(Work work) => work[Setting.SaveName] ?? WorkFolder.PlainName($"{Path.GetFileNameWithoutExtension(work.Source)}{(work.IsDeck ? "-fitted" : "")}");

    public void Open(Func<Opening, Opened> open) => workspace.Open(() => open(new(Folder, workspace.Autosave)));

    public Task AddChannel() => OnChannels("adding a channel", (bench, work) => bench.WithOneMore(work));

    public Task ChooseModel(string model) => OnChannels("choosing the model", (bench, work) => bench.WithModel(work, model));

    public Task Adopt(FoundChannels found) =>
        OnChannels("adopting a fit", (bench, work) => work.Search?.Basis == work.CurveBasis && work.Search.Fits.Contains(found) ? new ChannelFits(bench).Adopt(work, found) : work);

    public Task Fit() => workspace.Start("the fit", "Fitting", (study, work, watch) => (study.Fit(work, watch), null));

    public Task FitBlind() => workspace.Start("the blind fit", "Fitting blind", (study, work, watch) => (new ChannelFits(((CurveStudy)study).Bench).Blind(work, watch), null));

    public Task Analyse() =>
        workspace.Start("the uncertainty analysis", "Analysing", (study, work, watch) =>
            work.IsFitted ? (work with { Uncertainty = study.Analyse(work, watch) }, null) : throw new ModelException("the present values are not a fit; fit them first"));

    /// <summary>Whether saving would replace a deck that another work was saved as.</summary>
    public bool WouldReplace(Work work) =>
        $"{WorkFolder.PlainName(NameOf(work))}.yaml" is var deck && work.SavedAs != deck && File.Exists(Path.Combine(Folder.Root, SavedDeck.Beside(deck)));

    public Task Save() =>
        workspace.Start(null, "Saving", (study, work, _) =>
        {
            string name = CheckedName(work);
            string deck = $"{name}.yaml";
            Work saved = work with { SavedAs = deck };
            SavedDeck.Write(Folder, deck, saved, study.Deck(work, name));
            return (saved, $"Saved as {deck}, which suft3d run and suft3d calibrate accept.");
        });

    public Task Export() =>
        workspace.Start(null, "Exporting", (study, work, watch) =>
        {
            string place = $"{CheckedName(work)}-export";

            // The list is the one file that is written in place, so it must be no link either.
            using (var results = new ResultFolder(Path.GetDirectoryName(Folder.PathOf($"{place}/{ResultFolder.ListName}"))!, study.IsResultName, force: false))
            {
                study.Export(work, results, watch.Cancellation);
                workspace.Exported = (place, [.. Directory.EnumerateFiles(results.Path).Select(path => Path.GetFileName(path)).Where(results.Has).Order()]);
            }

            return (work, $"The tables, pictures and report are in {place}.");
        });

    private static string CheckedName(Work work) =>
        NameOf(work) is var name && WorkFolder.PlainName(name) == name ? name : throw new InputException(new(Setting.SaveName.Option), "give a plain name, with no folder and none of < > : \" | ? *");

    private Task OnChannels(string step, Func<ChannelBench, Work, Work> change) => workspace.Start(step, "Working", (study, work, _) => (change(((CurveStudy)study).Bench, work), null));
}
