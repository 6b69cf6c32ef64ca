using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Feed.Links;
using BikeDispatch.Feed.Worlds;
using BikeDispatch.Host.Alerts;
using BikeDispatch.Host.Operations;
using BikeDispatch.Host.Storage;
using BikeDispatch.Host.Web;
using BikeDispatch.Messages;
using BikeDispatch.Policies;
using NodaTime;

namespace BikeDispatch.Host.Live;

internal sealed record ServiceOptions(Forecast Forecast, PolicyChoice Policy, string DataFolder)
{
    /// <summary>Zero picks a free port.</summary>
    public int Port { get; init; }

    /// <summary>Null runs the service's own broker, on <see cref="MqttPort"/>.</summary>
    public MqttAddress? Broker { get; init; }

    public int MqttPort { get; init; }

    public Topics Topics { get; init; } = new();

    public ClockSource Clock { get; init; }

    public MapTiles? Tiles { get; init; }

    public AlertSettings Alerts { get; init; } = new();

    /// <summary>Null unless the service dispatches the demo's simulated world.</summary>
    public DemoControls? Demo { get; init; }

    public TimeProvider Time { get; init; } = TimeProvider.System;

    public Health Health { get; init; } = new();

    public ILoggerProvider Log { get; init; } = new TerminalLog(Console.Error, LogFormat.Text, LogLevel.Error, TimeProvider.System);

    public Action<string> Warn { get; init; } = _ => { };

    public City City => Forecast.City;

    public Instant WallTime() => Instant.FromDateTimeOffset(Time.GetUtcNow());
}
