using System.CommandLine;
using System.IO.Compression;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Feed.Synthetic;
using BikeDispatch.Host.CityData;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Cli.Output;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Host.Cli;

internal sealed class GenerateCommand(Terminal terminal)
{
    private const int DefaultDays = 28;
    private const int VansPerDistrict = 3;
    private const int MostVans = 1000;
    private static readonly LocalDate FirstDay = new(2025, 5, 5);

    private readonly Argument<string> directory = new("DIR") { Description = "A new or empty folder." };
    private readonly Option<int?> stations = CommonOptions.Whole(
        "--stations",
        $"{SyntheticCity.DistrictStations} by default.",
        least: 2,
        most: 50_000
    );
    private readonly Option<int?> vans = CommonOptions.Whole(
        "--vans",
        $"Three for every {SyntheticCity.DistrictStations} stations by default.",
        least: 0,
        most: MostVans
    );
    private readonly Option<int?> days = CommonOptions.Whole(
        "--days",
        $"Days of history, from a Monday. {DefaultDays} by default.",
        least: 1,
        most: 366
    );
    private readonly Option<long> seed = CommonOptions.Seed();

    public static Command Create(Terminal terminal) => new GenerateCommand(terminal).Build();

    private Command Build()
    {
        const string Description = "Make up a synthetic city of any size. The defaults give the bundled city.";
        var command = new Command("generate", Description) { directory, stations, vans, days, seed };
        command.SetAction(Run);
        return command;
    }

    private void Run(ParseResult parsed)
    {
        var folder = parsed.GetRequiredValue(directory);
        if (File.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
            throw new InputException($"{folder} is not an empty folder, and nothing is overwritten. Name a new one.");

        var synthetic = ReadCity(parsed);
        var city = new City(synthetic.Build(Holidays.Of("IT")!.Contains));
        var trips = new SyntheticTrips(synthetic.Seed).Between(city, FirstDay, parsed.GetValue(days) ?? DefaultDays);
        Directory.CreateDirectory(folder);
        File.WriteAllText(Path.Combine(folder, CityFolder.SettingsName), CityWriter.Settings(city.Definition));
        File.WriteAllText(Path.Combine(folder, CityFolder.StationsName), CityWriter.Stations(city.Definition));
        WriteHistory(Path.Combine(folder, $"{CityFolder.HistoryName}.gz"), city, trips);
        terminal.Out.WriteLine(
            $"Made {city.Name} in {folder}, with {city.Vans.Count} vans. Try: bikedispatch evaluate --city {folder}"
        );
    }

    private SyntheticCity ReadCity(ParseResult parsed)
    {
        var stationCount = parsed.GetValue(stations) ?? SyntheticCity.DistrictStations;
        var defaultVans = Math.Clamp(VansPerDistrict * stationCount / SyntheticCity.DistrictStations, 1, MostVans);
        return new SyntheticCity
        {
            Stations = stationCount,
            Vans = parsed.GetValue(vans) ?? defaultVans,
            Seed = parsed.GetValue(seed),
        };
    }

    private static void WriteHistory(string path, City city, IEnumerable<Trip> trips)
    {
        using var compressed = new GZipStream(File.Create(path), CompressionLevel.Optimal);
        using var file = new StreamWriter(compressed, bufferSize: 1 << 16);
        file.Write("started_at,ended_at,start_station_id,end_station_id\n");
        foreach (var trip in trips)
        {
            file.Write(
                $"{Local(trip.StartedAt):s},{Local(trip.EndedAt):s},"
                    + $"{city.Stations[trip.From].Id},{city.Stations[trip.To].Id}\n"
            );
        }

        DateTime Local(Moment moment) => city.Calendar.LocalTimeOf(moment).ToDateTimeUnspecified();
    }
}
