namespace BikeDispatch.Cities;

/// <summary>What a van carries, or a change of it.</summary>
/// <param name="Bikes">Working bikes. Messages call them the van's <c>load</c>.</param>
/// <param name="Broken">Broken bikes, which take room too.</param>
internal readonly record struct Cargo(int Bikes, int Broken = 0)
{
    public static Cargo None => default;

    public int RoomTaken => Bikes + Broken;

    /// <summary>As much of it as fits, working bikes first.</summary>
    public Cargo LimitedTo(int capacity) => new(Math.Min(Bikes, capacity), Math.Clamp(capacity - Bikes, 0, Broken));

    public static Cargo operator +(Cargo a, Cargo b) => new(a.Bikes + b.Bikes, a.Broken + b.Broken);

    public static Cargo operator -(Cargo a, Cargo b) => new(a.Bikes - b.Bikes, a.Broken - b.Broken);
}
