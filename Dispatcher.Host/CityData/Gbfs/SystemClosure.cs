namespace BikeDispatch.Host.CityData.Gbfs;

/// <summary>Whether a whole system is closed to riders, as many are at night.</summary>
/// <param name="LocksBikes">The feed reports the working bikes as disabled meanwhile.</param>
internal readonly record struct SystemClosure(bool IsClosed, bool LocksBikes)
{
    /// <summary>Fewer disabled bikes may all be broken, even if no other is left.</summary>
    private const int FewestLockedBikes = 10;

    /// <param name="working">The bikes that were believed to work before, if that is known.</param>
    /// <param name="broken">The same, for broken bikes.</param>
    public static SystemClosure Of(IEnumerable<StatusRow> rows, int working = 0, int broken = 0)
    {
        var installed = rows.Where(row => row.Installed).ToList();
        var saysClosed = 4 * installed.Count(row => !row.InService) > 3 * installed.Count;
        var available = installed.Sum(row => (long)(row.Bikes ?? 0));
        var disabled = installed.Sum(row => (long)row.DisabledBikes);
        // If the working bikes are gone, and not among the disabled ones, the feed has a fault.
        var locked = disabled - broken;
        var seemsLocked = disabled > 3 * available && locked >= FewestLockedBikes && 2 * locked > working;
        var locksBikes = saysClosed ? disabled > available : seemsLocked;
        return new SystemClosure(saysClosed || locksBikes, locksBikes);
    }

    /// <summary>A system that locks its bikes may still say that its stations are renting.</summary>
    public bool ServesRiders(StatusRow row) => row.InService && !(LocksBikes && row.Bikes == 0);
}
