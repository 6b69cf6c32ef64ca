namespace BikeDispatch.Cities;

/// <summary>Names a van by its index in <see cref="City.Vans"/>. It holds only for that city.</summary>
internal readonly record struct VanIndex(int Value);
