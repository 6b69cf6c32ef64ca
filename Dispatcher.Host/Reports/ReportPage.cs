using BikeDispatch.Cities;

namespace BikeDispatch.Host.Reports;

/// <summary>A report as one file, with no script and nothing fetched.</summary>
internal static class ReportPage
{
    /// <summary>A headline with more characters than this is set in smaller type.</summary>
    private const int LongHeadline = 140;

    /// <param name="subject">What kind of report it is.</param>
    /// <param name="headline">The finding, in a sentence.</param>
    /// <param name="caption">What the key figures are of.</param>
    public static string Render(
        City city,
        string subject,
        string headline,
        IReadOnlyList<KeyFigure> figures,
        IEnumerable<ReportSection> sections,
        string? caption = null
    )
    {
        var syntheticBadge = city.Definition.Synthetic
            ? Html.Of($"""<span class="synthetic">synthetic data</span>""")
            : Html.Empty;
        var headlineClass = headline.Length > LongHeadline ? Html.Of($" class=\"long\"") : Html.Empty;
        var captionLine = caption is null ? Html.Empty : Lead(caption);
        var page = Html.Of(
            $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{city.Name}: {subject}</title>
            <style>{ReportStyle.Css}</style>
            </head>
            <body>
            <p class="about"><b>{city.Name}</b> · {subject}{syntheticBadge}</p>
            <h1{headlineClass}>{headline}</h1>
            {captionLine}
            <div class="figures">{figures.Select(Figure)}</div>
            {sections.Select(Section)}
            <footer>Made with BikeDispatch. Times are local ({city.Calendar.Zone.Id}).</footer>
            </body>
            </html>

            """
        );
        return page.ToString();
    }

    /// <summary>Charts in a row, which wraps on a narrow page.</summary>
    public static Html SideBySide(IEnumerable<Html> charts) => Html.Div("beside", charts);

    /// <summary>Each row's first cell names it. The others are aligned right, as numbers are.</summary>
    public static Html Table(IEnumerable<string> header, IEnumerable<string[]> rows) =>
        Html.Of(
            $"""
            <div class="wide"><table><thead><tr>{Html.HeaderCells(header)}</tr></thead>
            <tbody>{rows.Select(Row)}</tbody></table></div>
            """
        );

    private static Html Row(string[] cells) =>
        Html.Of($"<tr><th>{cells[0]}</th>{cells.Skip(1).Select(Html.Cell)}</tr>");

    private static Html Lead(string text) => Html.Of($"""<p class="lead">{text}</p>""");

    private static Html Figure(KeyFigure figure) =>
        Html.Of($"<div><b>{figure.Value}</b>{figure.Label}<small>{figure.Note}</small></div>");

    private static Html Section(ReportSection section) =>
        Html.Of($"<section><h2>{section.Title}</h2>{Lead(section.Lead)}{section.Parts}</section>\n");
}
