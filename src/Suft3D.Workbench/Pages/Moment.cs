using Suft3D.Workbench.Editing;
using Suft3D.Workbench.State;
using Suft3D.Workbench.Studies;

namespace Suft3D.Workbench.Pages;

/// <summary>The workspace at one instant, so that all of a page shows the same one.</summary>
public sealed class Moment
{
    internal Moment(Workspace workspace)
    {
        Revision = workspace.Revision;
        IsBusy = workspace.IsBusy;
        Work = workspace.Work;
        View = workspace.View is var view && view.Work?.Source == Work?.Source ? view : new(null);
        Faults = [.. ((Fault?[])[workspace.Fault, View.Fault]).OfType<Fault>().DistinctBy(fault => fault.Message)];
    }

    internal int Revision { get; }

    internal bool IsBusy { get; }

    internal Work? Work { get; }

    /// <summary>It may be a little behind the work.</summary>
    internal View View { get; }

    internal Fault[] Faults { get; }
}
