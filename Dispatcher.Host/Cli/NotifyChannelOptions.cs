using System.CommandLine;
using System.Net;
using BikeDispatch.Host.Adapters.Notifications;
using BikeDispatch.Host.Formats;
using BikeDispatch.Host.Formats.Text;
using MailKit.Security;
using MimeKit;

namespace BikeDispatch.Host.Cli;

/// <summary>Where alerts are sent. No message repeats a webhook's address or a password.</summary>
internal sealed class NotifyChannelOptions
{
    public const string WebhookFlag = "--notify-webhook";
    public const string HowToAddOne = $"Set {WebhookFlag}, --notify-slack or --notify-email.";

    private const string PasswordVariable = "BIKEDISPATCH_NOTIFY_SMTP_PASSWORD";

    private readonly Option<string?> webhook = new(WebhookFlag)
    {
        Description = "Post alerts here as JSON. Other users can see a flag, so set BIKEDISPATCH_NOTIFY_WEBHOOK.",
        HelpName = "URL",
    };

    private readonly Option<string?> slack = new("--notify-slack")
    {
        Description = "Post alerts to this incoming webhook of Slack. Or set BIKEDISPATCH_NOTIFY_SLACK.",
        HelpName = "URL",
    };

    private readonly Option<string[]> recipients = new("--notify-email")
    {
        Description = "Mail alerts to these addresses, with commas between.",
        HelpName = "ADDRESSES",
    };

    private readonly Option<string?> sender = new("--notify-from")
    {
        Description = "The address that the mail comes from.",
        HelpName = "ADDRESS",
    };

    private readonly Option<string?> server = new("--notify-smtp")
    {
        Description = "The mail server: smtp:// for STARTTLS, smtps:// for TLS, smtp+plain:// for neither.",
        HelpName = "smtp://HOST:PORT",
    };

    private readonly Option<string?> user = new("--notify-smtp-user")
    {
        Description = "The user name for the mail server.",
        HelpName = "NAME",
    };

    private readonly Option<string?> password = new("--notify-smtp-password")
    {
        Description = $"Its password. Other users can see a flag, so set {PasswordVariable} instead.",
        HelpName = "SECRET",
    };

    private readonly Option<string?> passwordFile = new("--notify-smtp-password-file")
    {
        Description = "A file that holds the password.",
        HelpName = "FILE",
    };

    private readonly Option<string?> authorities = new("--notify-smtp-ca")
    {
        Description = "For the mail server, trust the authorities in this PEM file instead of the machine's.",
        HelpName = "FILE",
    };

    private Option<string?>[] OfMail => [sender, server, user, password, passwordFile, authorities];

    public static string[] SplitAtCommas(string[]? values) =>
        string.Join(',', values ?? [])
            .Split([',', ';'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    public void AddTo(Command command)
    {
        foreach (var option in (Option[])[webhook, slack, recipients, .. OfMail])
            command.Add(option);
    }

    public List<INotificationChannel> Read(ParseResult parsed, ILogger log)
    {
        var channels = new List<INotificationChannel>();
        if (ReadAddress(webhook, parsed, log) is { } plainAddress)
            channels.Add(WebhookChannel.Plain(plainAddress, TimeProvider.System));
        if (ReadAddress(slack, parsed, log) is { } slackAddress)
            channels.Add(WebhookChannel.Slack(slackAddress, TimeProvider.System));
        channels.AddRange(ReadMail(parsed, log));
        return channels;
    }

    private static Uri? ReadAddress(Option<string?> option, ParseResult parsed, ILogger log)
    {
        if (parsed.GetValue(option) is not { } text)
            return null;
        var address = Downloader.WebAddress(text.Trim())
            ?? throw new InputException($"{option.Name} is not a web address. Give all of it, from https:// on.");
        if (address.Scheme == Uri.UriSchemeHttp && !address.IsLoopback)
            log.Warn($"{option.Name} is posted to unencrypted. Use https:// unless the network is private.");
        return address;
    }

    private static MailboxAddress ParseMailbox(Option option, string text)
    {
        if (!text.Any(char.IsControl) && MailboxAddress.TryParse(text, out var mailbox) && mailbox.Domain.Length > 0)
            return mailbox;
        throw new InputException(
            $"{option.Name}: {Spelling.Quote(text)} is not an e-mail address. Write it like it@example.org."
        );
    }

    private IEnumerable<MailChannel> ReadMail(ParseResult parsed, ILogger log)
    {
        var addresses = SplitAtCommas(parsed.GetValue(recipients));
        if (addresses.Length == 0)
        {
            if (Array.Find(OfMail, option => parsed.GetValue(option) is not null) is { } given)
                throw new InputException($"{given.Name} needs {recipients.Name}. Say who gets the mail.");
            return [];
        }

        var mailServer = ReadServer(parsed, log);
        var senderText = parsed.GetValue(sender)
            ?? throw new InputException($"{recipients.Name} needs {sender.Name}: the address that mail comes from.");
        var from = ParseMailbox(sender, senderText);
        return addresses
            .Select(address => ParseMailbox(recipients, address))
            .DistinctBy(mailbox => mailbox.Address, StringComparer.OrdinalIgnoreCase)
            .Select(mailbox => new MailChannel(mailServer, from, mailbox));
    }

    private MailServer ReadServer(ParseResult parsed, ILogger log)
    {
        var text = parsed.GetValue(server)
            ?? throw new InputException($"{recipients.Name} needs {server.Name}, such as smtp://mail.example.org:587.");
        var address = MailServer.Parse(text.Trim())
            ?? throw new InputException(
                $"{server.Name}: this is not a mail server's address. Write smtp://HOST:PORT, smtps:// or "
                    + $"smtp+plain://. A login goes in {user.Name} and {PasswordVariable}."
            );
        var login = ReadLogin(parsed);
        if (login is not null && address.Security == SecureSocketOptions.None)
            log.Warn($"The password goes to {address} unencrypted. Use smtp:// unless the network is private.");
        var trusted = parsed.GetValue(authorities) is { } path ? OptionFiles.ReadAuthorities(authorities, path) : null;
        return address with { Login = login, Authorities = trusted };
    }

    private NetworkCredential? ReadLogin(ParseResult parsed)
    {
        var secret = parsed.GetValue(passwordFile) is { } path
            ? OptionFiles.ReadPassword(passwordFile, path)
            : parsed.GetValue(password);
        return (parsed.GetValue(user), secret) switch
        {
            (null, null) => null,
            (null, _) => throw new InputException($"{user.Name} is missing: a password is set, but no name."),
            (_, null) => throw new InputException(
                $"{user.Name} has no password. Set {PasswordVariable}, or name a file with {passwordFile.Name}."
            ),
            var (name, _) => new NetworkCredential(name, secret),
        };
    }
}
