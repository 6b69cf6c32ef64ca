using System.Collections;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using BikeDispatch.Host.Adapters.Access;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Runtime;
using MQTTnet.Protocol;
using MQTTnet.Server;

namespace BikeDispatch.Host.Adapters.Mqtt;

/// <summary>
/// Decides who gets into the service's own broker, and what each may do there. A secret is checked once for each connection; a
/// message costs only a look at its topic.
/// </summary>
/// <param name="mayBeOpen">Whether strangers are let in for as long as there are no credentials.</param>
internal sealed class BrokerGate(Credentials credentials, ServiceOptions options, bool mayBeOpen)
{
    /// <summary>No account can have this name.</summary>
    public const string ServiceUser = "$service";

    private readonly FailedSignIns failures = new(options.Time);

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
        var open = IsOpen;
        foreach (var client in await server.GetClientsAsync())
        {
            if (
                PassIn(client.Session.Items) is not { IsService: false } pass
                || (pass.Account is { } account ? credentials.IsCurrent(account) : open)
            )
            {
                continue;
            }
            // First, or its will would still be published.
            pass.Withdrawn = true;
            await client.DisconnectAsync(
                new MqttServerClientDisconnectOptions { ReasonCode = MqttDisconnectReasonCode.NotAuthorized }
            );
        }
    }

    private static Pass? PassIn(IDictionary session) => session[typeof(Pass)] as Pass;

    private MqttConnectReasonCode Admit(ValidatingConnectionEventArgs connecting)
    {
        var isService =
            connecting.UserName == ServiceUser
            && CryptographicOperations.FixedTimeEquals(connecting.RawPassword, Encoding.UTF8.GetBytes(ServiceSecret));
        Account? account = null;
        if (!isService && !IsOpen)
        {
            if (string.IsNullOrEmpty(connecting.UserName))
                return MqttConnectReasonCode.NotAuthorized;
            var address = ((IPEndPoint)connecting.RemoteEndPoint).Address;
            if (!failures.Allows(address, connecting.UserName))
                return MqttConnectReasonCode.ServerUnavailable;
            // Only made secrets count here, so no stranger can start the slow hash of a person's password.
            account = credentials.WithToken(connecting.Password ?? "");
            if (
                account is null
                || !account.UsesBroker()
                || !account.Name.Equals(connecting.UserName, StringComparison.OrdinalIgnoreCase)
            )
            {
                // The name is left out: people type passwords into it.
                if (failures.Add(address, connecting.UserName))
                    options.Logger.Warn($"The broker refused a sign-in from {address}.");
                return MqttConnectReasonCode.BadUserNameOrPassword;
            }
            if (
                connecting.ChannelAdapter is BrokerClient { WillTopic: { } will }
                && !account.MayPublish(options.Topics, will)
            )
            {
                return MqttConnectReasonCode.NotAuthorized;
            }
        }
        connecting.SessionItems[typeof(Pass)] = new Pass(account, isService);
        return MqttConnectReasonCode.Success;
    }

    private Task CheckPublish(InterceptingPublishEventArgs publishing)
    {
        var pass = PassIn(publishing.SessionItems);
        var topic = publishing.ApplicationMessage.Topic ?? "";
        if (pass is not { Withdrawn: false } || pass.Account?.MayPublish(options.Topics, topic) == false)
        {
            publishing.ProcessPublish = false;
            publishing.Response.ReasonCode = MqttPubAckReasonCode.NotAuthorized;
            WarnOnce(pass, "publish on", topic);
        }
        return Task.CompletedTask;
    }

    private Task CheckSubscription(InterceptingSubscriptionEventArgs subscribing)
    {
        var pass = PassIn(subscribing.SessionItems);
        var filter = subscribing.TopicFilter.Topic;
        if (pass is not { Withdrawn: false } || pass.Account?.MaySubscribe(options.Topics, filter) == false)
        {
            subscribing.ProcessSubscription = false;
            subscribing.Response.ReasonCode = MqttSubscribeReasonCode.NotAuthorized;
            WarnOnce(pass, "subscribe to", filter);
        }
        return Task.CompletedTask;
    }

    /// <summary>MQTT 3.1.1 cannot tell a client that its message was refused, so the log is where its owner finds out.</summary>
    private void WarnOnce(Pass? pass, string action, string topic)
    {
        if (pass is not { Withdrawn: false, Warned: false, Account: { } account })
            return;
        pass.Warned = true;
        options.Logger.Warn(
            TextTable.Printable($"The account {account.Name} may not {action} {topic[..Math.Min(topic.Length, 200)]}.")
        );
    }

    /// <summary>With no account, the connection is the service or a guest of an open broker, and may do anything.</summary>
    private sealed record Pass(Account? Account, bool IsService)
    {
        public bool Withdrawn { get; set; }

        public bool Warned { get; set; }
    }
}
