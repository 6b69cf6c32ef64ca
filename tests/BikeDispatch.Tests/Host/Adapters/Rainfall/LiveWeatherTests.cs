using System.Text.Json;
using BikeDispatch.Demand;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Messages;
using BikeDispatch.Tests.Host.Adapters.Gbfs;
using BikeDispatch.Tests.Host.CityData.Import;
using Microsoft.AspNetCore.Http;

namespace BikeDispatch.Tests.Host.Adapters.Rainfall;

public sealed class LiveWeatherTests : IAsyncLifetime
{
    private const string Key = "synthetic-weather-key";

    private ServedFeed served = null!;
    private LoopbackSite site = null!;
    private volatile bool isDown;
    private volatile string? fixedAnswer;

    private string[] OptIn => ["--weather", "open-meteo", "--weather-url", $"{site.Url}/v1/forecast?apikey={Key}"];

    public async ValueTask InitializeAsync()
    {
        served = await ServedFeed.CreateAsync();
        served.Feed.IsRainy = IsRainy;
        site = await LoopbackSite.StartAsync(AnswerAsync);
    }

    public async ValueTask DisposeAsync()
    {
        await served.DisposeAsync();
        await site.DisposeAsync();
    }

    [Fact]
    public async Task Each_days_weather_is_set_and_a_persons_choice_holds_even_over_a_restart()
    {
        await served.StartAsync(OptIn);
        await served.PlayToMorningAsync(day: 0);
        await WeatherIsAsync("sunny");

        using (var bus = await served.ConnectAsync())
        {
            var at = Town.At("06:00").ToInstant();
            await bus.SendAsync(new Override("by-hand", at, OverrideType.SetWeather) { Weather = Weather.Unknown });
        }
        await served.StartAsync(OptIn);
        await served.PlayToMorningAsync(day: 1);
        await WeatherIsAsync("rainy");
        await Eventually.TrueAsync(() => served.Command.Errors.Contains("Today's weather: Rainy"));
        Assert.DoesNotContain("Today's weather: Sunny", served.Command.Errors);
    }

    [Fact]
    public async Task The_refit_learns_what_rain_does_and_keeps_that_model_while_the_weather_is_down()
    {
        await served.StartAsync(OptIn);
        var before = await served.PlayToMorningAsync(day: 11);
        var path = Path.Combine(served.Learnt, "demand.json");
        var (model, _) = DemandFile.ReadAsWritten(InputFile.At(path), TestLog.Failing);
        float FactorOf(Weather weather) => model.Types[DayType.Of(Town.Wednesday, Town.Calendar, weather).Index].Factor;
        Assert.True(FactorOf(Weather.Rainy) < FactorOf(Weather.Sunny));

        isDown = true;
        var demand = await served.PlayToMorningAsync(day: 12);
        Assert.Equal("failed", (string)demand["lastRefit"]!["outcome"]!);
        Assert.Equal((string)before["lastDay"]!, (string)demand["lastDay"]!);
        await Eventually.TrueAsync(() => served.Command.Errors.Contains("Today's weather is not known"));
        Assert.DoesNotContain(Key, served.Command.Errors + demand);
    }

    [Fact]
    public async Task A_faulty_answer_does_not_stop_the_service()
    {
        fixedAnswer = """{"hourly":{"time":[null],"precipitation":[0]}}""";
        await served.StartAsync(OptIn);

        await served.PlayToMorningAsync(day: 0);

        await Eventually.TrueAsync(() => served.Command.Errors.Contains("Today's weather is not known"));
    }

    [Fact]
    public async Task An_address_alone_is_no_opting_in_and_a_replay_fetches_nothing()
    {
        Assert.Contains("go with --weather open-meteo", await served.RefusalAsync("--weather-url", site.Url));
        Assert.Contains("A replay brings its own weather", await served.RefusalAsync(OptIn));
    }

    private static bool IsRainy(int day) => day is 1 or 7;

    private Task WeatherIsAsync(string weather) =>
        Eventually.TrueAsync(async () => (string)(await served.GetAsync("/api/state"))["weather"]! == weather);

    private Task AnswerAsync(HttpContext context)
    {
        if (isDown)
        {
            context.Response.StatusCode = 503;
            return Task.CompletedTask;
        }
        if (fixedAnswer is not null)
            return context.Response.WriteAsync(fixedAnswer);
        var first = DateTime.Parse(context.Request.Query["start_date"]!, null);
        var days = (DateTime.Parse(context.Request.Query["end_date"]!, null) - first).Days + 1;
        var hours = Enumerable.Range(0, 24 * days).Select(hour => first.AddHours(hour)).ToList();
        var dayZero = Town.Wednesday.ToDateTimeUnspecified();
        var hourly = new
        {
            time = hours.Select(hour => $"{hour:yyyy-MM-dd'T'HH:mm}"),
            precipitation = hours.Select(hour => hour.Hour == 8 && IsRainy((hour.Date - dayZero).Days) ? 5 : 0),
        };
        return context.Response.WriteAsync(JsonSerializer.Serialize(new { hourly }));
    }
}
