using BikeDispatch.Cities;
using BikeDispatch.Feed.Figures;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Worlds;

/// <summary>Counts what one van does, as its driver would judge it.</summary>
internal sealed class VanFigures(RunFigures figures)
{
    /// <summary>Coming back to a station sooner than this is a repeat.</summary>
    private const int RepeatSeconds = 20 * Seconds.PerMinute;

    /// <summary>A shift that ends later than this after its time is late.</summary>
    private const int LateSeconds = 5 * Seconds.PerMinute;

    private readonly Dictionary<Place, Moment> leftAt = [];

    public void StartShift()
    {
        figures.Today.Shifts++;
        leftAt.Clear();
    }

    public void FinishStop(Place station, Moment arrivedAt, Moment now, int bikesHandled)
    {
        figures.Today.StationStops++;
        if (bikesHandled == 0)
            figures.Today.UselessStops++;
        if (leftAt.TryGetValue(station, out var left) && arrivedAt - left < RepeatSeconds)
            figures.Today.RepeatStops++;
        leftAt[station] = now;
    }

    public void EndShift(Moment dueAt, Moment now)
    {
        figures.Today.ShiftsEnded++;
        if (now - dueAt > LateSeconds)
            figures.Today.LateShifts++;
    }
}
