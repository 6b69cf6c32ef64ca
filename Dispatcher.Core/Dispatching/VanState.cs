using BikeDispatch.Cities;
using BikeDispatch.Messages;
using BikeDispatch.Time;

namespace BikeDispatch.Dispatching;

internal enum VanPhase
{
    OffDuty,

    /// <summary>On duty and free to go anywhere.</summary>
    Waiting,

    Driving,

    /// <summary>At a stop, between <c>arrived</c> and <c>finished</c>.</summary>
    Working,

    OnBreak,
}

/// <summary>A stop that the van must make next.</summary>
/// <param name="Bikes">Null to bring the station towards half.</param>
internal sealed record Order(int Place, int? Bikes);

internal sealed record DriverNote(string Id, string Text, Moment At);

/// <summary>What it takes to take back a van's last event.</summary>
/// <param name="AtDepot">What the event added to the depot's stock.</param>
internal sealed record LastStep(VanState Before, VanEventType Type, int Place, int AtDepot);

/// <summary>What is believed of one van.</summary>
internal sealed record VanState
{
    public VanPhase Phase { get; init; }

    /// <summary>Where it is; while driving, where it heads.</summary>
    public required int Place { get; init; }

    /// <summary>The place that it last left.</summary>
    public required int Origin { get; init; }

    public int Load { get; init; }

    /// <summary>Broken bikes on board, besides the load.</summary>
    public int Broken { get; init; }

    /// <summary>When it last left for a stop.</summary>
    public Moment DepartedAt { get; init; }

    /// <summary>When it last reached a stop; while driving, when it should.</summary>
    public Moment ArrivedAt { get; init; }

    /// <summary>The shift that it works, or last worked.</summary>
    public Duty Duty { get; init; }

    public Stamp Last { get; init; } = Stamp.None;

    public string? LastEventId { get; init; }

    public LastStep? LastStep { get; init; }

    /// <summary>Where its phone last was, on this leg or at this stop.</summary>
    public Position? Position { get; init; }

    public Stamp LastPosition { get; init; } = Stamp.None;

    public Order? Order { get; init; }

    public DriverNote? Note { get; init; }

    /// <summary>A shift beyond the roster, yet to be started.</summary>
    public Duty? AddedDuty { get; init; }

    public bool CanUndo => LastStep is not null;

    public bool OnDuty => Phase != VanPhase.OffDuty;

    /// <summary>Whether it is committed to a stop, which no policy may change.</summary>
    public bool Pinned => Phase is VanPhase.Driving or VanPhase.Working;

    public static VanState Parked(City city) => new() { Place = city.DepotPlace, Origin = city.DepotPlace };
}
