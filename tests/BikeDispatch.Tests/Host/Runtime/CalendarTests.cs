using System.Globalization;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using BikeDispatch.Cities;
using BikeDispatch.Host.Adapters.Mqtt;
using BikeDispatch.Host.Hosting;
using BikeDispatch.Messages;
using BikeDispatch.Policies.Catalog;
using BikeDispatch.Tests.Host.Cli;
using NodaTime;

namespace BikeDispatch.Tests.Host.Runtime;

public sealed class CalendarTests
{
    /// <summary>The town's clocks change on 30 March and 26 October, and Monday 2 June is a holiday.</summary>
    [Theory]
    [InlineData(5, 14, 24, "2025-05-14T07:00:00+02:00")]
    [InlineData(3, 30, 23, "2025-03-30T09:00:00+02:00")]
    [InlineData(10, 26, 25, "2025-10-26T09:00:00+01:00")]
    [InlineData(6, 2, 24, "2025-06-02T09:00:00+02:00")]
    public async Task The_service_runs_through_a_day_and_both_its_midnights(
        int month,
        int day,
        int hours,
        string shiftStart
    )
    {
        var cancellation = TestContext.Current.CancellationToken;
        var date = new LocalDate(2025, month, day);
        var town = new Town().Stock("B", 0).Rentals("B", "00:00", "23:45", 48);
        var van = new Van(
            "van-1",
            10,
            [
                Town.Shift("07:00", "15:00", ShiftDays.Weekdays),
                Town.Shift("09:00", "13:00", ShiftDays.Sun | ShiftDays.Holiday),
            ]
        );
        var forecast = town.Forecast().With(town.Definition with { Vans = [van] });
        using var shell = new Shell();
        await using var service = await LiveService.StartAsync(
            RunningService.SettingsFor(forecast, shell.Scratch("data"), PolicyCatalog.Default)
        );
        await service.Subscribed;
        using var http = new HttpClient { BaseAddress = service.Address };

        var start = Instant.FromDateTimeOffset(DateTimeOffset.Parse(shiftStart, null));
        var midnight = Town.Calendar.StartOf(date).ToInstant();
        for (var hour = -2; hour <= hours + 1; hour++)
        {
            var at = midnight + Duration.FromHours(hour);
            await SendAsync(TestMessages.Clock("00:00") with { At = at });
            if (at == start)
            {
                await SendAsync(TestMessages.Start() with { At = at });
                var seen = (await http.GetFromJsonAsync<JsonNode>("/api/state", cancellation))!["vans"]![0]!;
                Assert.Equal(shiftStart, (string)seen["shift"]!["from"]!);
                Assert.Contains(seen["plan"]!["stops"]!.AsArray(), stop => (string)stop!["place"]! == "B");
            }
            if (at == start + Duration.FromHours(3))
                await SendAsync(TestMessages.Van("00:00", VanEventType.ShiftEnded, "depot", 5) with { At = at });
        }

        var table = (await http.GetStringAsync("/api/days.csv", cancellation))
            .Split('\n', StringSplitOptions.TrimEntries)
            .Select(line => line.Split(','))
            .ToList();
        var column = Array.FindIndex(table[0], name => name.Contains("empty", StringComparison.OrdinalIgnoreCase));
        var thatDay = table.Single(row => row[0] == $"{date:uuuu-MM-dd}");
        Assert.Equal(hours, double.Parse(thatDay[column], CultureInfo.InvariantCulture));

        async Task SendAsync(Message message) =>
            Assert.Equal(
                AckStatus.Applied,
                (await service.Part<AckedSender>().SendAsync([message], cancellation))[0].Status
            );
    }
}
