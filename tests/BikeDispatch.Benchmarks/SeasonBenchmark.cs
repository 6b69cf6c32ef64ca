using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Cli.Output;

namespace BikeDispatch.Benchmarks;

/// <summary>
/// Memory over 30 simulated days of the live service, and its restart after a kill. The days are simulated beforehand and sent flat
/// out, since waiting for each plan in turn would take hours and change nothing that is measured here.
/// </summary>
internal static class SeasonBenchmark
{
    private const int Days = 30;

    public static async Task<int> RunAsync(int stations)
    {
        using var city = await ScratchCity.GenerateAsync(stations, vans: Math.Max(1, 3 * stations / 220), days: 7);
        var forecast = CityFolder.Open(city.Folder, Terminal.OfConsole().Log).ReadForecast(needed: true);
        List<List<Message>> days =
        [
            [],
        ];
        new Evaluation { Record = message => days[^1].Add(message), DayDone = () => days.Add([]) }.Run(
            new Trial(
                "",
                forecast,
                () => new GreedyPolicy(),
                ScenarioSampler.Sample(forecast, new Sampling(1, 1) { Days = Days, WholeTrips = true })
            )
        );

        using (var service = await ChildService.StartAsync(city.Folder, city.Data, "--clock", "events"))
        {
            using var pump = new Pump("season-");
            await pump.ConnectAsync(service);
            for (var day = 1; day <= Days; day++)
            {
                foreach (var message in days[day - 1])
                    await pump.SendAsync(message);
                await pump.DrainAsync();
                if (day % 5 == 0)
                {
                    Console.WriteLine(
                        $"Day {day}: {pump.Applied:N0} messages, {service.Process.CurrentMiB:0} MiB in memory."
                    );
                }
            }
        }

        using var restarted = await ChildService.StartAsync(city.Folder, city.Data, "--clock", "events");
        var journalMiB = Directory.GetFiles(city.Data).Sum(file => new FileInfo(file).Length) >> 20;
        Console.WriteLine(
            $"Ready again {restarted.ReadySeconds:0.0} s after a kill, with {journalMiB:N0} MiB on disk."
        );
        return 0;
    }
}
