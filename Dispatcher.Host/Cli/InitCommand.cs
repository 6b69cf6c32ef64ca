using System.CommandLine;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.CityData.Import;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats;
using BikeDispatch.Host.Formats.Text;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Host.Cli;

internal sealed class InitCommand(Terminal terminal)
{
    private readonly Argument<string> directory = new("DIR") { Description = "The city's folder." };
    private readonly Option<string?> gbfs = TextOption(
        "--gbfs",
        "URL|FOLDER",
        "The address of a feed's gbfs.json, or a folder of its files."
    );
    private readonly Option<string?> stations = TextOption(
        "--stations",
        "FILE",
        "A list of stations, as CSV, xlsx, JSON or XML; or trips or past counts that give positions."
    );
    private readonly Option<string?> columns = TextOption(
        "--columns",
        "MAP",
        "The list's own column names, such as \"id=A,name=B,lat=C,lon=D,capacity=E\"."
    );
    private readonly Option<int?> defaultStands = new("--default-stands")
    {
        Description = "The stands of each station whose source gives none.",
        HelpName = "N",
    };
    private readonly Option<string?> timeZone = TextOption(
        "--time-zone",
        "ZONE",
        "Such as Europe/Rome. Needed unless the feed states it."
    );
    private readonly Option<string?> country = TextOption(
        "--country",
        "CC",
        "For public holidays, such as IT. By default, the time zone's."
    );
    private readonly Option<string?> region = TextOption(
        "--region",
        "CODE",
        "The province, state or canton, for its public holidays, such as QC or ZH."
    );
    private readonly Option<string?> name = TextOption(
        "--name",
        "NAME",
        "The city's name. By default, the feed's or the folder's."
    );
    private readonly StationChoiceOptions choice = new();
    private readonly Option<string?> osrm = TextOption(
        "--osrm",
        "URL",
        "Fill travel.csv with road times from this OSRM server."
    );
    private readonly Option<string?> encoding = CommonOptions.Encoding();
    private readonly Option<bool> update = new("--update")
    {
        Description = "Take in new, changed and removed stations, and keep your edits.",
    };
    private readonly Option<bool> force = new("--force") { Description = "Overwrite the city that is there." };
    private readonly FeedKeyOptions feedKey = new();
    private readonly Option<bool> json = CommonOptions.Json();

    public static Command Create(Terminal terminal) => new InitCommand(terminal).Build();

    private static Option<string?> TextOption(string name, string helpName, string description) =>
        new(name) { Description = description, HelpName = helpName };

    private Command Build()
    {
        var command = new Command("init", "Make a city folder from a GBFS feed or a list of stations.")
        {
            directory,
            gbfs,
            stations,
            columns,
            defaultStands,
            timeZone,
            country,
            region,
            name,
        };
        Option[] laterOptions = [.. choice.All, osrm, encoding, update, force, json];
        foreach (var option in laterOptions)
            command.Add(option);
        feedKey.AddTo(command);
        command.SetAction(RunAsync);
        return command;
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        using var downloader = feedKey.DownloaderFor(parsed.GetValue(gbfs), parsed, terminal, terminal.Log);
        var setup = new CitySetup(parsed.GetRequiredValue(directory), downloader, terminal.Log)
        {
            Gbfs = parsed.GetValue(gbfs),
            Sheet = parsed.GetValue(stations),
            Region = parsed.GetValue(region),
            Columns = SheetColumns.ParseMap(parsed.GetValue(columns)),
            DefaultStands = parsed.GetValue(defaultStands),
            Choice = choice.Read(parsed),
            OsrmServer = OsrmServerOf(parsed),
        };
        Check(setup, parsed);
        setup = setup with { SheetEncoding = EncodingOf(parsed, setup.Folder) };
        var result = parsed.GetValue(update)
            ? await setup.UpdateAsync(cancellation)
            : await setup.MakeAsync(
                parsed.GetValue(name),
                parsed.GetValue(timeZone),
                parsed.GetValue(country),
                parsed.GetValue(force),
                cancellation
            );
        new InitReport(result).Print(terminal, parsed.GetValue(json));
    }

    private EncodingChoice EncodingOf(ParseResult parsed, string folder)
    {
        var cityCountry = parsed.GetValue(update)
            ? CityFolder.Open(folder, NullLogger.Instance).City.Definition.Country
            : DefaultCitySettings.CountryOfOptions(parsed.GetValue(timeZone), parsed.GetValue(country));
        return new EncodingChoice(cityCountry, EncodingChoice.ParseOption(parsed.GetValue(encoding)));
    }

    private Uri? OsrmServerOf(ParseResult parsed)
    {
        if (parsed.GetValue(osrm) is not { } server)
            return null;
        return Downloader.WebAddress(server)
            ?? throw new InputException("--osrm takes a web address, such as http://localhost:5000.");
    }

    /// <summary>Refuses options that do not go together, and warns of those that have no effect.</summary>
    private void Check(CitySetup setup, ParseResult parsed)
    {
        var isUpdate = parsed.GetValue(update);
        if (setup.Folder.Length == 0 || File.Exists(setup.Folder))
            throw new InputException($"\"{setup.Folder}\" is not a folder. Name a folder for the city.");
        if (isUpdate && parsed.GetValue(force))
            throw new InputException("--update keeps your edits and --force discards them. Give only one.");

        var hasBothSources = setup is { Gbfs: not null, Sheet: not null };
        var hasNoSource = setup is { Gbfs: null, Sheet: null };
        var updatesRoads = isUpdate && setup.OsrmServer is not null;
        if (hasBothSources || (hasNoSource && !updatesRoads))
            throw new InputException("Say where the stations come from, with either --gbfs or --stations.");

        if (setup.DefaultStands is < 1 or > StationsFile.MostBikes)
        {
            throw new InputException(
                $"--default-stands: {setup.DefaultStands} is out of range. "
                    + $"Give a number from 1 to {StationsFile.MostBikes}."
            );
        }
        if (setup.Sheet is null && setup.Columns.Named.Any())
            throw new InputException("--columns names the columns of a list. Give it only with --stations.");

        foreach (var option in new[] { timeZone, country, region, name })
        {
            if (isUpdate && parsed.GetValue(option) is not null)
                terminal.Log.Warn($"{option.Name} is ignored, because --update leaves city.json as it is.");
        }
    }
}
