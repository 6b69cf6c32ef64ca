using System.CommandLine;
using System.Net;
using BikeDispatch.Feed.Links;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Cli;

/// <summary>How <c>serve</c> and <c>replay</c> get into the broker that <c>--broker</c> names.</summary>
internal sealed class BrokerSignInOptions
{
    private const string PasswordVariable = "BIKEDISPATCH_BROKER_PASSWORD";

    private readonly Option<string?> user = new("--broker-user")
    {
        Description = "The user name for --broker.",
        HelpName = "NAME",
    };

    private readonly Option<string?> password = new("--broker-password")
    {
        Description = $"Its password. Other users of the machine can see a flag, so set {PasswordVariable} instead.",
        HelpName = "SECRET",
    };

    private readonly Option<string?> passwordFile = new("--broker-password-file")
    {
        Description = "A file that holds the password.",
        HelpName = "FILE",
    };

    private readonly Option<string?> authorities = new("--broker-ca")
    {
        Description = "For mqtts://, trust the authorities in this PEM file instead of the machine's.",
        HelpName = "FILE",
    };

    private Option<string?>[] All => [user, password, passwordFile, authorities];

    public void AddTo(Command command) => Array.ForEach(All, command.Add);

    /// <returns>Null if there is no <paramref name="address"/>.</returns>
    public MqttAddress? Read(ParseResult parsed, string? address, Terminal terminal, ILogger log)
    {
        if (address is null)
        {
            RefuseAnyOption(parsed);
            return null;
        }

        var broker = MqttAddress.Parse(address) with
        {
            User = parsed.GetValue(user),
            Password = ReadPassword(parsed, terminal),
        };
        CheckSignIn(broker, log);
        if (parsed.GetValue(authorities) is not { } path)
            return broker;
        if (!broker.Tls)
        {
            throw new InputException(
                $"--broker-ca is for TLS, but {broker} has none. Write the address with mqtts://."
            );
        }
        return broker with { Authorities = OptionFiles.ReadAuthorities(authorities, path) };
    }

    private static void CheckSignIn(MqttAddress broker, ILogger log)
    {
        if (broker is { User: null, Password: not null })
        {
            throw new InputException(
                "--broker-user is missing: a password for the broker is set, but no name to go with it."
            );
        }
        if (broker is { User: not null, Password: null })
        {
            throw new InputException(
                $"--broker-user has no password. Set {PasswordVariable}, or name a file with --broker-password-file."
            );
        }
        if (broker is { Tls: false, Password: not null } && !IsLoopback(broker.Host))
            log.Warn($"The password goes to {broker} unencrypted. Use mqtts:// unless the network is private.");
    }

    private static bool IsLoopback(string host) =>
        host == "localhost" || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    /// <summary>Without <c>--broker</c>, none of these options means anything.</summary>
    private void RefuseAnyOption(ParseResult parsed)
    {
        if (Array.Find(All, option => parsed.GetValue(option) is not null) is { } given)
        {
            throw new InputException(
                $"{given.Name} needs --broker. For the service's own broker, make accounts with `access add`."
            );
        }
    }

    private string? ReadPassword(ParseResult parsed, Terminal terminal)
    {
        if (parsed.GetValue(passwordFile) is { } path)
            return OptionFiles.ReadPassword(passwordFile, path);
        var given = parsed.GetValue(password) ?? terminal.Variable(PasswordVariable);
        return string.IsNullOrEmpty(given) ? null : given;
    }
}
