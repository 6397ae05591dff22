using Microsoft.AspNetCore.Components;
using Suft3D.Workbench.Editing;
using Suft3D.Workbench.State;
using Suft3D.Workbench.Studies;

namespace Suft3D.Workbench.Pages;

/// <summary>A part of the page that is drawn only while a work is open.</summary>
public abstract class WorkComponent : ComponentBase
{
    [CascadingParameter]
    public required Moment Moment { get; set; }

    [Inject]
    internal Workspace Workspace { get; set; } = null!;

    [Inject]
    internal Actions Actions { get; set; } = null!;

    /// <summary>As a work is closed, its parts may be drawn once more.</summary>
    internal Work Work => Moment.Work ?? new("", "", IsDeck: false);

    internal CurveStudy? Curve => Moment.View.Study as CurveStudy;

    /// <summary>A message of the library, in the workbench's words. It gets a capital unless it starts with a name.</summary>
    internal string Reword(string message)
    {
        string text = Workspace.Folder.Shorten(Fault.Reword(message));
        return text.Length > 0 && text.Split(' ')[0].All(char.IsLetter) ? $"{char.ToUpperInvariant(text[0])}{text[1..]}" : text;
    }
}
