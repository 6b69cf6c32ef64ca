using BikeDispatch.Cities;
using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Dispatching.Stations;

/// <summary>A station that vans keep away from, by an order or after a skip.</summary>
/// <param name="Until"><see cref="Moment.Never"/> if it stays closed until it is opened.</param>
/// <param name="Reason">Why a driver skipped it, if one did.</param>
internal readonly record struct StationClosure(Place Station, Moment Until, SkipReason? Reason);
