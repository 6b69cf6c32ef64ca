using BikeDispatch.Feed.Worlds;
using BikeDispatch.Host.Adapters.Gbfs;
using BikeDispatch.Host.Adapters.Mqtt;
using BikeDispatch.Host.Adapters.Notifications;
using BikeDispatch.Host.Adapters.Web.Options;
using BikeDispatch.Host.CityData.Rainfall;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Runtime.Editing;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Host.Storage;
using BikeDispatch.Host.Storage.Backups;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Host.Hosting;

/// <summary>What a command starts the service with. Each part of the service is given only its own piece.</summary>
/// <param name="City">The city to start with.</param>
internal sealed record ServiceSettings(ServedCity City, DispatchOptions Dispatch, StorageOptions Storage)
{
    public WebOptions Web { get; init; } = new();
    public BusOptions Bus { get; init; } = new();

    /// <summary>Where newer versions of the city come from. Null if it has no folder to watch.</summary>
    public CitySource? CitySource { get; init; }

    /// <summary>A GBFS feed to poll. It needs a <see cref="CitySource"/>, for its list of stations.</summary>
    public FeedReader? Feed { get; init; }

    /// <summary>Whether to refit the demand each night. It needs a <see cref="CitySource"/>.</summary>
    public bool Refits { get; init; }

    /// <summary>Null to make no nightly backups.</summary>
    public NightlyBackupOptions? Backups { get; init; }

    /// <summary>Null unless the operator lets the service fetch the weather.</summary>
    public RecentWeather? Weather { get; init; }

    /// <summary>Null unless the service dispatches the demo's simulated world.</summary>
    public DemoControls? Demo { get; init; }

    /// <summary>Null sends no alert anywhere.</summary>
    public NotificationOptions? Notifications { get; init; }

    public TimeProvider Time { get; init; } = TimeProvider.System;
    public ILoggerProvider Log { get; init; } = NullLoggerProvider.Instance;
}
