using System.Text;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.CityData.Trips;

namespace BikeDispatch.Tests.Host.CityData;

/// <summary>A valid city folder in a temporary place, whose files a test replaces one at a time.</summary>
internal sealed class ScratchCity : IDisposable
{
    public const string Settings = """
        {
          "name": "Borgo",
          "timeZone": "Europe/Rome",
          "country": "IT",
          "depot": { "lat": 45.5, "lon": 10.2, "bikes": 5 },
          "vans": [
            { "id": "van-1", "capacity": 14, "shifts": [{ "from": "07:00", "to": "15:00" }] }
          ]
        }
        """;

    public const string Stations =
        "id,name,lat,lon,capacity,bikes\n007,Università,45.51,10.21,10,4\nb,Duomo,45.52,10.22,8,9\n";
    public const string TripHeader = "started_at,ended_at,start_station_id,end_station_id\n";

    public ScratchCity()
    {
        Write("city.json", Settings);
        Write("stations.csv", Stations);
    }

    public string Folder { get; } = Directory.CreateTempSubdirectory("city-").FullName;

    public List<string> Warnings { get; } = [];

    public string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        var path = Path.Combine(Folder, name);
        File.WriteAllBytes(path, bytes);
        return path;
    }

    public CityFolder Open() => CityFolder.Open(Folder, new TestLog(Warnings.Add));

    public City With(string name, string text)
    {
        Write(name, text);
        return Open().City;
    }

    public List<Trip> Trips(string rows) =>
        TripFile.Read(Write("trips.csv", TripHeader + rows), Open().City, new TestLog(Warnings.Add));

    public static string Refusal(Func<object?> read) => Assert.Throws<InputException>(read).Message;

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
