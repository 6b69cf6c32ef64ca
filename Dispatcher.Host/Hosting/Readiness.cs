using BikeDispatch.Host.Adapters.Mqtt;
using BikeDispatch.Host.Runtime;

namespace BikeDispatch.Host.Hosting;

/// <summary>What keeps the service from doing its work just now.</summary>
internal sealed class Readiness(RunningCity city, BusConnection bus)
{
    /// <summary>Anyone may read these, so they must name no path or secret.</summary>
    public IEnumerable<string> Problems()
    {
        if (!bus.IsSubscribed)
            yield return "The broker is out of reach.";
        else if (bus.RoundTrips?.DeniedTopic is not null)
            yield return "The broker drops the service's messages. Check its ACL.";
        else if (bus.RoundTrips is { HasHeardItself: false })
            yield return "The broker has not yet passed a message back to the service.";
        if (bus.Misconfiguration is { } advice)
            yield return advice;

        var failures = city.Latest.Failures;
        if (failures.JournalSince is not null)
            yield return "The journal cannot be written. Is the disk full?";
        if (failures.LastClock)
            yield return "The dispatcher fails when it replans. Its log has the details.";
    }
}
