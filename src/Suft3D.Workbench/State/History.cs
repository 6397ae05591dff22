namespace Suft3D.Workbench.State;

/// <summary>The steps that can be undone and redone. Each has a few words for its button.</summary>
internal sealed class History
{
    private const int MostSteps = 500;

    private readonly List<(string Step, Work? Before)> done = [];
    private readonly Stack<(string Step, Work? After)> undone = [];

    /// <summary>Whether the last step is a drag that may go on.</summary>
    private bool isDragging;

    /// <summary>Null until a file is opened.</summary>
    public Work? Present { get; private set; }

    public string? Undoes => done is [.., var last] ? last.Step : null;

    public string? Redoes => undone.TryPeek(out (string Step, Work?) next) ? next.Step : null;

    /// <summary>All the moves of one drag are one step.</summary>
    public void Do(string step, Work? work, bool isDrag = false)
    {
        if (!(isDrag && isDragging && Undoes == step))
        {
            done.Add((step, Present));
            done.RemoveRange(0, Math.Max(done.Count - MostSteps, 0));
        }

        isDragging = isDrag;
        undone.Clear();
        Present = work;
    }

    /// <summary>Changes the present work in a way that is no step.</summary>
    public void Amend(Work work) => Present = work;

    public void EndDrag() => isDragging = false;

    public void Undo()
    {
        if (done is [.., var last])
        {
            done.RemoveAt(done.Count - 1);
            undone.Push((last.Step, Present));
            Present = last.Before;
            isDragging = false;
        }
    }

    public void Redo()
    {
        if (undone.TryPop(out (string Step, Work? After) next))
        {
            done.Add((next.Step, Present));
            Present = next.After;
        }
    }
}
