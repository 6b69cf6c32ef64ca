namespace BikeDispatch.Host.CityData.Folder;

/// <summary>The most serious first. The names are published.</summary>
internal enum AlertKind
{
    JournalFailed,
    JournalDamaged,
    BrokerDown,
    BrokerDenied,
    DispatcherFailed,
    PolicyFailed,
    ClockStepped,
    FeedDown,
    FeedImplausible,
    FeedStuck,
    FeedStale,
    CityRefused,
    BackupFailed,
    CertificateExpiring,
    NotificationFailed,
    OrderDropped,
    VanSilent,
    VanLate,
    GroupEmpty,
    GroupFull,
    StationEmpty,
    StationFull,
}
