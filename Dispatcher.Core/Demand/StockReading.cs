using BikeDispatch.Time;

namespace BikeDispatch.Demand;

/// <summary>What a station held at a past moment. It stands until the station's next reading.</summary>
internal readonly record struct StockReading(int Station, Moment At, int Bikes, int FreeStands);
