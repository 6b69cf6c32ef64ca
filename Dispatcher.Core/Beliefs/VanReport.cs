using BikeDispatch.Cities;
using BikeDispatch.Time;

namespace BikeDispatch.Beliefs;

/// <summary>What a van's own events and positions have said. No order from the console changes it.</summary>
internal sealed record VanReport
{
    /// <summary>A van that has said nothing yet.</summary>
    public static readonly VanReport Parked = new();

    public VanPhase Phase { get; init; }

    /// <summary>Where it is; while driving, where it heads.</summary>
    public Place Place { get; init; } = Place.Depot;

    /// <summary>The place that it last left.</summary>
    public Place Origin { get; init; } = Place.Depot;

    public Cargo Cargo { get; init; }

    /// <summary>When it last left for a stop.</summary>
    public Moment DepartedAt { get; init; }

    /// <summary>When it last reached a stop; while driving, when it should.</summary>
    public Moment ArrivedAt { get; init; }

    /// <summary>
    /// The shift that it works or last worked, as it was at its start. See <see cref="VanState.Duty"/>.
    /// </summary>
    public Duty StartedDuty { get; init; }

    public Stamp LastEvent { get; init; } = Stamp.None;

    public string? LastEventId { get; init; }

    /// <summary>Where its phone last was, on this leg or at this stop.</summary>
    public Position? Position { get; init; }

    public Stamp LastPosition { get; init; } = Stamp.None;

    public bool OnDuty => Phase != VanPhase.OffDuty;

    /// <summary>Whether it drives to a stop or works there. No policy may change that stop's place.</summary>
    public bool Pinned => Phase is VanPhase.Driving or VanPhase.Working;
}
