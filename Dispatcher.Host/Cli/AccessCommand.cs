using System.CommandLine;
using BikeDispatch.Host.Adapters.Access;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Messages;
using QRCoder;

namespace BikeDispatch.Host.Cli;

/// <summary>Changes who may use a service, running or not. Standard output gets only the new secret.</summary>
internal sealed class AccessCommand(Terminal terminal)
{
    private const int RoleColumnWidth = 10;

    private readonly Argument<string> accountName = new("NAME") { Description = "The account's name." };
    private readonly Option<string> dataFolder = new("--data")
    {
        Description = "The service's data folder.",
        HelpName = "DIR",
        DefaultValueFactory = _ => terminal.Variable("BIKEDISPATCH_DATA") ?? LiveOptions.DefaultDataFolder,
    };
    private readonly Option<Role?> accountRole = RoleOption();
    private readonly Option<string?> accountVan = new("--van") { Description = "For the role van.", HelpName = "ID" };
    private readonly Option<string> linkVan = new("--van")
    {
        Description = "The link's van.",
        HelpName = "ID",
        Required = true,
    };
    private readonly Option<string?> cityFolder = new("--city")
    {
        Description = "The city's folder, to check the van's id.",
        HelpName = "DIR",
    };
    private readonly Option<string> publicUrl = new("--public-url")
    {
        Description = "The address at which phones reach the service.",
        HelpName = "URL",
        DefaultValueFactory = _ =>
            terminal.Variable("BIKEDISPATCH_PUBLIC_URL") ?? $"http://127.0.0.1:{LiveOptions.DefaultPort}",
    };

    public static Command Create(Terminal terminal) => new AccessCommand(terminal).Build();

    /// <summary>Drivers get links, so that role cannot be chosen.</summary>
    private static Option<Role?> RoleOption()
    {
        var roles = Enum.GetValues<Role>().Where(role => role != Role.Driver);
        return CommonOptions.Choice(
            "--role",
            "A dispatcher (the default) types a password, or pipes it in. The others are given a token.",
            [.. roles.Select(role => (WireName<Role>.Of(role), role))]
        );
    }

    private static string QrText(string url)
    {
        using var code = QRCodeGenerator.GenerateQrCode(url, QRCodeGenerator.ECCLevel.L);
        using var text = new AsciiQRCode(code);
        return text.GetGraphicSmall();
    }

    private Command Build()
    {
        var add = new Command("add", "Add a dispatcher's login, or a token for a program.")
        {
            accountName,
            accountRole,
            accountVan,
            dataFolder,
        };
        var link = new Command("link", "Make a driver's link, good for one van.")
        {
            linkVan,
            publicUrl,
            cityFolder,
            dataFolder,
        };
        var list = new Command("list", "List the accounts and links, without their secrets.") { dataFolder };
        var revoke = new Command("revoke", "Revoke an account or a link, and cut its connections.")
        {
            accountName,
            dataFolder,
        };
        add.SetAction(AddAccount);
        link.SetAction(AddLink);
        list.SetAction(ListAccounts);
        revoke.SetAction(Revoke);
        return new Command("access", "Add, list and revoke logins, tokens and drivers' links.")
        {
            add,
            link,
            list,
            revoke,
        };
    }

    private void AddAccount(ParseResult parsed)
    {
        var name = parsed.GetRequiredValue(accountName);
        var folder = parsed.GetRequiredValue(dataFolder);
        var role = parsed.GetValue(accountRole) ?? Role.Dispatcher;
        var vanId = parsed.GetValue(accountVan);
        if (role == Role.Dispatcher && vanId is not null)
        {
            throw new InputException(
                "--van: a dispatcher has every van. Add --role van, or use `bikedispatch access link`."
            );
        }

        if (!Directory.Exists(folder))
            terminal.Log.Warn($"--data {folder} is a new folder. If a service already runs, name its folder instead.");
        using var credentials = Credentials.Open(folder);
        var path = Path.GetFullPath(Path.Combine(folder, AccessFile.Name));
        if (role == Role.Dispatcher)
        {
            credentials.AddDispatcher(name, terminal.Password());
            terminal.Error.WriteLine($"Added {name} to {path}.");
        }
        else
        {
            var token = credentials.Add(name, role, vanId);
            terminal.Out.WriteLine(token);
            terminal.Error.WriteLine($"Added {name} to {path}. Its token is shown only this once.");
        }
        WarnIfNobodyCanSignIn(credentials);
    }

    private void AddLink(ParseResult parsed)
    {
        var serviceUrl = ListenOptions.ParsePublicUrl(parsed.GetRequiredValue(publicUrl));
        var vanId = parsed.GetRequiredValue(linkVan);
        if (parsed.GetValue(cityFolder) is { } folder)
            CheckCityHasVan(folder, vanId);

        using var credentials = OpenInExistingFolder(parsed);
        var (name, token) = credentials.AddLink(vanId);
        var url = DriverLink.Url(serviceUrl.GetLeftPart(UriPartial.Authority), vanId, token);
        terminal.Out.WriteLine(url);
        if (terminal.Interactive)
            terminal.Error.WriteLine(QrText(url));
        terminal.Error.WriteLine($"Added {name}. The link is shown only this once.");
        WarnIfNobodyCanSignIn(credentials);
    }

    private void ListAccounts(ParseResult parsed)
    {
        using var credentials = OpenInExistingFolder(parsed);
        var nameColumnWidth = credentials.Accounts.Select(account => account.Name.Length).DefaultIfEmpty().Max();
        foreach (var account in credentials.Accounts)
        {
            var name = account.Name.PadRight(nameColumnWidth);
            var role = WireName<Role>.Of(account.Role).PadRight(RoleColumnWidth);
            var line = $"{name}  {role}  {account.CreatedAt:yyyy-MM-dd}  {account.Van}";
            terminal.Out.WriteLine(TextTable.Printable(line.TrimEnd()));
        }
        WarnIfNobodyCanSignIn(credentials);
    }

    private void Revoke(ParseResult parsed)
    {
        var name = parsed.GetRequiredValue(accountName);
        using var credentials = OpenInExistingFolder(parsed);
        if (!credentials.Revoke(name))
        {
            throw new InputException(
                $"There is no account \"{TextTable.Printable(name)}\". See `bikedispatch access list`."
            );
        }
        terminal.Error.WriteLine($"Revoked {name}.");
        WarnIfNobodyCanSignIn(credentials);
    }

    private void CheckCityHasVan(string folder, string vanId)
    {
        var city = CityFolder.Open(folder, terminal.Log).City;
        if (!city.TryFindVan(vanId, out _))
        {
            throw new InputException(
                $"--van: {folder} has no van \"{TextTable.Printable(vanId)}\". Choose one from its city.json."
            );
        }
    }

    private Credentials OpenInExistingFolder(ParseResult parsed)
    {
        var folder = parsed.GetRequiredValue(dataFolder);
        if (!Directory.Exists(folder))
            throw new InputException($"--data {folder}: there is no such folder. Give the one that `serve` uses.");
        return Credentials.Open(folder);
    }

    private void WarnIfNobodyCanSignIn(Credentials credentials)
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
