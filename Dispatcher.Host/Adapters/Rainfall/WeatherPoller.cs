using BikeDispatch.Demand;
using BikeDispatch.Host.Adapters.Mqtt;
using BikeDispatch.Host.CityData.Rainfall;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Runtime;
using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Messages;
using MediatR;
using NodaTime;

namespace BikeDispatch.Host.Adapters.Rainfall;

/// <summary>
/// Fetches each day's weather once, and sends it as the order that the console would. So it is journalled, and the
/// person who dispatches can change it.
/// </summary>
internal sealed partial class WeatherPoller(
    RecentWeather weather,
    RunningCity city,
    AckedSender sender,
    TimeProvider time,
    ILogger<WeatherPoller> log
) : BackgroundService, INotificationHandler<BatchCommitted>
{
    private static readonly TimeSpan TryAgainAfter = TimeSpan.FromMinutes(15);

    private readonly WakeUpSignal committed = new();

    public Task Handle(BatchCommitted notification, CancellationToken cancellationToken)
    {
        committed.Raise();
        return Task.CompletedTask;
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        LocalDate? doneOn = null;
        while (true)
        {
            await committed.WaitAsync(stoppingToken);
            if (DayWithoutWeather(city.Latest) is not { } today || today == doneOn)
                continue;
            try
            {
                await SetWeatherAsync(today, stoppingToken);
                doneOn = today;
            }
            catch (Exception error) when (error is InputException or TimeoutException or IOException)
            {
                log.Warn($"Today's weather is not known. {error.Message} Next try in {TryAgainAfter.Minutes} min.");
                await Task.Delay(TryAgainAfter, time, stoppingToken);
            }
        }
    }

    private static LocalDate? DayWithoutWeather(Snapshot snapshot) =>
        snapshot is { Now: { } now, Weather: Weather.Unknown } ? snapshot.City.Calendar.DateOf(now) : null;

    private async Task SetWeatherAsync(LocalDate today, CancellationToken cancellation)
    {
        var byDate = await weather.ReadAsync(city.Latest.City, today, today, cancellation);
        if (!byDate.TryGetValue(today, out var fetched))
            throw new InputException($"Open-Meteo's answer lacks {today:uuuu-MM-dd}.");

        // The day may have ended meanwhile, or a person may have set its weather.
        var snapshot = city.Latest;
        if (DayWithoutWeather(snapshot) != today)
            return;
        // After a restart this id is a duplicate, so a person's "any weather" holds too.
        var order = new Override(
            $"weather-{today:uuuu-MM-dd}",
            snapshot.Now!.Value.ToInstant(),
            OverrideType.SetWeather
        )
        {
            Weather = fetched,
        };
        if (await sender.SendAsync([order], cancellation) is [{ Status: AckStatus.Applied }])
            WeatherSet(fetched);
    }

    [LoggerMessage(LogLevel.Information, "Today's weather: {Weather}. Weather data by Open-Meteo.com (CC BY 4.0).")]
    private partial void WeatherSet(Weather weather);
}
