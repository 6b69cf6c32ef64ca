using System.Text;
using System.Text.Json;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Formats.Tables;

/// <summary>Streams the objects of JSON lines, or of one JSON list. No error shows their text.</summary>
/// <param name="beginning">What has already been read from <paramref name="rest"/>.</param>
internal sealed class JsonObjects(string beginning, TextReader rest, string name)
{
    private readonly StringBuilder json = new();
    private int position;
    private int line = 1;

    /// <summary>The next object's values by their paths, such as <c>start.time</c>. Null at the end.</summary>
    public Row? Next()
    {
        var first = ReadCharacter();
        while (first is ' ' or '\t' or '\r' or '\n' or ',' or '[' or ']' or '\uFEFF')
            first = ReadCharacter();
        if (first < 0)
            return null;
        var row = new Row(line, []);
        if (first != '{')
            throw Invalid(row.Line);
        try
        {
            using var document = JsonDocument.Parse(ReadObject(row.Line), new() { MaxDepth = Limits.JsonDepth });
            AddValues(document.RootElement, path: "", row.Values);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            throw Invalid(row.Line);
        }
        return row;
    }

    private static void AddValues(JsonElement element, string path, OrderedDictionary<string, string> values)
    {
        if (element.ValueKind == JsonValueKind.Object)
        {
            foreach (var property in element.EnumerateObject())
            {
                // MongoDB wraps a value in its type, as in {"$date": "…"}.
                var inner = property.Name.StartsWith('$') ? path : $"{path}.{property.Name}".TrimStart('.');
                AddValues(property.Value, inner, values);
            }
        }
        else if (element.ValueKind != JsonValueKind.Array)
        {
            values[path] = element.ToString();
        }
    }

    /// <summary>Reads on from an opening brace to the one that closes it.</summary>
    private string ReadObject(int firstLine)
    {
        json.Clear().Append('{');
        var depth = 1;
        var isInString = false;
        var isEscaped = false;
        while (depth > 0)
        {
            var character = ReadCharacter();
            if (character < 0)
                throw Invalid(firstLine);
            if (json.Length >= Limits.JsonRowCharacters)
            {
                throw new InputException(
                    $"{name} line {firstLine}: the JSON object has over {Limits.JsonRowCharacters} characters, "
                        + "the limit. Write one object for each row."
                );
            }
            json.Append((char)character);
            if (character == '"' && !isEscaped)
                isInString = !isInString;
            else if (character is '{' or '}' && !isInString)
                depth += character == '{' ? 1 : -1;
            isEscaped = character == '\\' && !isEscaped;
        }
        return json.ToString();
    }

    private int ReadCharacter()
    {
        int character;
        if (position < beginning.Length)
        {
            character = beginning[position];
            position++;
        }
        else
        {
            character = rest.Read();
        }
        if (character == '\n')
            line++;
        return character;
    }

    private InputException Invalid(int atLine) =>
        new($"{name} line {atLine}: this is not a whole, valid JSON object. Fix the line or remove it.");

    internal sealed record Row(int Line, OrderedDictionary<string, string> Values);
}
