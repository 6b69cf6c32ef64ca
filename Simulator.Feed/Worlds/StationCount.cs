namespace BikeDispatch.Feed.Worlds;

/// <summary>What a station says of itself. The depot has no count of free stands.</summary>
internal readonly record struct StationCount(int Bikes, int? FreeStands, int Broken);
