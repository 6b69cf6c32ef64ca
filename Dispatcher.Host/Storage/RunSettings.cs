namespace BikeDispatch.Host.Storage;

/// <summary>Where the service takes its time from.</summary>
internal enum ClockSource
{
    Wall,
    Events,
}

/// <summary>Everything besides the messages that decides the plans.</summary>
internal sealed record RunSettings(string Program, string Policy, ClockSource Clock, string CityHash);
