using System.Net;
using BikeDispatch.Feed.Links;
using BikeDispatch.Host.Adapters.Access;
using BikeDispatch.Messages;

namespace BikeDispatch.Host.Adapters.Mqtt;

/// <summary>Which broker the service uses, and under which topics.</summary>
internal sealed record BusOptions
{
    public Topics Topics { get; init; } = new();

    /// <summary>Null runs the service's own broker, which the properties below describe.</summary>
    public MqttAddress? ExternalBroker { get; init; }

    public IPAddress Listen { get; init; } = IPAddress.Loopback;

    /// <summary>Zero picks a free port.</summary>
    public int Port { get; init; }

    /// <summary>Null serves without TLS.</summary>
    public ServerCertificate? Certificate { get; init; }

    /// <summary>Whether clients must sign in even on loopback, and even while there are no accounts.</summary>
    public bool AlwaysSignIn { get; init; }
}
