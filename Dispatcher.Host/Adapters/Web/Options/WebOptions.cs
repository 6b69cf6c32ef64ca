using System.Net;
using BikeDispatch.Host.Adapters.Access;

namespace BikeDispatch.Host.Adapters.Web.Options;

/// <summary>Where the web server listens, and how browsers reach it.</summary>
internal sealed record WebOptions
{
    public IPAddress Listen { get; init; } = IPAddress.Loopback;

    /// <summary>Zero picks a free port.</summary>
    public int Port { get; init; }

    /// <summary>Null serves without TLS.</summary>
    public ServerCertificate? Certificate { get; init; }

    public Uri? PublicUrl { get; init; }
    public bool BehindProxy { get; init; }

    /// <summary>Null shows the maps without a background.</summary>
    public MapTiles? Tiles { get; init; }

    /// <summary>Whether other machines may reach the port. Everyone must then sign in.</summary>
    public bool IsExposed => BehindProxy || PublicUrl is not null || !IPAddress.IsLoopback(Listen);
}
