using BikeDispatch.Time;

namespace BikeDispatch.Cities;

/// <summary>A shift on one date: when a van starts work, and when it must be home.</summary>
internal readonly record struct Duty(Moment From, Moment To)
{
    /// <summary>Whether the two overlap, or one starts as the other ends.</summary>
    public bool Meets(Duty other) => From <= other.To && other.From <= To;

    public Duty JoinedWith(Duty other) => new(Moment.Min(From, other.From), Moment.Max(To, other.To));
}
