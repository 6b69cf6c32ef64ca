using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Host.CityData.Folder;

namespace BikeDispatch.Host.Runtime.State;

/// <summary>All that the operator can change while the service runs: the city, its demand and its alerts.</summary>
internal sealed record ServedCity(Forecast Forecast)
{
    public AlertSettings Alerts { get; init; } = new();

    /// <summary>Whether the city has no demand model yet, so that the forecast is a flat guess.</summary>
    public bool DemandGuessed { get; init; }

    /// <summary>Whether the model is one that the service has fitted by itself.</summary>
    public bool DemandLearnt { get; init; }

    public City City => Forecast.City;
}
