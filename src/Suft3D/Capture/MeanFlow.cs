using System.Numerics.Tensors;
using Suft3D.Forcing;

namespace Suft3D.Capture;

/// <summary>The mean over a period of all the flows that paths follow (m³/s), laid out as a <see cref="FlowLayout"/> says. A mean of balanced flows is balanced too.</summary>
/// <param name="Period">Steady flow has one without ends.</param>
/// <param name="Values">Single precision, since a run keeps many.</param>
internal sealed record MeanFlow(Period Period, float[] Values)
{
    /// <summary>The share of its period that a step covers.</summary>
    public double ShareIn(Period step) => Math.Max(Math.Min(step.End, Period.End) - Math.Max(step.Start, Period.Start), 0) / Period.Length;

    public void Add(float[] flows, Period step) => TensorPrimitives.MultiplyAdd(flows, (float)ShareIn(step), Values, Values);
}
