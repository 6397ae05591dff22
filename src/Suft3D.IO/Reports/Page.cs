using System.Net;
using System.Security.Cryptography;
using System.Text;
using Suft3D.IO.Charts;
using Suft3D.IO.Results;

namespace Suft3D.IO.Reports;

/// <summary>One HTML page that needs nothing beside it. Every piece of text goes through <see cref="Escape"/>, so a user's stays text.</summary>
internal sealed class Page
{
    public const string Name = "report.html";

    private const int MostRows = 200;

    private readonly StringBuilder body = new();
    private readonly string title;

    public Page(string title, string subtitle) =>
        body.Append($"<h1>{Escape(this.title = title)}</h1>\n<p class=\"subtitle\">{Escape(subtitle)}</p>\n");

    public static string Escape(string text) => WebUtility.HtmlEncode(text);

    public void Heading(string text) => body.Append($"<h2>{Escape(text)}</h2>\n");

    public void Paragraph(string text) => body.Append($"<p>{Escape(text)}</p>\n");

    /// <summary>A box of sentences. Its kind is <c>error</c>, <c>warning</c>, <c>answer</c> or <c>notice</c>.</summary>
    public void Box(string kind, IEnumerable<string> sentences)
    {
        string items = string.Concat(sentences.Take(MostRows).Select(sentence => $"<li>{Escape(sentence)}</li>"));
        body.Append(items.Length > 0 ? $"<div class=\"box {kind}\"><b>{kind}</b><ul>{items}</ul></div>\n" : "");
    }

    public void Table(string[] header, IEnumerable<string[]> rows)
    {
        string[] lines = [.. rows.Take(MostRows + 1).Select(row => Row("td", row))];
        body.Append(lines.Length > 0 ? $"<table>{Row("th", header)}{string.Concat(lines.Take(MostRows))}</table>\n" : "");
        body.Append(lines.Length > MostRows ? $"<p>Only the first {MostRows} rows are shown.</p>\n" : "");

        static string Row(string cell, string[] texts) => $"<tr>{string.Concat(texts.Select(text => $"<{cell}>{Escape(text)}</{cell}>"))}</tr>\n";
    }

    /// <summary>Charts under a heading, which is left out if there are none.</summary>
    public void Charts(string heading, IEnumerable<Chart> charts) => Figures(heading, charts.Select(ChartSvg.Draw));

    public void Sections(string heading, IEnumerable<SectionView> sections) => Figures(heading, sections.Select(SectionSvg.Draw));

    /// <summary>The page's policy lets it run its own script, known by its hash, and fetch nothing.</summary>
    public void Write(ResultFolder folder, string name = Name)
    {
        string script = Embedded.Text("report.js"),
            hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        folder.Write(
            name,
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{hash}'">
            <title>{Escape(title)}</title>
            <style>{Embedded.Text("report.css")}</style>
            </head>
            <body>
            {body}<footer>Suft3D {Summary.Version}</footer>
            <div id="tip" hidden></div>
            <script>{script}</script>
            </body>
            </html>

            """
        );
    }

    public void Figures(string heading, IEnumerable<string> figures)
    {
        string all = string.Concat(figures);
        body.Append(all.Length == 0 ? "" : $"{(heading.Length > 0 ? $"<h2>{Escape(heading)}</h2>\n" : "")}<div class=\"figures\">\n{all}</div>\n");
    }
}
