using System.Net;
using System.Security.Cryptography.X509Certificates;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Feed.Links;
using BikeDispatch.Feed.Worlds;
using BikeDispatch.Host.Adapters.Web;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Hosting;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Policies;
using Microsoft.Extensions.Logging.Abstractions;
using NodaTime;

namespace BikeDispatch.Host.Runtime;

internal sealed record ServiceOptions(Forecast Forecast, PolicyChoice Policy, string DataFolder)
{
    public const int DefaultPolicySeconds = 10;

    /// <summary>Zero picks a free port.</summary>
    public int Port { get; init; }

    public IPAddress Listen { get; init; } = IPAddress.Loopback;

    /// <summary>With its private key. Null serves without TLS.</summary>
    public X509Certificate2? Certificate { get; init; }

    /// <summary>The certificates between <see cref="Certificate"/> and a root.</summary>
    public X509Certificate2Collection? CertificateChain { get; init; }

    public Uri? PublicUrl { get; init; }

    public bool BehindProxy { get; init; }

    /// <summary>Whether other machines may reach the web port, which then is never open.</summary>
    public bool IsExposed => BehindProxy || PublicUrl is not null || !IPAddress.IsLoopback(Listen);

    /// <summary>Null runs the service's own broker, on <see cref="MqttPort"/>.</summary>
    public MqttAddress? Broker { get; init; }

    public int MqttPort { get; init; }

    public IPAddress MqttListen { get; init; } = IPAddress.Loopback;

    public Topics Topics { get; init; } = new();

    public ClockSource Clock { get; init; }

    /// <summary>Null keeps every message.</summary>
    public int? RetentionDays { get; init; }

    public TimeSpan PolicyTimeLimit { get; init; } = TimeSpan.FromSeconds(DefaultPolicySeconds);

    public MapTiles? Tiles { get; init; }

    public AlertSettings Alerts { get; init; } = new();

    /// <summary>Whether the city has no demand model yet, so that the forecast is a flat guess.</summary>
    public bool DemandGuessed { get; init; }

    /// <summary>Null unless the service dispatches the demo's simulated world.</summary>
    public DemoControls? Demo { get; init; }

    public TimeProvider Time { get; init; } = TimeProvider.System;

    public Health Health { get; init; } = new();

    public ILoggerProvider Log { get; init; } =
        new TerminalLog(Console.Error, LogFormat.Text, LogLevel.Error, TimeProvider.System);

    public ILogger Logger { get; init; } = NullLogger.Instance;

    public City City => Forecast.City;

    public Instant WallTime() => Instant.FromDateTimeOffset(Time.GetUtcNow());
}
