using BikeDispatch.Cities;

namespace BikeDispatch.Host.Reports.Studies;

/// <summary>A station's figures in one variant, as means per day.</summary>
internal sealed record StationOutcome(Station Station, double HoursEmpty, double HoursFull, double LostRequests)
{
    public double Hours => HoursEmpty + HoursFull;
}
