using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml;
using BikeDispatch.Host.Formats.Text;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Host.Formats.Tables;

/// <summary>A JSON or XML file as named values. Each item of a JSON array has the array's name.</summary>
internal sealed partial class RecordTree(string name)
{
    private const int HeadCharacters = 16_384;

    public string Name => name;

    public string Text { get; private set; } = "";

    public List<RecordTree> Children { get; } = [];

    /// <summary>Null if the file is neither JSON nor XML, or is a table of one JSON object a line.</summary>
    public static RecordTree? Read(InputFile file, long maxBytes, ILogger log)
    {
        var head = HeadOf(file, maxBytes);
        if (!JsonOrXmlStart().IsMatch(head) || JsonLinesStart().IsMatch(head))
            return null;
        using var reader = file.OpenText(maxBytes, log);
        var text = reader.ReadToEnd().TrimStart();
        try
        {
            return text.StartsWith('<') ? FromXml(text) : FromJson(text);
        }
        catch (Exception error) when (error is JsonException or XmlException or InvalidOperationException)
        {
            var line = (error as XmlException)?.LineNumber ?? (error as JsonException)?.LineNumber + 1;
            var place = line > 0 ? $"{file.Name} line {line}" : file.Name;
            throw new InputException(
                $"{place}: the JSON or XML is not valid, is cut short, or nests over {Limits.JsonDepth} deep. "
                    + "Save it again.",
                error
            );
        }
    }

    private static string HeadOf(InputFile file, long maxBytes)
    {
        try
        {
            using var reader = file.OpenText(maxBytes, NullLogger.Instance);
            var head = new char[HeadCharacters];
            return new string(head, 0, reader.ReadBlock(head));
        }
        catch (InputException)
        {
            // An archive, or a file that cannot be read. The reader of tables has the right message for it.
            return "";
        }
    }

    private static RecordTree FromJson(string text)
    {
        var options = new JsonDocumentOptions { MaxDepth = Limits.JsonDepth, AllowTrailingCommas = true };
        using var document = JsonDocument.Parse(text, options);
        var root = new RecordTree("");
        root.Add("", document.RootElement);
        return root;
    }

    private static RecordTree FromXml(string text)
    {
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null };
        using var reader = XmlReader.Create(new StringReader(text), settings);
        var root = new RecordTree("");
        var open = new Stack<RecordTree>([root]);
        while (reader.Read())
        {
            if (reader.Depth > Limits.JsonDepth)
                throw new XmlException("The elements nest too deep.");
            if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
                open.Peek().Text = reader.Value.Trim();
            if (reader.NodeType == XmlNodeType.EndElement)
                open.Pop();
            if (reader.NodeType != XmlNodeType.Element)
                continue;
            var element = new RecordTree(reader.LocalName);
            open.Peek().Children.Add(element);
            if (!reader.IsEmptyElement)
                open.Push(element);
            while (reader.MoveToNextAttribute())
                element.Children.Add(new RecordTree(reader.LocalName) { Text = reader.Value });
        }
        return root;
    }

    [GeneratedRegex("""^\s*(\[\s*[{\]]|\{\s*["}]|<[?!\p{L}])""")]
    private static partial Regex JsonOrXmlStart();

    [GeneratedRegex(@"^\s*\{[^\n]*\}\s*\{")]
    private static partial Regex JsonLinesStart();

    private void Add(string field, JsonElement value)
    {
        if (value.ValueKind == JsonValueKind.Array)
        {
            foreach (var item in value.EnumerateArray())
                Add(field, item);
            return;
        }
        var child = new RecordTree(field);
        Children.Add(child);
        if (value.ValueKind != JsonValueKind.Object)
        {
            child.Text = value.ToString();
            return;
        }
        foreach (var property in value.EnumerateObject())
            child.Add(property.Name, property.Value);
    }
}
