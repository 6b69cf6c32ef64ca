using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using BikeDispatch.Host.Formats.Text;
using MailKit;
using MailKit.Net.Smtp;
using MailKit.Security;
using MimeKit;

namespace BikeDispatch.Host.Adapters.Notifications;

/// <summary>Mails one address. Each has a channel of its own, so that a refused address holds up no other.</summary>
internal sealed class MailChannel(MailServer server, MailboxAddress sender, MailboxAddress recipient)
    : INotificationChannel
{
    public string Name => $"email {recipient.Address}";

    public async Task<SendFailure?> SendAsync(Notification notification, CancellationToken cancellation)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(INotificationChannel.Timeout);
        // As for HTTPS in .NET, revocation lists are not fetched: a private authority has none.
        using var client = new SmtpClient { CheckCertificateRevocation = false };
        if (server.Authorities is not null)
            client.ServerCertificateValidationCallback = IsIssuedByAuthorities;
        using var mail = MailOf(notification);
        try
        {
            await client.ConnectAsync(server.Host, server.Port, server.Security, deadline.Token);
            if (server.Login is not null)
                await client.AuthenticateAsync(server.Login, deadline.Token);
            await client.SendAsync(mail, deadline.Token);
            // This ignores a failure to say goodbye, so a mail that was taken is not sent again.
            await client.DisconnectAsync(quit: true, deadline.Token);
            return null;
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return new SendFailure($"{SendFailure.TimedOut.Reason} Port 465 needs smtps://.");
        }
        catch (Exception error) when (Explain(error, client.IsConnected) is { } reason)
        {
            return new SendFailure(reason);
        }
    }

    private MimeMessage MailOf(Notification notification)
    {
        var mail = new MimeMessage
        {
            // A mail reader would decode a name that looks like =?utf-8?q?...?=.
            Subject = NotificationText.Summary(notification).Replace("=?", "= ?", StringComparison.Ordinal),
            Date = notification.At,
            MessageId = $"{notification.Id}@{sender.Domain}",
            Body = new TextPart("plain") { Text = string.Join("\n\n", NotificationText.Lines(notification)) + "\n" },
        };
        mail.From.Add(sender);
        mail.To.Add(recipient);
        // So that no out-of-office reply comes back.
        mail.Headers.Add("Auto-Submitted", "auto-generated");
        return mail;
    }

    private bool IsIssuedByAuthorities(object client, X509Certificate? shown, X509Chain? sent, SslPolicyErrors errors)
    {
        if (shown is not X509Certificate2 leaf || (errors & ~SslPolicyErrors.RemoteCertificateChainErrors) != 0)
            return false;
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.CustomTrustStore.AddRange(server.Authorities!);
        chain.ChainPolicy.ExtraStore.AddRange(sent?.ChainPolicy.ExtraStore ?? []);
        return chain.Build(leaf);
    }

    private string? Explain(Exception error, bool isConnected) =>
        error switch
        {
            SocketException socket => $"No connection to {server} can be made ({socket.Message}). Check --notify-smtp.",
            SslHandshakeException => $"The certificate of {server} is not trusted, has expired or is for another host, "
                + "or that port has no TLS. Check --notify-smtp, and name a private authority with --notify-smtp-ca.",
            AuthenticationException => $"{server} refused the sign-in. Check --notify-smtp-user and its password.",
            ServiceNotAuthenticatedException => $"{server} needs a sign-in. Set --notify-smtp-user and its password.",
            NotSupportedException when isConnected =>
                $"{server} offers no sign-in with a password. Leave out --notify-smtp-user, or use its port with TLS.",
            NotSupportedException =>
                $"{server} does not offer STARTTLS. Use its port with TLS, or write smtp+plain:// to send unencrypted.",
            SmtpCommandException refusal => ExplainRefusal(refusal),
            ProtocolException or IOException =>
                $"{server} ended the connection, or does not speak SMTP. Check the port in --notify-smtp.",
            _ => null,
        };

    private string ExplainRefusal(SmtpCommandException refusal)
    {
        var words = Spelling.OnOneLine(refusal.Message);
        if (server.Login?.Password is { Length: > 0 } password)
            words = words.Replace(password, "...", StringComparison.Ordinal);
        var answer = $"{(int)refusal.StatusCode} {words}";
        return refusal.ErrorCode switch
        {
            SmtpErrorCode.SenderNotAccepted => $"{server} refused the sender ({answer}). Check --notify-from.",
            SmtpErrorCode.RecipientNotAccepted => $"{server} refused the recipient ({answer}). Check --notify-email.",
            _ => $"{server} refused the mail ({answer}). See its log.",
        };
    }
}
