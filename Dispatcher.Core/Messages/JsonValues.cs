using System.Text.Json;

namespace BikeDispatch.Messages;

/// <summary>
/// The rules that wire messages and GBFS feeds share. A value that is absent or of another kind is null, and each
/// caller decides whether that is an error.
/// </summary>
internal static class JsonValues
{
    /// <summary>A field of an object. One that is set to <c>null</c> counts as absent.</summary>
    /// <exception cref="InvalidOperationException">The element is not an object.</exception>
    public static JsonElement? FieldOf(JsonElement json, string name) =>
        json.TryGetProperty(name, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;

    /// <summary>A string, or a number digit for digit. An id can have more digits than a double holds.</summary>
    /// <exception cref="InvalidOperationException">The string is not valid Unicode.</exception>
    public static string? TextOf(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.String => value.GetString(),
            JsonValueKind.Number => value.GetRawText(),
            _ => null,
        };
}
