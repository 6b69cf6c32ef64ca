using System.CommandLine;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.CityData.Import;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Storage;

namespace BikeDispatch.Host.Cli;

/// <summary>The city that <c>serve</c> makes from a feed in its data folder, and the options that shape it.</summary>
internal sealed class FeedCityOptions(Terminal terminal)
{
    private readonly Option<string?> timeZone = Text("--time-zone", "ZONE", "its time zone, if the feed states none.");
    private readonly Option<string?> country = Text("--country", "CC", "its country, for public holidays.");
    private readonly Option<string?> region = Text("--region", "CODE", "its province, state or canton, for holidays.");
    private readonly StationChoiceOptions choice = new(note: " Only for a new city.");

    private readonly Option<int?> defaultStands = CommonOptions.Whole(
        "--default-stands",
        "For a new city: the stands of each station whose feed gives none.",
        least: 1,
        most: StationsFile.MostBikes
    );

    private Option[] All => [timeZone, country, region, .. choice.All, defaultStands];

    public void AddTo(Command command)
    {
        foreach (var option in All)
            command.Add(option);
    }

    /// <summary>For a city that is there already.</summary>
    public void WarnIfGiven(ParseResult parsed, string folder, ILogger log)
    {
        var given = All.Where(option => parsed.GetResult(option) is { Implicit: false }).ToList();
        if (given.Count == 0)
            return;
        log.Warn(
            $"{string.Join(", ", given.Select(option => option.Name))}: not used, because the city in {folder} is made "
                + $"already. To make it afresh, give them to {RemakeCommand(folder)}."
        );
    }

    /// <summary>Makes the city, unless an earlier start has. Then the feed is not needed.</summary>
    /// <returns>The city's folder.</returns>
    public async Task<string> FindOrMakeAsync(
        ParseResult parsed,
        string dataFolder,
        string feed,
        Downloader downloader,
        ILogger log,
        CancellationToken cancellation
    )
    {
        if (dataFolder.Length == 0 || File.Exists(dataFolder))
            throw new InputException($"--data: \"{dataFolder}\" is not a folder. Name a folder that can be written.");
        var folder = Path.Combine(dataFolder, "city");
        if (HasVisibleFile(folder))
        {
            WarnIfGiven(parsed, folder, log);
            return folder;
        }

        // A new city would remove the vans of the old one, with their loads and orders.
        if (File.Exists(Path.Combine(dataFolder, Database.FileName)))
        {
            throw new InputException(
                $"--data {dataFolder}: it has a journal, but no city of its own. "
                    + "Name that journal's city with --city, or choose another folder with --data."
            );
        }

        var setup = new CitySetup(folder, downloader, log)
        {
            Gbfs = feed,
            Region = parsed.GetValue(region),
            DefaultStands = parsed.GetValue(defaultStands),
            Choice = choice.Read(parsed),
            GuessesRoster = false,
        };
        var made = await setup.MakeAsync(
            name: null,
            parsed.GetValue(timeZone),
            parsed.GetValue(country),
            force: false,
            cancellation
        );
        new InitReport(made).PrintFindings(terminal.Out, log);
        terminal.Out.WriteLine(
            $"\nTo make the city afresh with other options, give them to {RemakeCommand(folder)}.\n"
        );
        return folder;
    }

    private static string RemakeCommand(string folder) =>
        $"`bikedispatch init {InitReport.AsArgument(folder)} --force --gbfs URL`, which replaces the depot and vans";

    private static Option<string?> Text(string name, string helpName, string description) =>
        new(name) { Description = $"For a new city: {description}", HelpName = helpName };

    /// <summary>A start that was cut short may have left hidden drafts.</summary>
    private static bool HasVisibleFile(string folder) =>
        Directory.Exists(folder) && Directory.EnumerateFiles(folder, "*", new EnumerationOptions()).Any();
}
