namespace BikeDispatch.Host.CityData.Folder;

/// <summary>The most serious first. The names are published.</summary>
internal enum AlertKind
{
    JournalFailed,
    DispatcherFailed,
    PolicyFailed,
    FeedStale,
    OrderDropped,
    VanSilent,
    VanLate,
    GroupEmpty,
    GroupFull,
    StationEmpty,
    StationFull,
}
