using System.CommandLine;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using BikeDispatch.Feed.Links;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats.Text;

namespace BikeDispatch.Host.Cli;

/// <summary>How <c>serve</c> and <c>replay</c> get into the broker that <c>--broker</c> names.</summary>
internal sealed class BrokerSignInOptions
{
    private const string PasswordVariable = "BIKEDISPATCH_BROKER_PASSWORD";
    private const int LongestPassword = 4096;
    private const int LongestAuthorities = 1 << 20;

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
            return All.FirstOrDefault(option => parsed.GetValue(option) is not null) is { } stray
                ? throw new InputException(
                    $"{stray.Name} needs --broker. For the service's own broker, make accounts with `access add`."
                )
                : null;
        }

        var broker = MqttAddress.Parse(address) with
        {
            User = parsed.GetValue(user),
            Password = ReadPassword(parsed, terminal),
        };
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
        return parsed.GetValue(authorities) is not { } path ? broker
            : broker.Tls ? broker with { Authorities = ReadAuthorities(path) }
            : throw new InputException(
                $"--broker-ca is for TLS, but {broker} has none. Write the address with mqtts://."
            );
    }

    private static bool IsLoopback(string host) =>
        host == "localhost" || (IPAddress.TryParse(host, out var ip) && IPAddress.IsLoopback(ip));

    private static string ReadText(Option option, string path, int longest)
    {
        try
        {
            // Read as a stream, since a secret may come through a pipe.
            using var reader = new StreamReader(path);
            var text = new char[longest + 1];
            var length = reader.ReadBlock(text);
            return length <= longest
                ? new string(text, 0, length)
                : throw new InputException(
                    $"{option.Name} {path}: it is over {longest} characters long. Is this the right file?"
                );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"{option.Name} {path}: cannot read it ({error.Message}). Check the path and its rights.",
                error
            );
        }
    }

    private string? ReadPassword(ParseResult parsed, Terminal terminal)
    {
        if (parsed.GetValue(passwordFile) is not { } path)
        {
            return (parsed.GetValue(password) ?? terminal.Variable(PasswordVariable)) is { Length: > 0 } given
                ? given
                : null;
        }

        var secret = ReadText(passwordFile, path, LongestPassword).Trim('\r', '\n');
        return secret.Length > 0 && !secret.Contains('\n', StringComparison.Ordinal)
            ? secret
            : throw new InputException($"{passwordFile.Name} {path}: it must hold the password alone, on one line.");
    }

    private X509Certificate2Collection ReadAuthorities(string path)
    {
        var found = new X509Certificate2Collection();
        var problem =
            $"{authorities.Name} {path}: no certificate can be read in it. Give a PEM file, with -----BEGIN CERTIFICATE-----.";
        try
        {
            found.ImportFromPem(ReadText(authorities, path, LongestAuthorities));
        }
        catch (CryptographicException error)
        {
            throw new InputException(problem, error);
        }
        return found.Count > 0 ? found : throw new InputException(problem);
    }
}
