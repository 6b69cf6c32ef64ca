using BikeDispatch.Demand;
using BikeDispatch.Feed;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Messages;
using BikeDispatch.Policies;

namespace BikeDispatch.Benchmarks;

/// <summary>
/// Memory over 30 simulated days of the live service, and its restart after a kill. The days are simulated beforehand
/// and sent at full speed. Waiting for each plan in turn would take hours, and change nothing that is measured here.
/// </summary>
internal static class SeasonBenchmark
{
    private const int DefaultStations = 2200;
    private const int Days = 30;
    private const int DaysBetweenReports = 5;

    public static async Task<int> RunAsync(string[] args)
    {
        var stations = args is [var given] ? GeneratedCity.ParseStations(given) : DefaultStations;
        using var city = await GeneratedCity.GenerateAsync(stations, GeneratedCity.UsualVans(stations), days: 7);
        var messagesByDay = Simulate(city.Open().ReadForecast(needed: true));
        using (var service = await StartServiceAsync(city))
            await SendAsync(service, messagesByDay);

        using var restarted = await StartServiceAsync(city);
        var diskMiB = Directory.GetFiles(city.DataFolder).Sum(file => new FileInfo(file).Length) / Limits.MiB;
        Console.WriteLine($"Ready again {restarted.ReadySeconds:0.0} s after a kill, with {diskMiB:N0} MiB on disk.");
        return 0;
    }

    private static Task<ChildService> StartServiceAsync(GeneratedCity city) =>
        ChildService.StartAsync(city.Folder, city.DataFolder, "--clock", "events");

    private static List<Message[]> Simulate(Forecast forecast)
    {
        var messagesByDay = new List<Message[]>();
        var today = new List<Message>();
        var sampling = new Sampling(Count: 1, Seed: 1) { Days = Days, WholeTrips = true };
        var trial = new Trial(Name: "", forecast, () => new GreedyPolicy(), ScenarioSampler.Sample(forecast, sampling));
        new Evaluation { Record = today.Add, DayDone = EndDay }.Run(trial);
        return messagesByDay;

        void EndDay()
        {
            messagesByDay.Add([.. today]);
            today.Clear();
        }
    }

    private static async Task SendAsync(ChildService service, List<Message[]> messagesByDay)
    {
        using var sender = new BulkSender("season-");
        await sender.ConnectAsync(service);
        for (var day = 1; day <= Days; day++)
        {
            foreach (var message in messagesByDay[day - 1])
                await sender.SendAsync(message);
            await sender.WaitForAllAcksAsync();
            if (day % DaysBetweenReports == 0)
            {
                Console.WriteLine(
                    $"Day {day}: {sender.Applied:N0} messages, {service.Process.CurrentMiB:0} MiB in memory."
                );
            }
        }
    }
}
