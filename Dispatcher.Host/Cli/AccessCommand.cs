using System.CommandLine;
using BikeDispatch.Host.Adapters.Access;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Messages;
using QRCoder;

namespace BikeDispatch.Host.Cli;

/// <summary>Changes who may use a service, running or not. Standard output gets only the new secret.</summary>
internal static class AccessCommand
{
    public static Command Create(Terminal terminal) =>
        new("access", "Add, list and revoke logins, tokens and drivers' links.")
        {
            Add(terminal),
            Link(terminal),
            List(terminal),
            Revoke(terminal),
        };

    private static Command Add(Terminal terminal)
    {
        var name = NameArgument();
        var data = DataOption(terminal);
        var van = new Option<string?>("--van") { Description = "For the role van.", HelpName = "ID" };
        var roles = Enum.GetValues<Role>().Where(each => each != Role.Driver);
        var role = CommonOptions.Choice(
            "--role",
            "A dispatcher (the default) types a password, or pipes it in. The others are given a token.",
            [.. roles.Select(each => (WireName<Role>.Of(each), each))]
        );
        var command = new Command("add", "Add a dispatcher's login, or a token for a program.")
        {
            name,
            role,
            van,
            data,
        };
        command.SetAction(parsed =>
        {
            var accountName = parsed.GetRequiredValue(name);
            var folder = parsed.GetRequiredValue(data);
            var accountRole = parsed.GetValue(role) ?? Role.Dispatcher;
            if (accountRole == Role.Dispatcher && parsed.GetValue(van) is not null)
            {
                throw new InputException(
                    "--van: a dispatcher has every van. Add --role van, or use `bikedispatch access link`."
                );
            }

            using var credentials = Credentials.Open(folder);
            if (accountRole == Role.Dispatcher)
                credentials.AddDispatcher(accountName, terminal.Password());
            else
                terminal.Out.WriteLine(credentials.Add(accountName, accountRole, parsed.GetValue(van)));
            var caution = accountRole == Role.Dispatcher ? "" : " Its token is shown only this once.";
            terminal.Error.WriteLine($"Added {accountName} to {PathIn(folder)}.{caution}");
            WarnIfNobodyCanSignIn(credentials, terminal);
        });
        return command;
    }

    private static Command Link(Terminal terminal)
    {
        var data = DataOption(terminal);
        var van = new Option<string>("--van")
        {
            Description = "The link's van.",
            HelpName = "ID",
            Required = true,
        };
        var city = new Option<string?>("--city")
        {
            Description = "The city's folder, to check the van's id.",
            HelpName = "DIR",
        };
        var publicUrl = new Option<string>("--public-url")
        {
            Description = "The address at which phones reach the service.",
            HelpName = "URL",
            DefaultValueFactory = _ =>
                terminal.Variable("BIKEDISPATCH_PUBLIC_URL") ?? $"http://127.0.0.1:{LiveOptions.DefaultPort}",
        };
        var command = new Command("link", "Make a driver's link, good for one van.") { van, publicUrl, city, data };
        command.SetAction(parsed =>
        {
            var origin = ListenOptions
                .ParsePublicUrl(parsed.GetRequiredValue(publicUrl))
                .GetLeftPart(UriPartial.Authority);
            var vanId = parsed.GetRequiredValue(van);
            if (parsed.GetValue(city) is { } path && !CityFolder.Open(path, terminal.Log).City.TryFindVan(vanId, out _))
            {
                throw new InputException(
                    $"--van: {path} has no van \"{TextTable.Printable(vanId)}\". Choose one from its city.json."
                );
            }

            using var credentials = OpenExisting(parsed.GetRequiredValue(data));
            var (name, token) = credentials.AddLink(vanId);
            var url = DriverLink.Url(origin, vanId, token);
            terminal.Out.WriteLine(url);
            if (terminal.Interactive)
                terminal.Error.WriteLine(QrText(url));
            terminal.Error.WriteLine($"Added {name}. The link is shown only this once.");
            WarnIfNobodyCanSignIn(credentials, terminal);
        });
        return command;
    }

    private static Command List(Terminal terminal)
    {
        var data = DataOption(terminal);
        var command = new Command("list", "List the accounts and links, without their secrets.") { data };
        command.SetAction(parsed =>
        {
            using var credentials = OpenExisting(parsed.GetRequiredValue(data));
            var width = credentials.Accounts.Select(account => account.Name.Length).DefaultIfEmpty().Max();
            foreach (var account in credentials.Accounts)
            {
                var role = WireName<Role>.Of(account.Role);
                var line =
                    $"{account.Name.PadRight(width)}  {role, -10}  {account.CreatedAt:yyyy-MM-dd}  {account.Van}";
                terminal.Out.WriteLine(TextTable.Printable(line.TrimEnd()));
            }
            WarnIfNobodyCanSignIn(credentials, terminal);
        });
        return command;
    }

    private static Command Revoke(Terminal terminal)
    {
        var name = NameArgument();
        var data = DataOption(terminal);
        var command = new Command("revoke", "Revoke an account or a link, and cut its connections.") { name, data };
        command.SetAction(parsed =>
        {
            var accountName = parsed.GetRequiredValue(name);
            using var credentials = OpenExisting(parsed.GetRequiredValue(data));
            if (!credentials.Revoke(accountName))
            {
                throw new InputException(
                    $"There is no account \"{TextTable.Printable(accountName)}\". See `bikedispatch access list`."
                );
            }

            terminal.Error.WriteLine($"Revoked {accountName}.");
            WarnIfNobodyCanSignIn(credentials, terminal);
        });
        return command;
    }

    private static Argument<string> NameArgument() => new("NAME") { Description = "The account's name." };

    private static Option<string> DataOption(Terminal terminal) =>
        new("--data")
        {
            Description = "The service's data folder.",
            HelpName = "DIR",
            DefaultValueFactory = _ => terminal.Variable("BIKEDISPATCH_DATA") ?? "bikedispatch-data",
        };

    private static string PathIn(string folder) => Path.GetFullPath(Path.Combine(folder, AccessFile.Name));

    private static Credentials OpenExisting(string folder) =>
        Directory.Exists(folder)
            ? Credentials.Open(folder)
            : throw new InputException($"--data {folder}: there is no such folder. Give the one that `serve` uses.");

    private static string QrText(string url)
    {
        using var code = QRCodeGenerator.GenerateQrCode(url, QRCodeGenerator.ECCLevel.L);
        using var text = new AsciiQRCode(code);
        return text.GetGraphicSmall();
    }

    private static void WarnIfNobodyCanSignIn(Credentials credentials, Terminal terminal)
    {
        if (!credentials.Any)
        {
            terminal.Log.Warn(
                "There are no credentials: a service on loopback is open, and any other is closed to everyone."
            );
        }
        else if (!credentials.HasDispatcher)
        {
            terminal.Log.Warn(
                "Nobody can sign in to the console. Add a dispatcher with `bikedispatch access add NAME`."
            );
        }
    }
}
