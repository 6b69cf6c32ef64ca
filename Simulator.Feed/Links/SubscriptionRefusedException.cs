using MQTTnet.Exceptions;

namespace BikeDispatch.Feed.Links;

internal sealed class SubscriptionRefusedException(string filter)
    : MqttCommunicationException($"The broker refused the subscription to {filter}.");
