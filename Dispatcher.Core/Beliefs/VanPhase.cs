namespace BikeDispatch.Beliefs;

/// <summary>What a van is doing. The names are published and stored.</summary>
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
