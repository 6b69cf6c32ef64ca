using System.Globalization;
using System.Text.Json;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Formats.Json;

/// <summary>A value in a hand-edited JSON file. It knows its line and path, so every error can name them.</summary>
/// <param name="key">Its key in the object that holds it, or empty.</param>
/// <param name="text">A string's content, or a number or literal as it was written.</param>
internal sealed class JsonField(string file, int line, string path, string key, JsonTokenType kind, string text)
{
    public string Key => key;

    public string Path => path;

    public int Line => line;

    public List<JsonField> Children { get; } = [];

    public bool IsList => kind == JsonTokenType.StartArray;

    /// <summary>The value of a key that must be there.</summary>
    public JsonField this[string name]
    {
        get
        {
            if (Optional(name) is { } found)
                return found;
            if (Children.Find(child => child.Key == name) is { } nullField)
                throw nullField.Error("is null. Give it a value.");
            throw Error($"has no \"{name}\". Add it.");
        }
    }

    private bool IsNull => kind == JsonTokenType.Null;

    private string Location => $"{file} line {line}: {(path.Length == 0 ? "the file" : path)}";

    /// <summary>Null if the key is absent or its value is <c>null</c>.</summary>
    public JsonField? Optional(string name) =>
        kind == JsonTokenType.StartObject
            ? Children.Find(child => child.Key == name && !child.IsNull)
            : throw Error("is not an object. Write it as { \"key\": value }.");

    /// <summary>
    /// Refuses a repeated key, and a misspelling of a known key that is absent. Any other unknown key is a warning.
    /// </summary>
    public JsonField WithKeys(string[] known, ILogger log)
    {
        foreach (var unknown in UnknownKeys(known))
        {
            log.Warn(
                $"{unknown.Location} is not a known key, and is ignored. The keys here are {string.Join(", ", known)}."
            );
        }

        return this;
    }

    /// <summary>Refuses a repeated key, and any unknown key.</summary>
    public JsonField WithOnlyKeys(string[] known)
    {
        if (UnknownKeys(known).FirstOrDefault() is not { } unknown)
            return this;
        throw unknown.Error($"is not a known key, and cannot be used. The keys here are {string.Join(", ", known)}.");
    }

    private IEnumerable<JsonField> UnknownKeys(string[] known)
    {
        var seen = new HashSet<string>();
        var absent = Array.FindAll(known, name => Optional(name) is null);
        foreach (var child in Children)
        {
            if (!seen.Add(child.Key))
                throw child.Error("is there twice. Remove one.");
            if (known.Contains(child.Key))
                continue;
            if (Spelling.Nearest(child.Key, absent) is { } meant)
                throw child.Error($"is not a known key. Did you mean \"{meant}\"?");
            yield return child;
        }
    }

    public List<JsonField> Items(int most)
    {
        if (!IsList)
            throw Error("is not a list. Write it as [ … ].");
        if (Children.Count > most)
            throw Error($"has {Children.Count} items. Keep to the limit of {most}.");
        return Children;
    }

    public string Text() =>
        kind is JsonTokenType.String or JsonTokenType.Number && !string.IsNullOrWhiteSpace(text)
            ? text.Trim()
            : throw Error("is not text, or is empty. Write it in double quotes.");

    public bool Flag() =>
        bool.TryParse(text, out var flag) ? flag : throw ValueError("is not a flag. Write true or false.");

    public double Number(double min, double max)
    {
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
            throw ValueError("is not a number. Write it in digits, with a decimal point and no unit.");
        return number >= min && number <= max
            ? number
            : throw ValueError($"is out of range. Give a number from {min} to {max}.");
    }

    public int WholeNumber(int min, int max)
    {
        var number = Number(min, max);
        return double.IsInteger(number) ? (int)number : throw ValueError("is not a whole number. Round it.");
    }

    public InputException Error(string problem) => new($"{Location} {problem}");

    /// <summary>An error that shows the value too.</summary>
    public InputException ValueError(string problem) =>
        Error(text.Length == 0 ? problem : $"{Spelling.Quote(text)} {problem}");
}
