using BikeDispatch.Cities;
using BikeDispatch.Demand;

namespace BikeDispatch.Policies.Shortages;

/// <summary>A time in which a station has too few bikes for its rentals, or too few stands for its returns.</summary>
/// <param name="Start">In slots of the outlook, as is the end.</param>
/// <param name="Amount">The requests at risk.</param>
internal readonly record struct ExpectedShortage(Place Station, Shortage Kind, float Start, float End, float Amount)
{
    public float Rate => Amount / Math.Max(End - Start, 1e-3f);
}
