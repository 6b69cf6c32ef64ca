using BikeDispatch.Messages;
using Dapper;
using Microsoft.Data.Sqlite;
using NodaTime;

namespace BikeDispatch.Host.Storage;

/// <summary>The first stop of a van's plan when its event came in. What the event means depends on it.</summary>
internal sealed record AskedStop(string Place, int Broken);

internal sealed record AppliedMessage(Message Message, Instant ReceivedAt, AskedStop? Asked);

/// <summary>Reads back the journal's messages that took effect, in the order in which they did.</summary>
internal static class AppliedMessages
{
    public static IEnumerable<AppliedMessage> After(SqliteConnection sql, long position)
    {
        var rows = sql.Query<(string Topic, byte[] Payload, long ReceivedAt, string? Place, int? Broken)>(
            """
            SELECT topic, payload, received_at, asked_place, asked_broken FROM journal
            WHERE position > @position AND status = 'applied' ORDER BY position
            """,
            new { position },
            buffered: false
        );
        foreach (var row in rows)
        {
            var delivery = new Delivery(row.Topic, row.Payload, Instant.FromUnixTimeTicks(row.ReceivedAt));
            var asked = row.Place is null ? null : new AskedStop(row.Place, row.Broken ?? 0);
            if (delivery.Parse().Message is { } message)
                yield return new AppliedMessage(message, delivery.ReceivedAt, asked);
        }
    }
}
