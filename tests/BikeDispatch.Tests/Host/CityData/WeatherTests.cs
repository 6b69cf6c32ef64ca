using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using System.Text;
using BikeDispatch.Host.Cli;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Tests.Host.CityData.Import;
using Microsoft.AspNetCore.Http;
using NodaTime;
using NodaTime.Text;

namespace BikeDispatch.Tests.Host.CityData;

public sealed class WeatherTests : IDisposable
{
    private readonly ScratchCity city = new();
    private readonly StringWriter said = new();

    public void Dispose()
    {
        city.Dispose();
        said.Dispose();
    }

    [Theory]
    [InlineData("date,precipitation_in\n2025-03-17,0.04\n2025-03-18,T\n2025-03-19,")]
    [InlineData("STATION,DATE,PRCP\nX,2025-03-17,0.25\nX,2025-03-18,0.01\nX,2025-03-19,-9999")]
    [InlineData("DATE,PRCP\n20250317,84\n20250318,5")]
    [InlineData("year,month,day,prcp\n2025,3,17,1.0\n2025,3,18,0.9")]
    [InlineData("Date/Time,Year,Total Rain (mm),Total Precip (mm)\n2025-03-17,2025,0,3\n2025-03-18,2025,0,0")]
    [InlineData("Wetter\n\nDatum;Niederschlag (mm)\n18.03.2025;0,2\n17.03.2025;2,5")]
    [InlineData("date,events\n3/17/2025,Fog-Rain\n3/18/2025,")]
    [InlineData("date,rain,conditions\n17 Mar 2025,,Pluie\n18 Mar 2025,,No rain")]
    [InlineData(
        "date,city,rain\n2025-03-17,a,3\n2025-03-17,b,2\n2025-03-17,c,0\n2025-03-18,a,9\n2025-03-18,b,0\n2025-03-18,c,0"
    )]
    [InlineData("date,hour,rain\n2025-03-17,12,0.5\n2025-03-18,0,0.5\n2025-03-18,12,0.5\n2025-03-18,18,0")]
    [InlineData(
        "DATE,HourlyPrecipitation\n2025-03-17T07:53,0.05s\n2025-03-17T08:53,0\n"
            + "2025-03-18T07:20,0.02\n2025-03-18T07:53,0.03"
    )]
    [InlineData(
        "latitude,utc_offset_seconds,timezone\n45,0,GMT\n\ntime,precipitation (mm)\n"
            + "2025-03-17T00:00,2\n2025-03-17T09:00,0\n2025-03-18T00:00,0\n2025-03-18T09:00,0"
    )]
    public async Task Each_layout_gives_a_rainy_day_and_then_a_sunny_one(string text) =>
        Assert.Equal("17 Rainy, 18 Sunny", await Read(city.Write("weather.csv", text)));

    [Fact]
    public async Task Assumptions_are_stated_and_options_override_them()
    {
        var file = city.Write("weather.csv", "date,zip,prcp\n2025-03-17,1,0.25\n2025-03-17,2,0");

        Assert.Equal("17 Rainy", await Read(file));
        Assert.All(["look like inches", "2 places", "2 of the 3 days"], words =>
            Assert.Contains(words, said.ToString())
        );
        Assert.Equal("17 Sunny", await Read(file, "--weather-place", "2"));
        Assert.Equal("17 Sunny", await Read(file, "--weather-unit", "mm"));
        Assert.Equal("17 Sunny", await Read(file, "--rainy-mm", "7"));
        Assert.Contains("one of \"1\", \"2\"", await Refusal(file, "--weather-place", "3"));
    }

    [Theory]
    [InlineData("date,rain\n03/04/2025,1", "day or the month first")]
    [InlineData("date,rain\n2024-03-17,1", "from 2024-03-17 to 2024-03-17")]
    [InlineData("date,rain\n2025-03-17,lots", "not a number")]
    [InlineData("date,wind\n2025-03-17,1", "no column precipitation")]
    public async Task A_file_that_cannot_tell_is_refused(string text, string cause) =>
        Assert.Contains(cause, await Refusal(city.Write("weather.csv", text)));

    [Theory]
    [InlineData(
        200,
        """
            {"hourly":{"time":["2025-03-17T12:00","2025-03-17T23:00","2025-03-18T09:00","2025-03-18T10:00"],
                       "precipitation":[0.5,0.5,null,0]}}
            """,
        "17 Rainy, 18 Sunny"
    )]
    [InlineData(400, """{"error":true,"reason":"Out of range"}""", "answered 400: Out of range")]
    [InlineData(200, "<html>", "did not answer with hourly precipitation")]
    public async Task Open_Meteo_is_asked_in_UTC(int status, string body, string expected)
    {
        var cancel = TestContext.Current.CancellationToken;
        using var server = new TcpListener(IPAddress.Loopback, 0);
        server.Start();
        string[] args = ["open-meteo", "--weather-url", $"http://{server.LocalEndpoint}/v1/archive"];
        var result = expected.Contains("answer") ? Refusal(args) : Read(args);

        using var client = await server.AcceptTcpClientAsync(cancel);
        using var request = new StreamReader(client.GetStream());
        Assert.Contains(
            "start_date=2025-03-16&end_date=2025-03-19&hourly=precipitation&timezone=GMT",
            await request.ReadLineAsync(cancel)
        );
        await client
            .GetStream()
            .WriteAsync(
                Encoding.UTF8.GetBytes($"HTTP/1.1 {status} X\r\nContent-Length: {body.Length}\r\n\r\n{body}"),
                cancel
            );
        Assert.Contains(expected, await result);
    }

    [Theory]
    [InlineData("2025-03-18", "2025-03-18T23:00", "17 Sunny, 18 Sunny", "2025-03-19")]
    [InlineData("2025-03-20", "2025-03-18T18:00", "17 Sunny", "2025-03-18")]
    public async Task Days_that_the_archive_does_not_have_yet_are_left_out(
        string newestDay,
        string newestHour,
        string expected,
        string firstMissing
    )
    {
        await using var archive = await StartArchiveAsync(newestDay, newestHour);

        Assert.Equal(expected, await Read("open-meteo", "--weather-url", archive.Url));
        Assert.Contains($"has no weather yet from {firstMissing} on", said.ToString());
    }

    [Theory]
    [InlineData("2025-03-10", "2025-03-10T23:00")]
    [InlineData("2025-03-20", "2025-03-10T23:00")]
    public async Task An_archive_with_none_of_the_days_is_refused(string newestDay, string newestHour)
    {
        await using var archive = await StartArchiveAsync(newestDay, newestHour);

        var refusal = await Refusal("open-meteo", "--weather-url", archive.Url);

        Assert.Contains("has no weather yet from 2025-03-17 on. Try again in a few days", refusal);
    }

    /// <summary>A dry archive that refuses dates after its newest day, and has nulls after its newest hour.</summary>
    private static Task<LoopbackSite> StartArchiveAsync(string newestDay, string newestHour) =>
        LoopbackSite.StartAsync(http =>
        {
            LocalDate DateOf(string key) => LocalDatePattern.Iso.Parse($"{http.Request.Query[key]}").Value;

            if (DateOf("end_date") > LocalDatePattern.Iso.Parse(newestDay).Value)
            {
                http.Response.StatusCode = 400;
                var reason = $"Parameter 'end_date' is out of allowed range from 1940-01-01 to {newestDay}";
                return http.Response.WriteAsJsonAsync(new { error = true, reason });
            }
            var days = new DateInterval(DateOf("start_date"), DateOf("end_date"));
            var time = days.SelectMany(day => Enumerable.Range(0, 24).Select(hour => $"{day:uuuu-MM-dd}T{hour:00}:00"));
            var precipitation = time.Select(hour => string.CompareOrdinal(hour, newestHour) > 0 ? (int?)null : 0);
            return http.Response.WriteAsJsonAsync(new { hourly = new { time, precipitation } });
        });

    private async Task<string> Refusal(params string[] args) =>
        (await Assert.ThrowsAsync<InputException>(() => Read(args))).Message;

    private async Task<string> Read(params string[] args)
    {
        var command = new Command("fit");
        var options = new WeatherOptions();
        options.AddTo(command);
        var days = await options.ReadAsync(
            command.Parse(["--weather", .. args]),
            city.Open().City,
            new LocalDate(2025, 3, 17),
            new LocalDate(2025, 3, 19),
            new Terminal(said, said),
            TestContext.Current.CancellationToken
        );
        return string.Join(", ", days.OrderBy(day => day.Key).Select(day => $"{day.Key.Day} {day.Value}"));
    }
}
