namespace BikeDispatch.Host.CityData.Folder;

/// <summary>Stations that raise an alert when all of them are empty, or all are full.</summary>
/// <param name="Stations">Their ids.</param>
/// <param name="Minutes">If set, it replaces the city's minutes for groups.</param>
internal sealed record StationGroup(string Name, IReadOnlyList<string> Stations, int? Minutes = null);
