using BikeDispatch.Host.Adapters.Access;
using BikeDispatch.Messages;

namespace BikeDispatch.Host.Adapters.Mqtt;

/// <summary>What an account may publish and subscribe to. Whatever is not listed is refused.</summary>
internal static class TopicRights
{
    public static bool UsesBroker(this Account account) => account.Role is Role.Feed or Role.Van or Role.Operator;

    public static bool MayPublish(this Account account, Topics topics, string name) =>
        (account.Role, topics.Parse(name)) switch
        {
            (Role.Feed or Role.Operator, { Kind: TopicKind.Status }) => true,
            (Role.Van, { Kind: TopicKind.VanEvents or TopicKind.Position } topic) => topic.Subject == account.Van,
            (Role.Operator, { Kind: TopicKind.VanEvents or TopicKind.Position }) => true,
            (Role.Operator, { Kind: TopicKind.Overrides or TopicKind.Clock or TopicKind.Reset }) => true,
            _ => false,
        };

    /// <summary>
    /// A filter is granted only if the account may read all that it can match, so no delivery needs a check.
    /// </summary>
    public static bool MaySubscribe(this Account account, Topics topics, string filter)
    {
        if (filter == topics.Acks || filter == topics.Service)
            return account.UsesBroker();
        return account.Role switch
        {
            Role.Operator => true,
            Role.Feed => filter.StartsWith($"{topics.Prefix}stations/", StringComparison.Ordinal),
            Role.Van => account.Van is { } van && filter.StartsWith(VanPrefix(topics, van), StringComparison.Ordinal),
            _ => false,
        };
    }

    /// <summary>How all of one van's topics start, up to and with the last slash.</summary>
    private static string VanPrefix(Topics topics, string van) => topics.PlanOf(van)[..^"plan".Length];
}
