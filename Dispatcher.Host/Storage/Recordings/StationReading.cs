using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Host.Storage.Recordings;

/// <summary>What a station reported at one time.</summary>
internal readonly record struct StationReading(Moment At, int Bikes, int FreeStands)
{
    public int Broken { get; init; }

    public required bool InService { get; init; }

    public StatusCause? Cause { get; init; }

    /// <summary>Whether the journal broke off since the reading before, so that the difference says little.</summary>
    public bool AfterGap { get; init; }

    public bool IsCausedByRider => Cause is StatusCause.Rental or StatusCause.Return;
}
