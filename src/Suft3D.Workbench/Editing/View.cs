using Suft3D.Workbench.State;
using Suft3D.Workbench.Studies;

namespace Suft3D.Workbench.Editing;

/// <summary>A work, and what has been computed for it.</summary>
/// <param name="Work">Null if nothing is open.</param>
/// <param name="Study">Its files.</param>
/// <param name="Preview">After a fault, the last that could be drawn.</param>
/// <param name="Fault">Why it has none of its own.</param>
internal sealed record View(Work? Work, Study? Study = null, Preview? Preview = null, Fault? Fault = null);
