using System.Collections;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using BikeDispatch.Host.Adapters.Access;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Messages;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace BikeDispatch.Host.Adapters.Mqtt;

/// <summary>
/// Decides who may connect to the service's own broker, and what each may do there. A secret is checked once for
/// each connection. For a message, only the topic is checked.
/// </summary>
/// <param name="mayBeOpen">Whether strangers are let in for as long as there are no credentials.</param>
internal sealed class BrokerAuthorization(
    Credentials credentials,
    Topics topics,
    bool mayBeOpen,
    TimeProvider time,
    ILogger log
)
{
    /// <summary>No account can have this name.</summary>
    public const string ServiceUser = "$service";

    private const int LongestLoggedTopic = 200;

    private readonly BrokerSignInLimits limits = new(time);

    /// <summary>Made at each start, and never stored or shown.</summary>
    public string ServiceSecret { get; } = RandomNumberGenerator.GetHexString(64);

    private bool IsOpen => mayBeOpen && !credentials.Any;

    public void Guard(MqttServer server)
    {
        server.ValidatingConnectionAsync += connecting =>
        {
            connecting.ReasonCode = Admit(connecting);
            return Task.CompletedTask;
        };
        server.InterceptingPublishAsync += CheckPublish;
        server.InterceptingSubscriptionAsync += CheckSubscription;
    }

    /// <summary>Drops the clients whose account was revoked, and strangers once there are credentials.</summary>
    public async Task SweepAsync(MqttServer server)
    {
        var isOpen = IsOpen;
        foreach (var client in await server.GetClientsAsync())
        {
            var login = LoginOf(client.Session.Items);
            if (login is null || login.IsService)
                continue;
            var isStillValid = login.Account is null ? isOpen : credentials.Exists(login.Account);
            if (isStillValid)
                continue;

            // Set before the disconnect, or the client's will message would still be published.
            login.IsRevoked = true;
            await client.DisconnectAsync(
                new MqttServerClientDisconnectOptions { ReasonCode = MqttDisconnectReasonCode.NotAuthorized }
            );
        }
    }

    private static Login? LoginOf(IDictionary session) => session[typeof(Login)] as Login;

    private static MqttConnectReasonCode Accept(ValidatingConnectionEventArgs connecting, Login login)
    {
        connecting.SessionItems[typeof(Login)] = login;
        return MqttConnectReasonCode.Success;
    }

    private MqttConnectReasonCode Admit(ValidatingConnectionEventArgs connecting)
    {
        var isService =
            connecting.UserName == ServiceUser
            && CryptographicOperations.FixedTimeEquals(connecting.RawPassword, Encoding.UTF8.GetBytes(ServiceSecret));
        if (isService || IsOpen)
            return Accept(connecting, new Login(Account: null, isService));

        var name = connecting.UserName;
        if (string.IsNullOrEmpty(name))
            return MqttConnectReasonCode.NotAuthorized;
        var address = ((IPEndPoint)connecting.RemoteEndPoint).Address;
        if (!limits.Allows(address, name))
            return MqttConnectReasonCode.ServerUnavailable;

        var account = FindAccount(name, connecting.Password ?? "");
        if (account is null)
        {
            var isFirstFailure = limits.AddFailure(address, name);
            // The name is not logged: people type their password there by mistake.
            if (isFirstFailure)
                log.Warn($"The broker refused a sign-in from {address}.");
            return MqttConnectReasonCode.BadUserNameOrPassword;
        }

        var willTopic = (connecting.ChannelAdapter as BrokerClient)?.WillTopic;
        if (willTopic is not null && !account.MayPublish(topics, willTopic))
            return MqttConnectReasonCode.NotAuthorized;
        return Accept(connecting, new Login(account, IsService: false));
    }

    /// <summary>Only tokens count here, so no stranger can start the slow hash of a password.</summary>
    private Account? FindAccount(string name, string token)
    {
        var account = credentials.FindByToken(token);
        if (account is null || !account.UsesBroker())
            return null;
        return account.Name.Equals(name, StringComparison.OrdinalIgnoreCase) ? account : null;
    }

    private Task CheckPublish(InterceptingPublishEventArgs publishing)
    {
        var login = LoginOf(publishing.SessionItems);
        var topic = publishing.ApplicationMessage.Topic ?? "";
        if (login is null || !login.MayPublish(topics, topic))
        {
            publishing.ProcessPublish = false;
            publishing.Response.ReasonCode = MqttPubAckReasonCode.NotAuthorized;
            WarnOnce(login, "publish on", topic);
        }
        return Task.CompletedTask;
    }

    private Task CheckSubscription(InterceptingSubscriptionEventArgs subscribing)
    {
        var login = LoginOf(subscribing.SessionItems);
        var filter = subscribing.TopicFilter.Topic;
        if (login is null || !login.MaySubscribe(topics, filter))
        {
            subscribing.ProcessSubscription = false;
            subscribing.Response.ReasonCode = MqttSubscribeReasonCode.NotAuthorized;
            WarnOnce(login, "subscribe to", filter);
        }
        return Task.CompletedTask;
    }

    /// <summary>MQTT 3.1.1 cannot tell a client that its message was refused, so the log must.</summary>
    private void WarnOnce(Login? login, string action, string topic)
    {
        if (login?.Account is null || login.IsRevoked || login.WasWarned)
            return;
        login.WasWarned = true;
        var shortTopic = topic[..Math.Min(topic.Length, LongestLoggedTopic)];
        log.Warn(TextTable.Printable($"The account {login.Account.Name} may not {action} {shortTopic}."));
    }

    /// <param name="Account">Null for the service, and for a guest of an open broker. They may do anything.</param>
    private sealed record Login(Account? Account, bool IsService)
    {
        public bool IsRevoked { get; set; }

        public bool WasWarned { get; set; }

        public bool MayPublish(Topics topics, string topic) =>
            !IsRevoked && (Account is null || Account.MayPublish(topics, topic));

        public bool MaySubscribe(Topics topics, string filter) =>
            !IsRevoked && (Account is null || Account.MaySubscribe(topics, filter));
    }
}
