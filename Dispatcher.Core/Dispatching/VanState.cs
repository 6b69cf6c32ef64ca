using BikeDispatch.Cities;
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
}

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

    public bool OnDuty => Phase != VanPhase.OffDuty;

    /// <summary>Whether it is committed to a stop, which no policy may change.</summary>
    public bool Pinned => Phase is VanPhase.Driving or VanPhase.Working;

    public static VanState Parked(City city) => new() { Place = city.DepotPlace, Origin = city.DepotPlace };
}
