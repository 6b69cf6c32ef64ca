using System.CommandLine;
using System.Text;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Demand.Fitting;
using BikeDispatch.Demand.Refitting;
using BikeDispatch.Host.CityData;
using BikeDispatch.Host.CityData.Counts;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats;
using BikeDispatch.Host.Reports;
using BikeDispatch.Host.Storage.Recordings;
using NodaTime;
using NodaTime.Text;

namespace BikeDispatch.Host.Cli;

internal sealed class FitCommand(Terminal terminal)
{
    private readonly Option<string?> city = new("--city")
    {
        Description = $"The city's folder, into which {CityFolder.DemandName} is written.",
        HelpName = "DIR",
    };
    private readonly TripOptions trips = new();
    private readonly Option<string?> journal = new("--journal")
    {
        Description = "Learn from a service's data folder instead of trips.",
        HelpName = "DIR",
    };
    private readonly Option<bool> force = new("--force")
    {
        Description = "With --journal: replace the city's model even with one of few days, or a worse one.",
    };
    private readonly WeatherOptions weather = new();
    private readonly Option<string[]> stockHistory = new("--stock-history")
    {
        Description =
            "Past counts of bikes: tables, or folders of saved station_status files. "
            + "Enough alone. With --trips, they correct for the time that stations were empty or full.",
        HelpName = "FILE|FOLDER...",
        AllowMultipleArgumentsPerToken = true,
    };
    private readonly Option<Method?> method = CommonOptions.Choice(
        "--method",
        "Pool all the days (the default), or take one day for each type as the paper does.",
        ("pooled", Method.Pooled),
        ("paper", Method.Paper)
    );
    private readonly Option<string[]> representative = new("--representative")
    {
        Description = "For the paper's method: days that stand for their type.",
        HelpName = "YYYY-MM-DD...",
        AllowMultipleArgumentsPerToken = true,
    };
    private readonly Option<int?> threshold = CommonOptions.Whole(
        "--threshold",
        $"For the paper's method: how many bikes its line may stray. {RepresentativeFit.DefaultThreshold} by default.",
        least: 0,
        most: 1000
    );
    private readonly Option<string?> report = new("--report")
    {
        Description = "Write a page of demand by station and hour.",
        HelpName = "FILE.html",
    };
    private readonly Option<bool> json = CommonOptions.Json();

    private enum Method
    {
        Pooled,
        Paper,
    }

    public static Command Create(Terminal terminal) => new FitCommand(terminal).Build();

    private Command Build()
    {
        var command = new Command(
            "fit",
            "Learn a city's demand from trips, from past counts, or from the service's journal."
        )
        {
            city,
        };
        trips.AddTo(command);
        weather.AddTo(command);
        Option[] options = [journal, force, stockHistory, method, representative, threshold, report, json];
        foreach (var option in options)
            command.Add(option);
        command.SetAction((parsed, cancellation) => Task.Run(() => RunAsync(parsed, cancellation), cancellation));
        return command;
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        CheckSources(parsed);
        if (trips.Inspects(parsed))
        {
            trips.Inspect(parsed, terminal, parsed.GetValue(json));
            return;
        }

        var directory = parsed.GetValue(city)
            ?? throw new InputException(
                "fit needs --city DIR. A city that serve made is the folder city in its data folder. "
                    + "To look at a trip file without a city, add --inspect."
            );
        var paperFit = ReadPaperFit(parsed);
        var folder = CityFolder.Open(directory, terminal.Log);
        var input = Read(parsed, folder.City, cancellation);
        // Counts take over 100 MiB for a large city's year, and the collector would be slow to give that back.
        if (parsed.GetValue(stockHistory) is [_, ..])
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        var days = await DaysWithWeatherAsync(parsed, input, folder.City, cancellation);
        CheckRepresentativeDays(paperFit, days);

        var isPaper = parsed.GetValue(method) == Method.Paper;
        TrialResult.Judged? trial = null;
        if (parsed.GetValue(journal) is not null && !parsed.GetValue(force))
        {
            var check = new JournalFitCheck(
                directory,
                (observed, earlier) => observed.WithHiddenRiders(FitRates(earlier, observed.Availability)),
                terminal.Log
            );
            trial = check.Require(input.Counts!, days, cancellation);
        }

        var summary = new FitSummary(
            Method: isPaper ? "paper" : "pooled",
            days,
            input.Complete(FitRates(days, input.Availability)),
            IsCorrected: input.Availability is not null,
            Accuracy.Of(folder.City, days, paperFit)
        );
        cancellation.ThrowIfCancellationRequested();

        if (parsed.GetValue(report) is { } reportPath)
            WriteReport(reportPath, folder.City, summary);
        var replaced = DemandWriter.Replace("--city", directory, folder.City, summary.Model, summary.Method);
        var previous = replaced ? Path.Combine(directory, DemandWriter.PreviousName) : null;

        if (parsed.GetValue(json))
        {
            JsonOutput.Print(terminal, writer =>
            {
                input.WriteJson(writer);
                summary.WriteJson(writer);
                if (previous is not null)
                    writer.WriteString("previous", previous);
            });
            return;
        }
        input.WriteText(terminal.Out);
        summary.WriteText(terminal.Out);
        if (trial is not null)
            terminal.Out.WriteLine($"The journal does no worse than the old model. {trial.Comparison}");
        if (previous is not null)
            terminal.Out.WriteLine($"The old model is kept as {previous}.");
        var path = Path.Combine(directory, CityFolder.DemandName);
        terminal.Out.WriteLine($"Wrote {path}. Next: bikedispatch evaluate --city {directory}");

        DemandModel FitRates(List<RecordedDay> fitted, Availability? availability) =>
            isPaper
                ? paperFit.Fit(folder.City, fitted, availability)
                : PooledFit.Fit(folder.City, fitted, availability);
    }

    private void CheckSources(ParseResult parsed)
    {
        var hasJournal = parsed.GetValue(journal) is not null;
        var hasCounts = parsed.GetValue(stockHistory) is [_, ..];
        if (!hasJournal && !hasCounts && !trips.HasFiles(parsed))
        {
            throw new InputException(
                "fit needs trips or counts. Give --trips FILE..., --stock-history FILE|FOLDER, "
                    + "or a service's data folder with --journal DIR."
            );
        }

        var namesFiles = trips.HasFiles(parsed) || trips.Inspects(parsed) || hasCounts;
        if (hasJournal && namesFiles)
        {
            throw new InputException(
                "--journal has both the riders and the stocks. Leave out --trips, --inspect and --stock-history."
            );
        }
    }

    /// <summary>The paper's method. It is needed with the other method too, to compare their accuracy.</summary>
    private RepresentativeFit ReadPaperFit(ParseResult parsed)
    {
        var givenDays = parsed.GetValue(representative) ?? [];
        var givenThreshold = parsed.GetValue(threshold);
        if (parsed.GetValue(method) != Method.Paper && (givenDays.Length > 0 || givenThreshold is not null))
        {
            throw new InputException(
                "--representative and --threshold belong to the paper's method. Add --method paper."
            );
        }

        var dates = Array.ConvertAll(givenDays, ParseRepresentativeDay);
        return new RepresentativeFit(givenThreshold ?? RepresentativeFit.DefaultThreshold, dates);
    }

    private FitInput Read(ParseResult parsed, City fittedCity, CancellationToken cancellation)
    {
        if (parsed.GetValue(journal) is { } dataFolder)
        {
            var recorded = Recording.Read(dataFolder, fittedCity, terminal.Log, cancellation);
            var read = new ReadCounts(recorded, new SkippedRows());
            return FitInput.OfCounts(journal.Name, read, terminal.Log, cancellation) with { Counts = recorded };
        }

        var counts = parsed.GetValue(stockHistory) is [_, ..] paths
            ? StockHistory.Read(paths, fittedCity, trips.FormatOfCounts(parsed, fittedCity), terminal.Log, cancellation)
            : null;
        if (counts is not null)
            CountDoubts.Check(counts.History, needsTimes: !trips.HasFiles(parsed), terminal.Log);
        if (!trips.HasFiles(parsed))
            return FitInput.OfCounts(stockHistory.Name, counts!, terminal.Log, cancellation);

        var history = new History(fittedCity);
        var tally = trips.Read(parsed, fittedCity, terminal, history.Add, cancellation);
        if (parsed.GetValue(json))
            tally.WarnOfRowsLeftOut(terminal.Log);
        return FitInput.OfTrips(history, tally, counts?.History);
    }

    private async Task<List<RecordedDay>> DaysWithWeatherAsync(
        ParseResult parsed,
        FitInput input,
        City fittedCity,
        CancellationToken cancellation
    )
    {
        var days = input.Days(null);
        var byDate = await weather.ReadAsync(parsed, fittedCity, days[0].Date, days[^1].Date, terminal, cancellation);
        return input.Days(byDate);
    }

    private static LocalDate ParseRepresentativeDay(string text)
    {
        var date = LocalDatePattern.Iso.Parse(text);
        if (!date.Success)
            throw new InputException($"--representative: \"{text}\" is not a date. Write it like 2025-05-14.");
        return date.Value;
    }

    private static void CheckRepresentativeDays(RepresentativeFit paperFit, List<RecordedDay> days)
    {
        var missing = paperFit.Given.Except(days.Select(day => day.Date)).ToList();
        if (missing.Count > 0)
        {
            throw new InputException(
                $"--representative: the files have no trips on {missing[0]:uuuu-MM-dd}. "
                    + $"Choose a day from {days[0].Date:uuuu-MM-dd} to {days[^1].Date:uuuu-MM-dd}."
            );
        }
    }

    private static void WriteReport(string path, City fittedCity, FitSummary summary)
    {
        var page = DemandPage.Render(fittedCity, summary.Model, summary.Model.UsualMonth, [.. summary.Notes()]);
        OutputFile.Replace("--report", path, file => file.Write(Encoding.UTF8.GetBytes(page)));
    }
}
