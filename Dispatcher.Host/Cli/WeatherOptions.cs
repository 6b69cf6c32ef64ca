using System.CommandLine;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.CityData.Rainfall;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;
using NodaTime;

namespace BikeDispatch.Host.Cli;

/// <summary>Where the weather of past days comes from.</summary>
internal sealed class WeatherOptions
{
    private const string Service = "open-meteo";
    private const int MostRainyMm = 500;

    private readonly Option<string> source = new("--weather")
    {
        Description = $"A daily or hourly weather file, or {Service} to fetch it (free for non-commercial use only).",
        HelpName = $"FILE|{Service}",
    };

    private readonly Option<string> place = new("--weather-place")
    {
        Description = "Of a file with several places, the one to use.",
        HelpName = "NAME",
    };

    private readonly Option<string> column = new("--weather-column")
    {
        Description = "The file's column of precipitation, if it is not found.",
        HelpName = "NAME",
    };

    private readonly Option<string> unit = new("--weather-unit")
    {
        Description = "The unit of the file's precipitation.",
        HelpName = UnitNames("|"),
    };

    private readonly Option<string> rainy = RainyOption();

    private readonly Option<string> url = new("--weather-url")
    {
        Description = "Another address for Open-Meteo's archive.",
        HelpName = "URL",
    };

    public static Option<string> RainyOption() =>
        new("--rainy-mm") { Description = "The least precipitation of a rainy day. 1 by default.", HelpName = "MM" };

    public void AddTo(Command command)
    {
        Option[] options = [source, place, column, unit, rainy, url];
        foreach (var option in options)
            command.Add(option);
    }

    /// <summary>
    /// The days from <paramref name="first"/> to <paramref name="last"/> whose weather is known. Empty without
    /// <c>--weather</c>.
    /// </summary>
    public async Task<IReadOnlyDictionary<LocalDate, Weather>> ReadAsync(
        ParseResult parsed,
        City city,
        LocalDate first,
        LocalDate last,
        Terminal terminal,
        CancellationToken cancel
    )
    {
        RefuseUnusedOptions(parsed);
        if (parsed.GetValue(source) is not { } sourceName)
            return new Dictionary<LocalDate, Weather>();

        var settings = new WeatherSettings(
            ParseRainyMm(parsed.GetValue(rainy)),
            parsed.GetValue(place),
            Unit(parsed),
            parsed.GetValue(column)
        );
        Dictionary<LocalDate, Weather> weather;
        if (IsService(sourceName))
        {
            var readings = await OpenMeteo.FetchAsync(Address(parsed), city, first, last, terminal.Log, cancel);
            weather = new RainDays(readings).Classify(settings.RainyMm);
            terminal.Error.WriteLine(
                $"Weather data by Open-Meteo.com (CC BY 4.0): a day is rainy from {settings.RainyMm} mm."
            );
        }
        else
        {
            var file = new WeatherFile(
                InputFile.At(sourceName).With(EncodingOf(parsed, city)),
                settings,
                terminal.Log,
                terminal.Error.WriteLine
            );
            weather = file.Read(city.Calendar.Zone);
        }
        return KeepPeriod(weather, first, last, sourceName, terminal.Log);
    }

    private static Dictionary<LocalDate, Weather> KeepPeriod(
        Dictionary<LocalDate, Weather> weather,
        LocalDate first,
        LocalDate last,
        string sourceName,
        ILogger log
    )
    {
        var known = weather.Where(day => day.Key >= first && day.Key <= last).ToDictionary();
        if (known.Count == 0)
        {
            var covered =
                weather.Count == 0
                    ? "no weather"
                    : $"weather from {weather.Keys.Min():uuuu-MM-dd} to {weather.Keys.Max():uuuu-MM-dd}";
            throw new InputException(
                $"--weather: {sourceName} has {covered}, "
                    + $"and the trips run from {first:uuuu-MM-dd} to {last:uuuu-MM-dd}. Give weather for those days."
            );
        }
        var days = Period.DaysBetween(first, last) + 1;
        if (known.Count < days)
        {
            log.Warn(
                $"{sourceName} has no weather for {days - known.Count} of the {days} days. "
                    + "They count as neither sunny nor rainy."
            );
        }

        return known;
    }

    /// <summary>The command's one <c>--encoding</c> holds for all its tables.</summary>
    private static EncodingChoice EncodingOf(ParseResult parsed, City city)
    {
        var option = parsed
            .CommandResult.Command.Options.OfType<Option<string?>>()
            .FirstOrDefault(option => option.Name == CommonOptions.EncodingFlag);
        return new EncodingChoice(
            city.Definition.Country,
            EncodingChoice.ParseOption(option is null ? null : parsed.GetValue(option))
        );
    }

    private static bool IsService(string sourceName) => sourceName.Equals(Service, StringComparison.OrdinalIgnoreCase);

    private static string UnitNames(string between) => string.Join(between, RainUnit.All.Select(known => known.Name));

    private void RefuseUnusedOptions(ParseResult parsed)
    {
        Option<string>[] unused = parsed.GetValue(source) switch
        {
            null => [place, column, unit, rainy, url],
            var name when IsService(name) => [place, column, unit],
            _ => [url],
        };
        if (unused.FirstOrDefault(option => parsed.GetValue(option) is not null) is not { } given)
            return;
        var neededSource = given == url ? Service : "FILE";
        throw new InputException($"{given.Name} goes with --weather {neededSource}. Give that, or leave it out.");
    }

    public static double ParseRainyMm(string? text)
    {
        if (text is null)
            return WeatherSettings.UsualRainyMm;
        if (NumberText.TryParse(text, out var millimetres) && millimetres is > 0 and <= MostRainyMm)
            return millimetres;
        throw new InputException(
            $"--rainy-mm: {Spelling.Quote(text)} is not a number above 0 and up to {MostRainyMm}."
        );
    }

    private RainUnit? Unit(ParseResult parsed)
    {
        if (parsed.GetValue(unit) is not { } text)
            return null;
        foreach (var known in RainUnit.All)
        {
            if (known.Name == text || known.Endings.Contains(text, StringComparer.OrdinalIgnoreCase))
                return known;
        }
        throw new InputException(
            $"--weather-unit: {Spelling.Quote(text)} is not a unit. Give one of {UnitNames(", ")}."
        );
    }

    private Uri Address(ParseResult parsed) =>
        Downloader.WebAddress(parsed.GetValue(url) ?? OpenMeteo.ArchiveUrl)
        ?? throw new InputException($"--weather-url is not a web address. Give one such as {OpenMeteo.ArchiveUrl}.");
}
