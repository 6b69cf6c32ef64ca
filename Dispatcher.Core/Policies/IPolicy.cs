namespace BikeDispatch.Policies;

/// <summary>
/// Decides where the vans go. Its answer must follow from the epoch alone, with no clock, chance or memory of earlier
/// epochs. That is what lets a journal reproduce every plan. An instance serves one dispatcher, so it may keep scratch
/// space.
/// </summary>
internal interface IPolicy
{
    /// <summary>Rewrites any of the epoch's tours. A tour that is left alone keeps its stops.</summary>
    void Replan(Epoch epoch);
}

/// <summary>Makes one policy instance for each dispatcher. What the instances share is built once, before.</summary>
internal delegate IPolicy PolicyFactory();
