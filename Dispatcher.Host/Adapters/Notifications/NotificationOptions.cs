using BikeDispatch.Host.CityData.Folder;

namespace BikeDispatch.Host.Adapters.Notifications;

/// <summary>Which alerts are sent, where, and how often.</summary>
internal sealed record NotificationOptions
{
    public const int DefaultDelaySeconds = 30;
    public const int DefaultGapSeconds = 300;
    public const int DefaultRecheckSeconds = 600;

    /// <summary>These come many times a day, and are the dispatcher's work.</summary>
    public static readonly IReadOnlySet<AlertKind> StreetKinds = new HashSet<AlertKind>
    {
        AlertKind.OrderDropped,
        AlertKind.VanSilent,
        AlertKind.VanLate,
        AlertKind.GroupEmpty,
        AlertKind.GroupFull,
        AlertKind.StationEmpty,
        AlertKind.StationFull,
    };

    public static readonly IReadOnlySet<AlertKind> FaultKinds = Enum.GetValues<AlertKind>()
        .Except(StreetKinds)
        .ToHashSet();

    public required IReadOnlyList<INotificationChannel> Channels { get; init; }

    public IReadOnlySet<AlertKind> Kinds { get; init; } = FaultKinds;

    /// <summary>How long a notice waits for others to join it, and how long an alert must be gone to end.</summary>
    public TimeSpan Delay { get; init; } = TimeSpan.FromSeconds(DefaultDelaySeconds);

    /// <summary>The least time between two messages on one channel.</summary>
    public TimeSpan Gap { get; init; } = TimeSpan.FromSeconds(DefaultGapSeconds);

    /// <summary>How long after a start an alert of the last run has to be found again.</summary>
    public TimeSpan Recheck { get; init; } = TimeSpan.FromSeconds(DefaultRecheckSeconds);
}
