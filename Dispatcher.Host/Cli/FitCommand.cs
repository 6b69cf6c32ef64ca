using System.CommandLine;
using System.Text;
using BikeDispatch.Demand;
using BikeDispatch.Demand.Fitting;
using BikeDispatch.Host.CityData.Counts;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats;
using BikeDispatch.Host.Formats.Text;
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
    private readonly WeatherOptions weather = new();
    private readonly Option<string?> stockHistory = new("--stock-history")
    {
        Description = "Past stocks, to correct for the time that stations were empty or full.",
        HelpName = "FILE",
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
        0,
        1000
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
        var command = new Command("fit", "Learn a city's demand from its trip exports, or from the service's journal.")
        {
            city,
        };
        trips.AddTo(command);
        weather.AddTo(command);
        foreach (var option in (Option[])[journal, stockHistory, method, representative, threshold, report, json])
            command.Add(option);
        command.SetAction((parsed, cancellation) => Task.Run(() => RunAsync(parsed, cancellation), cancellation));
        return command;
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var data = parsed.GetValue(journal);
        if (data is null && !trips.HasFiles(parsed))
        {
            throw new InputException(
                "fit needs trips. Name the files with --trips FILE..., or a service's data folder with --journal DIR."
            );
        }

        if (
            data is not null
            && (trips.HasFiles(parsed) || trips.Inspects(parsed) || parsed.GetValue(stockHistory) is not null)
        )
        {
            throw new InputException(
                "--journal has both the riders and the stocks. Leave out --trips, --inspect and --stock-history."
            );
        }

        if (trips.Inspects(parsed))
        {
            trips.Inspect(parsed, terminal, parsed.GetValue(json));
            return;
        }

        var directory = parsed.GetValue(city)
            ?? throw new InputException("fit needs --city DIR. To look at a file without a city, add --inspect.");
        var paper = PaperMethod(parsed);
        var byPaper = parsed.GetValue(method) == Method.Paper;
        var folder = CityFolder.Open(directory, terminal.Log);
        var recording = data is null ? null : Recording.Read(data, folder.City, terminal.Log, cancellation);
        var availability = recording?.Availability() ?? ReadAvailability(parsed, folder);
        var history = new History(folder.City);
        var tally = recording is null ? trips.Read(parsed, folder.City, terminal, history.Add, cancellation) : null;
        var (rentals, returns) = recording is null ? default : AddWholeDays(recording, history);
        if (history.Days() is not [var first, ..] recorded)
        {
            throw new InputException(
                "--trips: no trip could be used, so there is nothing to fit. See how the files are read with --inspect."
            );
        }

        var days = history.Days(
            await weather.ReadAsync(parsed, folder.City, first.Date, recorded[^1].Date, terminal, cancellation)
        );
        foreach (var missing in paper.Given.Except(days.Select(day => day.Date)))
        {
            throw new InputException(
                $"--representative: the files have no trips on {missing:uuuu-MM-dd}. Choose a day from {first.Date:uuuu-MM-dd} to {recorded[^1].Date:uuuu-MM-dd}."
            );
        }

        var model = (
            byPaper ? paper.Fit(folder.City, days, availability) : PooledFit.Fit(folder.City, days, availability)
        ) with
        {
            Journeys = recording is null ? history.Journeys() : null,
        };
        var summary = new FitSummary(
            byPaper ? "paper" : "pooled",
            days,
            model,
            availability is not null,
            Accuracy.Of(folder.City, days, paper)
        );
        cancellation.ThrowIfCancellationRequested();
        if (parsed.GetValue(report) is { } page)
        {
            OutputFile.Replace("--report", page, file =>
                file.Write(
                    Encoding.UTF8.GetBytes(
                        DemandPage.Render(folder.City, model, model.UsualMonth, [.. summary.Notes()])
                    )
                )
            );
        }

        var path = Path.Combine(directory, CityFolder.DemandName);
        OutputFile.Replace("--city", path, file => DemandFile.Write(file, folder.City, model, summary.Method));

        if (parsed.GetValue(json))
        {
            JsonOutput.Print(terminal, writer =>
            {
                tally?.WriteJson(writer);
                if (tally is null)
                {
                    writer.WriteNumber("rentals", rentals);
                    writer.WriteNumber("returns", returns);
                }
                summary.WriteJson(writer);
            });
            return;
        }
        tally?.WriteText(terminal.Out);
        if (tally is null)
        {
            terminal.Out.WriteLine(
                $"Used {rentals} rentals and {returns} returns from the journal, without the vans' moves."
            );
        }

        summary.WriteText(terminal.Out);
        terminal.Out.WriteLine($"Wrote {path}. Next: bikedispatch evaluate --city {directory}");
    }

    /// <summary>A day that the service saw only part of would pass for a quiet one, so it is used only for want of any other.</summary>
    private (int Rentals, int Returns) AddWholeDays(Recording recording, History history)
    {
        var whole = recording.Days.Where(recording.IsWhole).ToHashSet();
        var rentals = 0;
        var returns = 0;
        foreach (
            var request in recording
                .Requests()
                .Where(request => whole.Count == 0 || whole.Contains(history.City.Calendar.DateOf(request.StartedAt)))
        )
        {
            history.Add(request);
            (rentals, returns) = request.From == Trip.UnknownStation ? (rentals, returns + 1) : (rentals + 1, returns);
        }
        if (rentals + returns == 0)
        {
            throw new InputException(
                "--journal: it shows no rental or return, so there is nothing to fit. Let the service run with a feed for some days."
            );
        }

        if (whole.Count < recording.Days.Count)
        {
            terminal.Log.Warn(
                whole.Count == 0
                    ? "--journal: the service has seen no whole day, so the hours that it missed get next to no demand. Fit again after some days."
                    : $"--journal: {recording.Days.Count - whole.Count} days that the service saw only part of are left out."
            );
        }
        return (rentals, returns);
    }

    private RepresentativeFit PaperMethod(ParseResult parsed)
    {
        var given = parsed.GetValue(representative) ?? [];
        if (parsed.GetValue(method) != Method.Paper && (given.Length > 0 || parsed.GetValue(threshold) is not null))
        {
            throw new InputException(
                "--representative and --threshold belong to the paper's method. Add --method paper."
            );
        }

        return new RepresentativeFit(
            parsed.GetValue(threshold) ?? RepresentativeFit.DefaultThreshold,
            Array.ConvertAll(given, Date)
        );

        static LocalDate Date(string text) =>
            LocalDatePattern.Iso.Parse(text) is { Success: true } date
                ? date.Value
                : throw new InputException($"--representative: \"{text}\" is not a date. Write it like 2025-05-14.");
    }

    private Availability? ReadAvailability(ParseResult parsed, CityFolder folder)
    {
        if (parsed.GetValue(stockHistory) is not { } file)
            return null;
        var availability = new Availability(folder.City);
        StockHistoryFile.Read(file, folder.City, terminal.Log, availability.Add);
        return availability;
    }
}
