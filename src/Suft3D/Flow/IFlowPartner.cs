using Suft3D.Forcing;

namespace Suft3D.Flow;

/// <summary>What both follows the flow and drives it, as a dense solute does. The two take each step together.</summary>
internal interface IFlowPartner
{
    /// <summary>Sets what it expects to do to the flow during a step.</summary>
    void Predict(Period period);

    /// <summary>
    /// Tries the step on the flow as it now stands. Returns the factor by which that could have been longer, and whether the outcome is
    /// what the flow assumed. If it is not, it sets what the flow should assume next.
    /// </summary>
    (double Room, bool Agrees) Try(Period period, bool mustAccept);

    /// <summary>Keeps its last trial.</summary>
    void Commit(Period period);
}
