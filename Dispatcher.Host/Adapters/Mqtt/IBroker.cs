using BikeDispatch.Feed.Links;

namespace BikeDispatch.Host.Adapters.Mqtt;

/// <summary>The broker that the service uses: its own, or another.</summary>
internal interface IBroker
{
    /// <summary>For clients within this process, with the service's rights.</summary>
    MqttAddress Address { get; }

    /// <summary>Where everyone else connects.</summary>
    MqttAddress PublicAddress { get; }
}

internal sealed record ExternalBroker(MqttAddress Address) : IBroker
{
    public MqttAddress PublicAddress => Address;
}
