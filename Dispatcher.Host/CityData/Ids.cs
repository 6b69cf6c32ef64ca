using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.CityData;

/// <summary>The rules for the id of a station or a van, which must serve in MQTT topics and in addresses.</summary>
internal static class Ids
{
    /// <summary>The cause and the mend, or null if the id will do.</summary>
    public static string? ProblemWith(string id) =>
        id.Length == 0 ? "is empty. Fill it in."
        : id.Length > Limits.IdCharacters ? $"is too long. Keep to {Limits.IdCharacters} characters."
        : id.Any(char.IsControl) ? "holds a line break or another control character. Remove it."
        : null;
}
