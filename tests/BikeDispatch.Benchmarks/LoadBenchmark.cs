using System.Diagnostics;
using BikeDispatch.Cities;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Messages;
using NodaTime;

namespace BikeDispatch.Benchmarks;

/// <summary>The live service on the wall clock, with 2,200 stations and 100 connected drivers on duty.</summary>
internal static class LoadBenchmark
{
    private const int Stations = 2200;
    private const int Drivers = 100;
    private const int SteadyStatusesPerSecond = 500;
    private const int TapsPerSecond = 25;
    private const int Unlimited = int.MaxValue;

    private static readonly TimeSpan WarmUpTime = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan FullSpeedTime = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan SteadyTime = TimeSpan.FromSeconds(24);

    public static async Task<int> RunAsync()
    {
        using var city = await GeneratedCity.GenerateAsync(Stations, vans: Drivers, days: 7);
        using var service = await ChildService.StartAsync(city.Folder, city.DataFolder);
        using var sender = new BulkSender("status-");
        await sender.ConnectAsync(service);
        var phones = await StartShiftsAsync(service);
        using var statuses = RandomStatuses(city.Open().City).GetEnumerator();

        await SendAsync(sender, statuses, WarmUpTime, perSecond: Unlimited);
        await MeasureFullSpeedAsync(sender, statuses);
        await MeasureTapsAsync(service, phones, sender, statuses);
        foreach (var phone in phones)
            await phone.DisposeAsync();
        return 0;
    }

    private static async Task<List<SimulatedPhone>> StartShiftsAsync(ChildService service)
    {
        var phones = new List<SimulatedPhone>();
        for (var van = 1; van <= Drivers; van++)
        {
            var phone = new SimulatedPhone(service.Address, $"van-{van}");
            phones.Add(phone);
            await phone.ConnectAsync();
            await phone.TapAsync();
        }
        return phones;
    }

    private static async Task MeasureFullSpeedAsync(BulkSender sender, IEnumerator<StationStatus> statuses)
    {
        var appliedBefore = sender.Applied;
        var stopwatch = Stopwatch.StartNew();
        await SendAsync(sender, statuses, FullSpeedTime, perSecond: Unlimited);
        var perSecond = (sender.Applied - appliedBefore) / stopwatch.Elapsed.TotalSeconds;
        Console.WriteLine($"Flat out: {perSecond:N0} acked station events a second.");
    }

    private static async Task MeasureTapsAsync(
        ChildService service,
        List<SimulatedPhone> phones,
        BulkSender sender,
        IEnumerator<StationStatus> statuses
    )
    {
        var tapping = Task.WhenAll(phones.Select(TapSteadilyAsync));
        await SendAsync(sender, statuses, SteadyTime, SteadyStatusesPerSecond);
        var msByPhone = await tapping;
        service.Process.SampleMemory();

        var sortedMs = msByPhone.SelectMany(times => times).Order().ToList();
        var median = sortedMs[sortedMs.Count / 2];
        var percentile99 = sortedMs[(int)Math.Ceiling(sortedMs.Count * 0.99) - 1];
        Console.WriteLine(
            $"At {SteadyStatusesPerSecond} a second, {sortedMs.Count} taps came back as plans "
                + $"in {median:0} ms at the median, {percentile99:0} ms at the 99th percentile "
                + $"and {sortedMs[^1]:0} ms at most. Peak memory {service.Process.PeakMiB:0} MiB."
        );
    }

    /// <summary>Each phone has its own timetable, so that a slow answer does not delay the others' taps.</summary>
    /// <returns>The milliseconds that each tap took.</returns>
    private static async Task<List<double>> TapSteadilyAsync(SimulatedPhone phone, int phoneIndex)
    {
        var tapMs = new List<double>();
        var stopwatch = Stopwatch.StartNew();
        for (var tap = phoneIndex; tap < SteadyTime.TotalSeconds * TapsPerSecond; tap += Drivers)
        {
            var dueMs = NodaConstants.MillisecondsPerSecond * tap / TapsPerSecond;
            await Task.Delay(Math.Max(0, dueMs - (int)stopwatch.ElapsedMilliseconds));
            var roundTrip = await phone.TapAsync();
            tapMs.Add(roundTrip.TotalMilliseconds);
        }
        return tapMs;
    }

    private static async Task SendAsync(
        BulkSender sender,
        IEnumerator<StationStatus> statuses,
        TimeSpan duration,
        int perSecond
    )
    {
        var stopwatch = Stopwatch.StartNew();
        for (var sent = 0; stopwatch.Elapsed < duration && statuses.MoveNext(); sent++)
        {
            while (sent > stopwatch.Elapsed.TotalSeconds * perSecond)
                await Task.Delay(millisecondsDelay: 1);
            await sender.SendAsync(statuses.Current);
        }
        await sender.WaitForAllAcksAsync();
    }

    /// <summary>Endless rentals and returns. They empty and fill stations, so the vans are often replanned.</summary>
    private static IEnumerable<StationStatus> RandomStatuses(City city)
    {
        var random = new SeededRandom(state: 1);
        var bikes = city.Stations.Select(station => station.Bikes).ToArray();
        while (true)
        {
            var index = random.Below(bikes.Length);
            var station = city.Stations[index];
            var isRental = bikes[index] > 0 && (bikes[index] == station.Capacity || random.Below(2) == 0);
            bikes[index] += isRental ? -1 : 1;
            yield return new StationStatus(
                Id: "",
                SystemClock.Instance.GetCurrentInstant(),
                station.Id,
                bikes[index],
                FreeStands: station.Capacity - bikes[index],
                isRental ? StatusCause.Rental : StatusCause.Return
            );
        }
    }
}
