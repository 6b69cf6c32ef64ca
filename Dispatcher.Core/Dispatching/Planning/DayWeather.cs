using BikeDispatch.Demand;
using BikeDispatch.Time;

namespace BikeDispatch.Dispatching.Planning;

/// <summary>The weather that the console has set for one day.</summary>
/// <param name="Day">The midnight at which the day starts.</param>
internal sealed record DayWeather(Moment Day, Weather Weather);
