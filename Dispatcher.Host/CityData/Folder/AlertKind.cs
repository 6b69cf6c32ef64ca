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
