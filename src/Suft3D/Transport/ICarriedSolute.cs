using Suft3D.Forcing;
using Suft3D.Numerics;

namespace Suft3D.Transport;

/// <summary>What results read of a solute, whether the grid or particles carry it.</summary>
internal interface ICarriedSolute
{
    Solute Solute { get; }

    SoluteField Now { get; }

    SoluteBudget Budget { get; }

    /// <summary>Over all compartments, so far.</summary>
    (double Lowest, double Highest) Extremes { get; }

    /// <summary>The share of its spreading that the grid has added, as a mean over the run.</summary>
    double NumericalShare { get; }

    /// <summary>The nodes that may hold some.</summary>
    NodeSet Reach { get; }

    /// <summary>The concentration of the water that crosses a port either way. It is NaN if none does.</summary>
    double Crossing(int port, Period period);
}
