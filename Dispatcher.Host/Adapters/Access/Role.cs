namespace BikeDispatch.Host.Adapters.Access;

internal enum Role
{
    /// <summary>A person at the console, with a password.</summary>
    Dispatcher,

    /// <summary>A link to one van's driver page.</summary>
    Driver,

    /// <summary>Publishes stations' statuses.</summary>
    Feed,

    /// <summary>One van's own device, on MQTT.</summary>
    Van,

    /// <summary>An operator's own system: every inbound topic, and the API.</summary>
    Operator,

    /// <summary>Reads the metrics and the state, and changes nothing.</summary>
    Monitor,
}
