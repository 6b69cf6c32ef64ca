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

internal static class GenerateCommand
{
    private const int DefaultDays = 28;
    private static readonly LocalDate FirstDay = new(2025, 5, 5);

    public static Command Create(Terminal terminal)
    {
        var directory = new Argument<string>("DIR") { Description = "A new or empty folder." };
        var stations = CommonOptions.Whole("--stations", $"{SyntheticCity.DistrictStations} by default.", 2, 50_000);
        var vans = CommonOptions.Whole(
            "--vans",
            $"Three for every {SyntheticCity.DistrictStations} stations by default.",
            0,
            1000
        );
        var days = CommonOptions.Whole("--days", $"Days of history, from a Monday. {DefaultDays} by default.", 1, 366);
        var seed = CommonOptions.Seed();
        var command = new Command(
            "generate",
            "Make up a synthetic city of any size. The defaults give the bundled city."
        )
        {
            directory,
            stations,
            vans,
            days,
            seed,
        };
        command.SetAction(parsed =>
        {
            var folder = parsed.GetRequiredValue(directory);
            if (File.Exists(folder) || (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any()))
            {
                throw new InputException(
                    $"{folder} is not an empty folder, and nothing is overwritten. Name a new one."
                );
            }

            var count = parsed.GetValue(stations) ?? SyntheticCity.DistrictStations;
            var recipe = new SyntheticCity
            {
                Stations = count,
                Vans = parsed.GetValue(vans) ?? Math.Clamp(3 * count / SyntheticCity.DistrictStations, 1, 1000),
                Seed = parsed.GetValue(seed),
            };
            var city = new City(recipe.Build(Holidays.Of("IT")!.Contains));
            Directory.CreateDirectory(folder);
            File.WriteAllText(Path.Combine(folder, CityFolder.SettingsName), CityWriter.Settings(city.Definition));
            File.WriteAllText(Path.Combine(folder, CityFolder.StationsName), CityWriter.Stations(city.Definition));
            WriteHistory(
                Path.Combine(folder, $"{CityFolder.HistoryName}.gz"),
                city,
                new SyntheticTrips(recipe.Seed).Between(city, FirstDay, parsed.GetValue(days) ?? DefaultDays)
            );
            terminal.Out.WriteLine(
                $"Made {city.Name} in {folder}, with {city.Vans.Count} vans. Try: bikedispatch evaluate --city {folder}"
            );
        });
        return command;
    }

    private static void WriteHistory(string path, City city, IEnumerable<Trip> trips)
    {
        using var file = new StreamWriter(
            new GZipStream(File.Create(path), CompressionLevel.Optimal),
            bufferSize: 1 << 16
        );
        file.Write("started_at,ended_at,start_station_id,end_station_id\n");
        foreach (var trip in trips)
        {
            file.Write(
                $"{Local(trip.StartedAt):s},{Local(trip.EndedAt):s},{city.IdOf(trip.From)},{city.IdOf(trip.To)}\n"
            );
        }

        DateTime Local(Moment moment) => city.Calendar.LocalTimeOf(moment).ToDateTimeUnspecified();
    }
}
