using BikeDispatch.Cities;
using BikeDispatch.Demand;

namespace BikeDispatch.Host.Runtime.Editing;

/// <summary>A model that the service has fitted by itself.</summary>
/// <param name="StationIds">The model's stations, with those that only a feed lists.</param>
/// <param name="Stations">The same, with the positions that tell them from another city's with these ids.</param>
/// <param name="DemandHash">The <see cref="MergedCity.DemandHash"/> of the model that it replaced.</param>
internal sealed record LearntDemand(
    DemandModel Model,
    IReadOnlyList<string> StationIds,
    IReadOnlyList<Station> Stations,
    string DemandHash
);
