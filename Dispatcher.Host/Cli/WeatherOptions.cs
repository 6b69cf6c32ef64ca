using System.CommandLine;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.CityData.Rainfall;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Host.Formats.Tables;
using BikeDispatch.Host.Formats.Text;
using NodaTime;

namespace BikeDispatch.Host.Cli;

/// <summary>Where the weather of past days comes from.</summary>
internal sealed class WeatherOptions
{
    private const string Service = "open-meteo";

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
    private readonly Option<string> rainy = new("--rainy-mm")
    {
        Description = "The least precipitation of a rainy day. 1 by default.",
        HelpName = "MM",
    };
    private readonly Option<string> url = new("--weather-url")
    {
        Description = "Another address for Open-Meteo's archive.",
        HelpName = "URL",
    };

    public void AddTo(Command command)
    {
        foreach (var option in (Option[])[source, place, column, unit, rainy, url])
            command.Add(option);
    }

    /// <summary>
    /// The days from <paramref name="first"/> to <paramref name="last"/> whose weather is known. Empty if none was asked for.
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
        var from = parsed.GetValue(source);
        var fetches = string.Equals(from, Service, StringComparison.OrdinalIgnoreCase);
        Option<string>[] idle =
            from is null ? [place, column, unit, rainy, url]
            : fetches ? [place, column, unit]
            : [url];
        if (idle.FirstOrDefault(option => parsed.GetValue(option) is not null) is { } stray)
        {
            throw new InputException(
                $"{stray.Name} goes with --weather {(stray == url ? Service : "FILE")}. Give that, or leave it out."
            );
        }

        if (from is null)
            return new Dictionary<LocalDate, Weather>();

        var settings = new WeatherSettings(
            RainyMm(parsed),
            parsed.GetValue(place),
            Unit(parsed),
            parsed.GetValue(column)
        );
        var all = fetches
            ? new RainDays(await OpenMeteo.FetchAsync(Address(parsed), city, first, last, cancel)).Classify(
                settings.RainyMm
            )
            : new WeatherFile(InputFile.At(from), settings, terminal.Log, terminal.Error.WriteLine).Read(
                city.Calendar.Zone
            );
        if (fetches)
        {
            terminal.Error.WriteLine(
                $"Weather data by Open-Meteo.com (CC BY 4.0): a day is rainy from {settings.RainyMm} mm."
            );
        }

        var known = all.Where(day => day.Key >= first && day.Key <= last).ToDictionary();
        if (known.Count == 0)
        {
            var has =
                all.Count == 0
                    ? "no weather"
                    : $"weather from {all.Keys.Min():uuuu-MM-dd} to {all.Keys.Max():uuuu-MM-dd}";
            throw new InputException(
                $"--weather: {from} has {has}, and the trips run from {first:uuuu-MM-dd} to {last:uuuu-MM-dd}. Give weather for those days."
            );
        }
        var days = Period.DaysBetween(first, last) + 1;
        if (known.Count < days)
        {
            terminal.Log.Warn(
                $"{from} has no weather for {days - known.Count} of the {days} days. They count as neither sunny nor rainy."
            );
        }

        return known;
    }

    private static string UnitNames(string between) => string.Join(between, RainUnit.All.Select(known => known.Name));

    private double RainyMm(ParseResult parsed) =>
        parsed.GetValue(rainy) is not { } text ? WeatherSettings.UsualRainyMm
        : NumberText.TryParse(text, out var mm) && mm is > 0 and <= 500 ? mm
        : throw new InputException($"--rainy-mm: {Spelling.Quote(text)} is not a number above 0 and up to 500.");

    private RainUnit? Unit(ParseResult parsed) =>
        parsed.GetValue(unit) is not { } text
            ? null
            : RainUnit.All.FirstOrDefault(known =>
                known.Name == text || known.Endings.Contains(text, StringComparer.OrdinalIgnoreCase)
            )
                ?? throw new InputException(
                    $"--weather-unit: {Spelling.Quote(text)} is not a unit. Give one of {UnitNames(", ")}."
                );

    private Uri Address(ParseResult parsed) =>
        Uri.TryCreate(parsed.GetValue(url) ?? OpenMeteo.Archive, UriKind.Absolute, out var address)
        && address.Scheme is "http" or "https"
            ? address
            : throw new InputException($"--weather-url is not a web address. Give one such as {OpenMeteo.Archive}.");
}
