using System.Text;
using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.CityData.Folder;
using BikeDispatch.Host.Formats;
using BikeDispatch.Host.Formats.Text;
using BikeDispatch.Host.Storage;
using Microsoft.Extensions.Logging.Abstractions;

namespace BikeDispatch.Host.Runtime.Editing;

/// <summary>The folder that holds the learnt model, the one before it, and a feed's stations.</summary>
internal sealed class LearntFolder(string dataFolder)
{
    private const string DataOption = "--data";
    private const string HashName = "replaces.txt";

    public string PathOf(string name) => Path.Combine(Location, name);

    private string Location => Path.Combine(dataFolder, DataFolderNames.Learnt);

    /// <returns>Null if there is none. A damaged one must not stop the service, since it can be learnt again.</returns>
    public LearntDemand? Read(ILogger log)
    {
        try
        {
            return File.Exists(PathOf(CityFolder.DemandName)) ? ReadFiles(log) : null;
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            log.Warn($"The learnt model cannot be read, so it is not used. {error.Message}");
            return null;
        }
    }

    /// <returns>The model as it is read back, so that a restart gives the very same rates.</returns>
    public LearntDemand Save(City city, DemandModel model, string demandHash, ILogger log)
    {
        Directory.CreateDirectory(Location);
        DemandWriter.Replace(DataOption, Location, city, model, method: "pooled");
        Write(CityFolder.StationsName, Encoding.UTF8.GetBytes(CityWriter.Stations(city.Definition)));
        Write(HashName, Encoding.UTF8.GetBytes(demandHash));
        return ReadFiles(log);
    }

    public void Write(string name, byte[] content)
    {
        Directory.CreateDirectory(Location);
        OutputFile.Replace(DataOption, PathOf(name), file => file.Write(content));
    }

    private LearntDemand ReadFiles(ILogger log)
    {
        var (model, stationIds) = DemandFile.ReadAsWritten(InputFile.At(PathOf(CityFolder.DemandName)), log);
        var hash = File.Exists(PathOf(HashName)) ? File.ReadAllText(PathOf(HashName)).Trim() : "";
        var stations = StationsFile.Read(InputFile.At(PathOf(CityFolder.StationsName)), NullLogger.Instance);
        return new LearntDemand(model, stationIds, stations, hash);
    }
}
