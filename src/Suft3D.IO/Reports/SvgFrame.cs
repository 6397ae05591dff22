using System.Text;
using Suft3D.IO.Charts;
using Suft3D.IO.Results;

namespace Suft3D.IO.Reports;

/// <summary>The axes of a figure on a page, and the pixels at which values fall.</summary>
internal sealed record SvgFrame(Axis X, Axis Y, double Width, double Height)
{
    public const double Left = 76,
        Top = 10;

    private const double Right = 20,
        Bottom = 44;

    public double PixelX(double place) => Left + (Width * X.Share(place));

    public double PixelY(double place) => Top + (Height * (1 - Y.Share(place)));

    public string Point(double x, double y) => $"{PixelX(x):0.#},{PixelY(y):0.#}";

    /// <summary>The whole figure. <paramref name="hover"/> holds the members of a JSON object, which the page's script reads.</summary>
    public string Figure(string kind, string title, (string X, string Y) labels, string marks, string hover, string legend)
    {
        var svg = new StringBuilder($"<figure class=\"{kind}\">{(title.Length > 0 ? $"<figcaption>{Page.Escape(title)}</figcaption>" : "")}");
        string data = $"{{\"box\":[{Left},{Top},{Width},{Height}],\"x\":{Describe(X, labels.X)},\"y\":{Describe(Y, labels.Y)},{hover}}}";
        svg.Append(
            $"<svg width=\"{Left + Width + Right}\" viewBox=\"0 0 {Left + Width + Right} {Top + Height + Bottom}\" role=\"img\" aria-label=\"{Page.Escape($"{labels.Y} against {labels.X}")}\" data-plot=\"{Page.Escape(data)}\">"
        );
        foreach ((double place, string label) in X.Ticks((int)(Width / 65)))
        {
            svg.Append(
                $"<path class=\"grid\" d=\"M{PixelX(place):0.#},{Top}v{Height}\"/><text x=\"{PixelX(place):0.#}\" y=\"{Top + Height + 16}\">{label}</text>"
            );
        }

        foreach ((double place, string label) in Y.Ticks((int)(Height / 32)))
        {
            svg.Append(
                $"<path class=\"grid\" d=\"M{Left},{PixelY(place):0.#}h{Width}\"/><text class=\"end\" x=\"{Left - 6}\" y=\"{PixelY(place) + 4:0.#}\">{label}</text>"
            );
        }

        svg.Append($"{marks}<rect class=\"frame\" x=\"{Left}\" y=\"{Top}\" width=\"{Width}\" height=\"{Height}\"/>");
        svg.Append($"<text class=\"label\" x=\"{Left + (Width / 2)}\" y=\"{Top + Height + 36}\">{Page.Escape(labels.X)}</text>");
        svg.Append($"<text class=\"label\" transform=\"translate(13,{Top + (Height / 2)}) rotate(-90)\">{Page.Escape(labels.Y)}</text>");
        return svg.Append($"<circle class=\"cursor\" r=\"4\"/></svg><div class=\"legend\">{legend}</div></figure>\n").ToString();
    }

    public static string Describe(Axis axis, string label) =>
        $"{{\"label\":{Json.Quote(label)},\"from\":{(axis.IsReversed ? axis.To : axis.From):R},\"to\":{(axis.IsReversed ? axis.From : axis.To):R},\"log\":{(axis.IsLog ? "true" : "false")}"
        + (axis.Calendar is { } calendar ? $",\"start\":\"{calendar.Start:s}Z\",\"unit\":{calendar.Unit:R}}}" : "}");

    public static string Key(string kind, string colour, string name) =>
        name.Length > 0 ? $"<span><i class=\"{kind}\" style=\"color:{colour}\"></i>{Page.Escape(name)}</span>" : "";
}
