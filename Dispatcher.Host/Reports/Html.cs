using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace BikeDispatch.Host.Reports;

/// <summary>
/// Markup. It is made only from an interpolated string, in which every value is escaped unless it is markup itself.
/// </summary>
internal sealed class Html
{
    public static readonly Html Empty = new("");

    private readonly string markup;

    private Html(string markup) => this.markup = markup;

    public static Html Of(Template template) => new(template.ToString());

    public static Html Join(IEnumerable<Html> parts) => new(string.Concat(parts));

    public static Html Paragraph(string text) => Of($"<p>{text}</p>");

    public static Html List(IEnumerable<string> items) =>
        Of($"<ul>{items.Select(item => Of($"<li>{item}</li>"))}</ul>");

    public static Html Div(string cssClass, IEnumerable<Html> parts) => Of($"<div class=\"{cssClass}\">{parts}</div>");

    public static Html Cell(string text) => Of($"<td>{text}</td>");

    public static Html HeaderCells(IEnumerable<string> names) => Join(names.Select(name => Of($"<th>{name}</th>")));

    /// <summary>Closed until it is clicked, and so left out of a print.</summary>
    public static Html Folded(string summary, Html content) =>
        Of($"<details><summary>{summary}</summary>{content}</details>");

    public override string ToString() => markup;

    [InterpolatedStringHandler]
    internal readonly struct Template(int literalLength, int formattedCount)
    {
        private readonly StringBuilder text = new(literalLength + 8 * formattedCount);

        public void AppendLiteral(string markup) => text.Append(markup);

        public void AppendFormatted(Html part) => text.Append(part.markup);

        public void AppendFormatted(IEnumerable<Html> parts) => text.AppendJoin("", parts);

        public void AppendFormatted(string? value) => text.Append(WebUtility.HtmlEncode(value));

        public void AppendFormatted(double value, string format = "0.#") =>
            AppendFormatted(value.ToString(format, CultureInfo.InvariantCulture));

        public override string ToString() => text.ToString();
    }
}
