using System.Text;
using System.Text.Json;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Formats.Json;

/// <summary>Reads a hand-edited JSON file, with its comments and trailing commas.</summary>
internal sealed class JsonFile
{
    private const int LongestBareKey = 39;

    private readonly string name;
    private readonly byte[] bytes;
    private readonly bool holdsSecrets;
    private int line = 1;
    private int linesCountedUpTo;

    private JsonFile(string name, byte[] bytes, bool holdsSecrets)
    {
        this.name = name;
        this.bytes = bytes;
        this.holdsSecrets = holdsSecrets;
    }

    /// <param name="holdsSecrets">If so, a syntax error gives its column and quotes nothing.</param>
    public static JsonField Read(InputFile file, ILogger log, bool holdsSecrets = false)
    {
        using var reader = file.OpenText(Limits.JsonBytes, log);
        var text = reader.ReadToEnd().Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
        return string.IsNullOrWhiteSpace(text)
            ? throw new InputException($"{file.Name} is empty. Write a JSON object in it.")
            : new JsonFile(file.Name, Encoding.UTF8.GetBytes(text), holdsSecrets).ReadRoot();
    }

    private JsonField ReadRoot()
    {
        var reader = new Utf8JsonReader(
            bytes,
            new JsonReaderOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true }
        );
        try
        {
            reader.Read();
            var root = ReadValue(ref reader, path: "", key: "");
            // Throws if anything but comments follows.
            reader.Read();
            return root;
        }
        catch (JsonException error)
        {
            throw SyntaxError(error);
        }
        catch (InvalidOperationException error)
        {
            throw new InputException(
                $"{name} line {line}: a \\u escape is only half a character. Write the character itself.",
                error
            );
        }
    }

    private JsonField ReadValue(ref Utf8JsonReader reader, string path, string key)
    {
        line += bytes.AsSpan(linesCountedUpTo..(int)reader.TokenStartIndex).Count((byte)'\n');
        linesCountedUpTo = (int)reader.TokenStartIndex;
        var kind = reader.TokenType;
        if (kind is not (JsonTokenType.StartObject or JsonTokenType.StartArray))
        {
            var text = kind == JsonTokenType.String ? reader.GetString()! : Encoding.UTF8.GetString(reader.ValueSpan);
            return new JsonField(name, line, path, key, kind, text);
        }
        if (reader.CurrentDepth >= Limits.JsonDepth)
        {
            throw new InputException(
                $"{name} line {line}: brackets nest over {Limits.JsonDepth} deep, the limit. "
                    + "Check that it is the right file."
            );
        }

        var field = new JsonField(name, line, path, key, kind, "");
        while (reader.Read() && reader.TokenType is not (JsonTokenType.EndObject or JsonTokenType.EndArray))
        {
            if (field.IsList)
            {
                field.Children.Add(ReadValue(ref reader, $"{path}[{field.Children.Count}]", key: ""));
                continue;
            }
            var childKey = reader.GetString()!;
            reader.Read();
            field.Children.Add(ReadValue(ref reader, PathOf(path, childKey), childKey));
        }
        return field;
    }

    private static string PathOf(string parentPath, string key)
    {
        var needsNoQuotes = key.Length is > 0 and <= LongestBareKey && key.All(char.IsLetterOrDigit);
        var shown = needsNoQuotes ? key : Spelling.Quote(key);
        return parentPath.Length == 0 ? shown : $"{parentPath}.{shown}";
    }

    private InputException SyntaxError(JsonException error)
    {
        var linesBefore = (int)(error.LineNumber ?? 0);
        var column = (int)(error.BytePositionInLine ?? 0);
        var lineStart = 0;
        for (var skipped = 0; skipped < linesBefore; skipped++)
            lineStart = Array.IndexOf(bytes, (byte)'\n', lineStart) + 1;
        var rest = Encoding.UTF8.GetString(bytes.AsSpan(Math.Min(lineStart + column, bytes.Length))).Trim();
        var restOfLine = rest.Split('\n', count: 2)[0];
        var place = holdsSecrets ? $"column {column + 1}" : Spelling.Quote(restOfLine);
        var problem =
            rest.Length == 0
                ? "the JSON ends too soon. Close every quote and bracket."
                : $"the JSON is not valid at {place}. "
                    + "Look just before it for a missing comma or bracket, a decimal comma, "
                    + "or text that is not in straight double quotes.";
        return new InputException($"{name} line {linesBefore + 1}: {problem}", error);
    }
}
