namespace BikeDispatch.Host.CityData.Gbfs;

/// <summary>Whether a whole system is closed to riders, as many are at night.</summary>
/// <param name="LocksBikes">The feed reports the working bikes as disabled meanwhile.</param>
internal readonly record struct SystemClosure(bool IsClosed, bool LocksBikes)
{
    /// <summary>Fewer disabled bikes may all be broken, even if no other is left.</summary>
    private const int FewestLockedBikes = 10;

    public static SystemClosure Of(IEnumerable<StatusRow> rows)
    {
        var installed = rows.Where(row => row.Installed).ToList();
        var saysClosed = 4 * installed.Count(row => !row.InService) > 3 * installed.Count;
        var available = installed.Sum(row => (long)(row.Bikes ?? 0));
        var disabled = installed.Sum(row => (long)row.DisabledBikes);
        var locksBikes = saysClosed ? disabled > available : disabled >= FewestLockedBikes && disabled > 3 * available;
        return new SystemClosure(saysClosed || locksBikes, locksBikes);
    }

    /// <summary>A system that locks its bikes may still say that its stations are renting.</summary>
    public bool ServesRiders(StatusRow row) => row.InService && !(LocksBikes && row.Bikes == 0);
}
