using BikeDispatch.Dispatching;
using BikeDispatch.Dispatching.Saving;
using BikeDispatch.Host.Hosting;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Plans;
using Dapper;
using NodaTime;

namespace BikeDispatch.Tests.Host.Runtime;

/// <summary>
/// Plays a journal's messages through a fresh dispatcher with the real policy. It uses none of the service's recovery.
/// </summary>
internal static class JournalReplay
{
    /// <summary>Fails if a message gets another ack than the one that was journalled.</summary>
    public static Dispatcher Run(ServiceSettings settings, SavedState? from = null, Action<Plan>? issued = null)
    {
        var forecast = settings.City.Forecast;
        var dispatcher = new Dispatcher(forecast, settings.Dispatch.Policy.Prepare(forecast)(), from);
        using var sql = Database.OpenReader(settings.Storage.DataFolder);
        var rows = sql.Query<(string Topic, byte[] Payload, long ReceivedAt, byte[] Ack, bool UsedFallback)>(
            """
            SELECT topic, payload, received_at, ack, fallback IS NOT NULL FROM journal
            WHERE status <> 'rejected' ORDER BY position
            """
        );
        foreach (var row in rows)
        {
            var delivery = new Delivery(row.Topic, row.Payload, Instant.FromUnixTimeTicks(row.ReceivedAt));
            var message = delivery.Parse().Message!;
            Instant? receivedAt = settings.Dispatch.Clock == ClockSource.Wall ? delivery.ReceivedAt : null;
            var outcome = dispatcher.Apply(message, receivedAt, row.UsedFallback);
            Assert.Equal(Text(row.Ack), Text(AckJson.ToBytes(outcome.ToAck(message.Id, forecast.City))));
            foreach (var plan in outcome.Plans)
                issued?.Invoke(plan);
        }
        return dispatcher;
    }

    public static void AssertSame(SavedState expected, SavedState actual) =>
        Assert.Equal(Text(expected.ToJson()), Text(actual.ToJson()));

    private static string Text(byte[] json) => System.Text.Encoding.UTF8.GetString(json);
}
