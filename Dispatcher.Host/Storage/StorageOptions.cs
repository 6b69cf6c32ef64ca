namespace BikeDispatch.Host.Storage;

/// <summary>Where the service keeps its data, and for how long.</summary>
internal sealed record StorageOptions(string DataFolder)
{
    /// <summary>The city's folder, which backups include. Null if the city has none.</summary>
    public string? CityFolder { get; init; }

    /// <summary>Null keeps every message.</summary>
    public int? RetentionDays { get; init; }
}
