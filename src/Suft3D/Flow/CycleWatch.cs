namespace Suft3D.Flow;

/// <summary>Tells when Newton's iterations only swing between two states, so that more of them would be wasted.</summary>
internal struct CycleWatch
{
    /// <summary>Residuals that differ by less than this share are the same.</summary>
    private const double Sameness = 1e-3;

    private const int MostRepeats = 4;

    private ResidualNorms last;
    private ResidualNorms beforeLast;
    private int repeats;

    /// <summary>Takes the residuals of the next iteration.</summary>
    public bool IsCycling(ResidualNorms now)
    {
        bool isRepeat = now.WorstNode == beforeLast.WorstNode && Math.Abs(now.Gross - beforeLast.Gross) < Sameness * now.Gross;
        repeats = isRepeat ? repeats + 1 : 0;
        beforeLast = last;
        last = now;
        return repeats >= MostRepeats;
    }
}
