using System.Text.Json;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Storage;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Host.Runtime.Editing;

/// <summary>The city that a service last ran, from its journal. It stands in for a folder with a mistake.</summary>
internal static class LastGoodCity
{
    /// <returns>Null if the journal has none that can be read, or if the folder seems to hold another city.</returns>
    public static Forecast? Find(string dataFolder, string cityFolder)
    {
        if (!File.Exists(Path.Combine(dataFolder, Database.FileName)) || !Directory.Exists(cityFolder))
            return null;
        try
        {
            using var sql = Database.OpenReader(dataFolder);
            var forecast = CityArchiveReader.TryRead(new Journal(sql).LastCity());
            return forecast is not null && IsIn(cityFolder, forecast.City) ? forecast : null;
        }
        catch (Exception error) when (error is SqliteException or InputException or IOException)
        {
            return null;
        }
    }

    /// <summary>By its stations, or if those are what cannot be read, by its name.</summary>
    private static bool IsIn(string folder, City city)
    {
        try
        {
            var file = InputFile.At(Path.Combine(folder, CityFolder.StationsName));
            return FeedIdentity.IsSame(city.Stations, StationsFile.Read(file, NullLogger.Instance));
        }
        catch (InputException)
        {
            var settings = File.ReadAllText(Path.Combine(folder, CityFolder.SettingsName));
            return settings.Contains(city.Name, StringComparison.Ordinal)
                || settings.Contains(JsonEncodedText.Encode(city.Name).Value, StringComparison.OrdinalIgnoreCase);
        }
    }
}
