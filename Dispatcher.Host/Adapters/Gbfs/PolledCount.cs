using BikeDispatch.Time;

namespace BikeDispatch.Host.Adapters.Gbfs;

/// <summary>What one poll means for one station. See <see cref="Messages.StationStatus"/>.</summary>
internal sealed record PolledCount(int Bikes, int Broken, int? FreeStands, bool InService)
{
    public bool VansMayWork { get; init; }

    public bool HasValet { get; init; }

    /// <summary>The feed omits the station, or calls it not installed. The counts are the believed ones.</summary>
    public bool IsAbsent { get; init; }

    public Moment? LastReported { get; init; }
}
