using System.CommandLine;
using System.CommandLine.Parsing;
using BikeDispatch.Demand;
using BikeDispatch.Demand.Counts;
using BikeDispatch.Feed.Studies.Periods;
using BikeDispatch.Host.CityData.Counts;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Storage.Recordings;
using NodaTime;

namespace BikeDispatch.Host.Cli;

/// <summary>The options that name days which really happened: their trips, their counts, or a journal.</summary>
internal sealed class RecordedPeriodOptions
{
    private readonly TripOptions trips = new();
    private readonly Option<string[]> stockHistory = new("--stock-history")
    {
        Description = "Past counts of bikes: tables, or folders of saved station_status files.",
        HelpName = "FILE|FOLDER...",
        AllowMultipleArgumentsPerToken = true,
    };
    private readonly Option<string?> journal = new("--journal")
    {
        Description = "Take the counts from this data folder of a service.",
        HelpName = "DIR",
    };
    private readonly Option<LocalDate?> from = CommonOptions.Date(
        "--from",
        "The first recorded day to replay. By default the latest weeks are, and the demand comes from before them."
    );
    private readonly Option<LocalDate?> to = CommonOptions.Date("--to", "The last recorded day to replay.");

    private Option[] All => [stockHistory, journal, from, to, .. trips.ForReading];

    public void AddTo(Command command)
    {
        foreach (var option in All)
            command.Add(option);
        command.Validators.Add(result =>
        {
            if (result.GetResult(journal) is not null && result.GetResult(stockHistory) is not null)
                result.AddError("--journal and --stock-history both give the counts. Give only one.");
        });
    }

    /// <summary>The name of the first of these options that was given, or null.</summary>
    public string? FirstGiven(CommandResult result) =>
        All.FirstOrDefault(option => result.GetResult(option) is not null)?.Name;

    public bool IsGiven(ParseResult parsed) => FirstGiven(parsed.CommandResult) is not null;

    public bool HasCounts(ParseResult parsed) =>
        parsed.GetValue(stockHistory) is [_, ..] || parsed.GetValue(journal) is not null;

    public RecordedPeriod Read(ParseResult parsed, CityFolder folder, Terminal terminal, CancellationToken cancellation)
    {
        if (!HasCounts(parsed) && !trips.HasFiles(parsed))
        {
            throw new InputException(
                $"{FirstGiven(parsed.CommandResult)} is for recorded days. Add --trips, --stock-history or --journal."
            );
        }

        var city = folder.City;
        if (folder.IsBundled)
            terminal.Log.Warn($"With no --city, these days are laid on the bundled city, {city.Name}. Add --city DIR.");
        List<Trip>? recordedTrips = trips.HasFiles(parsed) ? [] : null;
        if (recordedTrips is not null)
            trips.Read(parsed, city, terminal, recordedTrips.Add, cancellation).WarnOfRowsLeftOut(terminal.Log);
        var record = new PastRecord(city, ReadCounts(parsed, folder, terminal, cancellation), recordedTrips);
        var earlier = new EarlierDemand(record, folder.ReadFittedDemand(), new Lazy<List<Trip>>(folder.ReadHistory));
        var choice = new PeriodChoice(parsed.GetValue(from), parsed.GetValue(to));
        return RecordedPeriod.Of(record, choice, earlier, cancellation);
    }

    private CountHistory? ReadCounts(
        ParseResult parsed,
        CityFolder folder,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        var city = folder.City;
        if (parsed.GetValue(journal) is { } dataFolder)
            return Recording.Read(dataFolder, city, terminal.Log, cancellation);
        if (parsed.GetValue(stockHistory) is not [_, ..] paths)
            return null;
        var read = StockHistory.Read(paths, city, trips.FormatOfCounts(parsed, city), terminal.Log, cancellation);
        CountDoubts.Check(read.History, needsTimes: true, terminal.Log);
        return read.History;
    }
}
