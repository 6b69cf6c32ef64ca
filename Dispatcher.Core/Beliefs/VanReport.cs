using System.Collections.Immutable;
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

    /// <summary>Off duty, the bikes that it keeps on board for its next shift.</summary>
    public Cargo Cargo { get; init; }

    /// <summary>When it last left for a stop.</summary>
    public Moment DepartedAt { get; init; }

    /// <summary>When it last reached a stop; while driving, when it should.</summary>
    public Moment ArrivedAt { get; init; }

    /// <summary>While it works at a stop, what it came with.</summary>
    public Cargo CargoOnArrival { get; init; }

    /// <summary>
    /// Whether it reported both leaving for this stop and reaching it, so that their times can be learnt.
    /// </summary>
    public bool IsStopTimed { get; init; }

    /// <summary>Since when it has stood waiting, or been on its break.</summary>
    public Moment IdleSince { get; init; }

    /// <summary>Whether the driver has had the break of this shift.</summary>
    public bool HadBreak { get; init; }

    /// <summary>The stations that it left within the last hour, oldest first.</summary>
    public ImmutableArray<PastStop> RecentStops { get; init; } = [];

    /// <summary>What it has done in the shift that it works or last worked.</summary>
    public ShiftWork Work { get; init; }

    /// <summary>That shift, as it was at its start. See <see cref="VanState.Duty"/>.</summary>
    public Duty StartedDuty { get; init; }

    public Stamp LastEvent { get; init; } = Stamp.None;
    public string? LastEventId { get; init; }

    /// <summary>Where its phone last was, on this leg or at this stop.</summary>
    public Position? Position { get; init; }

    public Stamp LastPosition { get; init; } = Stamp.None;

    public bool OnDuty => Phase != VanPhase.OffDuty;

    /// <summary>Whether it drives to a stop or works there. No policy may change that stop's place.</summary>
    public bool Pinned => Phase is VanPhase.Driving or VanPhase.Working;

    /// <summary>Where it is, or else where it set out from.</summary>
    public Place LastStoodAt => Phase == VanPhase.Driving ? Origin : Place;

    /// <summary>
    /// Whether the driver has had the break by now. One that the driver reported counts if it was whole, or reached
    /// into the window: a driver may choose to end it early. Without that report, only a whole wait in the window does.
    /// </summary>
    public bool HasHad(BreakWindow window, Moment now) =>
        Phase switch
        {
            _ when HadBreak => true,
            VanPhase.OnBreak => now - IdleSince >= window.Seconds || now >= window.From,
            VanPhase.Waiting => now - Moment.Max(IdleSince, window.From) >= window.Seconds,
            _ => false,
        };

    /// <summary>The shift's break, if the driver is on it, or has not had it and its window is still open.</summary>
    public BreakWindow? Owed(BreakWindow? window, Moment now)
    {
        if (window is null || HadBreak)
            return null;
        return Phase == VanPhase.OnBreak || (now < window.Value.To && !HasHad(window.Value, now)) ? window : null;
    }
}

internal readonly record struct PastStop(Place Station, Moment LeftAt);

/// <param name="Stops">Those at stations.</param>
/// <param name="PickedUp">Working bikes, at stations. So are those dropped off.</param>
internal readonly record struct ShiftWork(int Stops, int PickedUp, int DroppedOff, int BrokenCollected, double Km);
