using BikeDispatch.Dispatching;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Storage;
using BikeDispatch.Messages;
using BikeDispatch.Plans;
using Dapper;
using NodaTime;

namespace BikeDispatch.Tests.Host.Runtime;

/// <summary>Plays a journal's messages through a fresh dispatcher with the real policy. It uses none of the service's recovery.</summary>
internal static class JournalReplay
{
    /// <summary>Fails if a message gets another ack than the one that was journalled.</summary>
    public static Dispatcher Run(ServiceOptions options, SavedState? from = null, Action<Plan>? issued = null)
    {
        var dispatcher = new Dispatcher(options.Forecast, options.Policy.Prepare(options.Forecast)(), from);
        using var sql = Database.OpenReader(options.DataFolder);
        foreach (
            var (topic, payload, ticks, ack, fellBack) in sql.Query<(string, byte[], long, byte[], bool)>(
                "SELECT topic, payload, received_at, ack, fallback IS NOT NULL FROM journal WHERE status <> 'rejected' ORDER BY position"
            )
        )
        {
            var delivery = new Delivery(topic, payload, Instant.FromUnixTimeTicks(ticks));
            var message = delivery.Read().Message!;
            var outcome = dispatcher.Apply(
                message,
                options.Clock == ClockSource.Wall ? delivery.ReceivedAt : null,
                fellBack
            );
            Assert.Equal(Text(ack), Text(AckJson.ToBytes(outcome.ToAck(message.Id, options.City))));
            foreach (var plan in outcome.Plans)
                issued?.Invoke(plan);
        }
        return dispatcher;
    }

    public static void AssertSame(SavedState expected, SavedState actual) =>
        Assert.Equal(Text(expected.ToJson()), Text(actual.ToJson()));

    private static string Text(byte[] json) => System.Text.Encoding.UTF8.GetString(json);
}
