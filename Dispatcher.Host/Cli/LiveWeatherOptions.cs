using System.CommandLine;
using BikeDispatch.Host.CityData.Rainfall;
using BikeDispatch.Host.Formats;

namespace BikeDispatch.Host.Cli;

/// <summary>Whether <c>serve</c> fetches the weather, and from where.</summary>
internal sealed class LiveWeatherOptions
{
    private const string Service = "open-meteo";

    private readonly Option<string?> source = new("--weather")
    {
        Description = "Fetch today's weather, and past days' for the refit (free for non-commercial use only).",
    };

    private readonly Option<string?> url = new("--weather-url")
    {
        Description = "Another address for Open-Meteo's forecast.",
        HelpName = "URL",
    };

    private readonly Option<string> rainy = WeatherOptions.RainyOption();

    public void AddTo(Command command)
    {
        source.AcceptOnlyFromAmong(Service);
        command.Add(source);
        command.Add(url);
        command.Add(rainy);
    }

    /// <returns>Null unless the operator has opted in.</returns>
    public RecentWeather? Read(ParseResult parsed)
    {
        if (parsed.GetValue(source) is null)
        {
            if (parsed.GetValue(url) is null && parsed.GetValue(rainy) is null)
                return null;
            throw new InputException(
                $"{url.Name} and {rainy.Name} go with --weather {Service}. Give that, or leave them out."
            );
        }

        var address = Downloader.WebAddress(parsed.GetValue(url) ?? RecentWeather.ForecastUrl)
            ?? throw new InputException(
                $"--weather-url is not a web address. Give one such as {RecentWeather.ForecastUrl}."
            );
        return new RecentWeather(address, WeatherOptions.ParseRainyMm(parsed.GetValue(rainy)));
    }
}
