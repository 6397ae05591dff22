using Suft3D.IO.Charts;

namespace Suft3D.Workbench.Pages.Parts;

/// <summary>A chart in a frame of so many pixels. A component's parameters must be public, and a chart is not.</summary>
public sealed record Plot
{
    /// <summary>Frames for the whole width of the results, for half of it, and for a third.</summary>
    internal const int Wide = 760;
    internal const int Half = 340;
    internal const int Third = 200;

    internal Plot(Chart chart, int width, int height)
    {
        Chart = chart;
        Width = width;
        Height = height;
    }

    internal Chart Chart { get; }

    internal int Width { get; }

    internal int Height { get; }

    /// <summary>Whether it has values of both signs, as residuals have, and so no logarithmic axis.</summary>
    internal bool IsSigned { get; init; }

    internal bool HasLogX { get; init; }

    internal bool HasLogY { get; init; }

    internal (double From, double To)? Zoom { get; init; }

    internal string Draw()
    {
        const int Decades = 4;
        Chart chart = Zoom is var (from, to) ? Chart.Within(from, to) : Chart;
        chart = HasLogY && !IsSigned && !chart.IsDownward ? chart.Logarithmic(Decades) : chart;
        return IO.Reports.ChartSvg.Draw(chart with { HasLogX = HasLogX || chart.HasLogX }, Width, Height);
    }
}
