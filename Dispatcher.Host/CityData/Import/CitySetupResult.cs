using BikeDispatch.Cities;

namespace BikeDispatch.Host.CityData.Import;

/// <summary>What <see cref="CitySetup"/> wrote to a city's folder.</summary>
/// <param name="Import">What the source of stations gave. It is empty if no source was read.</param>
/// <param name="IsUpdate">False if the folder was made afresh.</param>
internal sealed record CitySetupResult(string Folder, CityDefinition City, StationImport Import, bool IsUpdate)
{
    /// <summary>How stations.csv changed. Null unless it was updated from a source.</summary>
    public StationsUpdate? Changes { get; init; }

    /// <summary>The path of the list of stations, if the source was one.</summary>
    public string? Sheet { get; init; }
}
