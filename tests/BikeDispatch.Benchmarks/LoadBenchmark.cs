using System.Diagnostics;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Cli.Output;

namespace BikeDispatch.Benchmarks;

/// <summary>The live service on the wall clock, with 2,200 stations and 100 connected drivers on duty.</summary>
internal static class LoadBenchmark
{
    private const int Stations = 2200;
    private const int Drivers = 100;
    private const int SteadyRate = 500;
    private const int TapsPerSecond = 25;

    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan FlatOut = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan Steady = TimeSpan.FromSeconds(24);

    public static async Task<int> RunAsync()
    {
        using var city = await ScratchCity.GenerateAsync(Stations, Drivers, days: 7);
        using var service = await ChildService.StartAsync(city.Folder, city.Data);
        using var pump = new Pump("status-");
        await pump.ConnectAsync(service);
        var phones = Enumerable.Range(1, Drivers).Select(van => new Phone(service.Address, $"van-{van}")).ToList();
        foreach (var phone in phones)
        {
            await phone.ConnectAsync();
            await phone.TapAsync();
        }
        using var statuses = Statuses(CityFolder.Open(city.Folder, Terminal.OfConsole().Log).City).GetEnumerator();

        await PumpAsync(pump, statuses, WarmUp, int.MaxValue);
        var before = pump.Applied;
        var watch = Stopwatch.StartNew();
        await PumpAsync(pump, statuses, FlatOut, int.MaxValue);
        Console.WriteLine(
            $"Flat out: {(pump.Applied - before) / watch.Elapsed.TotalSeconds:N0} acked station events a second."
        );

        var taps = Task.WhenAll(phones.Select(TapThroughAsync));
        await PumpAsync(pump, statuses, Steady, SteadyRate);
        var ms = (await taps).SelectMany(times => times).Order().ToList();
        service.Process.SampleMemory();
        Console.WriteLine(
            $"At {SteadyRate} a second, {ms.Count} taps came back as plans in {ms[ms.Count / 2]:0} ms at the median, "
                + $"{ms[(int)Math.Ceiling(ms.Count * 0.99) - 1]:0} ms at the 99th percentile and {ms[^1]:0} ms at most. Peak memory {service.Process.PeakMiB:0} MiB."
        );
        foreach (var phone in phones)
            await phone.DisposeAsync();
        return 0;
    }

    /// <summary>Each phone taps on its own timetable, so that a slow answer does not hold back the other taps and hide itself.</summary>
    private static async Task<List<double>> TapThroughAsync(Phone phone, int index)
    {
        var times = new List<double>();
        var watch = Stopwatch.StartNew();
        for (var tap = index; tap < Steady.TotalSeconds * TapsPerSecond; tap += Drivers)
        {
            await Task.Delay(Math.Max(0, 1000 * tap / TapsPerSecond - (int)watch.ElapsedMilliseconds));
            times.Add((await phone.TapAsync()).TotalMilliseconds);
        }
        return times;
    }

    private static async Task PumpAsync(Pump pump, IEnumerator<StationStatus> statuses, TimeSpan time, int perSecond)
    {
        var watch = Stopwatch.StartNew();
        for (var sent = 0; watch.Elapsed < time && statuses.MoveNext(); sent++)
        {
            while (sent > watch.Elapsed.TotalSeconds * perSecond)
                await Task.Delay(1);
            await pump.SendAsync(statuses.Current);
        }
        await pump.DrainAsync();
    }

    /// <summary>Random rentals and returns, which keep emptying and filling stations and so keep the vans being replanned.</summary>
    private static IEnumerable<StationStatus> Statuses(City city)
    {
        var dice = new SeededRandom(1);
        var bikes = city.Stations.Select(station => station.Bikes).ToArray();
        while (true)
        {
            var index = dice.Below(bikes.Length);
            var station = city.Stations[index];
            var rents = bikes[index] > 0 && (bikes[index] == city.Stations[index].Capacity || dice.Below(2) == 0);
            bikes[index] += rents ? -1 : 1;
            yield return new StationStatus(
                "",
                SystemClock.Instance.GetCurrentInstant(),
                station.Id,
                bikes[index],
                station.Capacity - bikes[index],
                rents ? StatusCause.Rental : StatusCause.Return
            );
        }
    }
}
