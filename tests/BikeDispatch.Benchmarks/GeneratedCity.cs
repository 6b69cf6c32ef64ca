using BikeDispatch.Host.CityData;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Cli.Output;

namespace BikeDispatch.Benchmarks;

/// <summary>A synthetic city and a data folder, deleted afterwards.</summary>
internal sealed class GeneratedCity : IDisposable
{
    private readonly DirectoryInfo root = Directory.CreateTempSubdirectory("bikedispatch-bench-");

    public string Folder => Path.Combine(root.FullName, "city");

    public string DataFolder => Path.Combine(root.FullName, "data");

    /// <summary>Three vans for every 220 stations.</summary>
    public static int UsualVans(int stations) => Math.Max(1, 3 * stations / 220);

    public static int ParseStations(string text)
    {
        if (int.TryParse(text, out var stations) && stations is >= 2 and <= CityLimits.Stations)
            return stations;
        throw new InputException($"\"{text}\" is no number of stations. Give one from 2 to {CityLimits.Stations}.");
    }

    public static async Task<GeneratedCity> GenerateAsync(int stations, int vans, int days)
    {
        var city = new GeneratedCity();
        using var generate = new ChildCommand(
            "generate",
            city.Folder,
            $"--stations={stations}",
            $"--vans={vans}",
            $"--days={days}"
        );
        await generate.FinishAsync();
        return city;
    }

    public CityFolder Open() => CityFolder.Open(Folder, Terminal.OfConsole().Log);

    public void Dispose() => root.Delete(recursive: true);
}
