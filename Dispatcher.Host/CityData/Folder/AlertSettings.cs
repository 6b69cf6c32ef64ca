namespace BikeDispatch.Host.CityData.Folder;

internal enum AlertKind
{
    JournalFailed,
    PolicyFailed,
    FeedStale,
    VanSilent,
    VanLate,
    GroupEmpty,
    GroupFull,
    StationEmpty,
    StationFull,
}

/// <param name="Stations">Their ids.</param>
/// <param name="Minutes">In place of the city's minutes for groups.</param>
internal sealed record StationGroup(string Name, IReadOnlyList<string> Stations, int? Minutes = null);

/// <summary>How long each kind of trouble lasts before it is an alert. Zero minutes turns a kind off.</summary>
internal sealed record AlertSettings
{
    public IReadOnlyDictionary<AlertKind, int> Minutes { get; init; } = new Dictionary<AlertKind, int>();

    public IReadOnlyList<StationGroup> Groups { get; init; } = [];

    public int MinutesOf(AlertKind kind) =>
        Minutes.GetValueOrDefault(
            kind,
            kind switch
            {
                AlertKind.VanLate => 15,
                AlertKind.StationEmpty or AlertKind.StationFull => 120,
                _ => 30,
            }
        );
}
