namespace BikeDispatch.Host.CityData.Folder;

/// <summary>How long each kind of trouble lasts before it is an alert. Zero minutes turns a kind off.</summary>
internal sealed record AlertSettings
{
    public IReadOnlyDictionary<AlertKind, int> Minutes { get; init; } = new Dictionary<AlertKind, int>();

    public IReadOnlyList<StationGroup> Groups { get; init; } = [];

    public int MinutesOf(AlertKind kind) => Minutes.GetValueOrDefault(kind, DefaultMinutesOf(kind));

    private static int DefaultMinutesOf(AlertKind kind) =>
        kind switch
        {
            AlertKind.VanLate => 15,
            AlertKind.StationEmpty or AlertKind.StationFull => 120,
            _ => 30,
        };
}
