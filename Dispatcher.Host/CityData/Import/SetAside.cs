namespace BikeDispatch.Host.CityData.Import;

/// <summary>A row that gives no station.</summary>
/// <param name="Place">How to find it in the source.</param>
internal sealed record SetAside(string Reason, string? Id, string Place, int Bikes);
