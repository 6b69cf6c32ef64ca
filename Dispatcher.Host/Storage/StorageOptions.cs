namespace BikeDispatch.Host.Storage;

/// <summary>Where the service keeps its data, and for how long.</summary>
internal sealed record StorageOptions(string DataFolder)
{
    /// <summary>Null keeps every message.</summary>
    public int? RetentionDays { get; init; }
}
