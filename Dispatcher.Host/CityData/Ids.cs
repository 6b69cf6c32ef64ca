namespace BikeDispatch.Host.CityData;

/// <summary>The rules for the id of a station or a van, which is used in MQTT topics and in addresses.</summary>
internal static class Ids
{
    /// <summary>What is wrong and how to fix it, or null if the id is fine.</summary>
    public static string? ProblemWith(string id)
    {
        if (id.Length == 0)
            return "is empty. Fill it in.";
        if (id.Length > CityLimits.IdCharacters)
            return $"is too long. Keep to {CityLimits.IdCharacters} characters.";
        if (id.Any(char.IsControl))
            return "holds a line break or another control character. Remove it.";
        return null;
    }
}
