using BikeDispatch.Time;

namespace BikeDispatch.Demand.Counts;

/// <summary>Bikes that a van unloaded at a station, or below zero loaded there.</summary>
/// <param name="Earliest">The earliest that the move can have begun.</param>
/// <param name="ReportedAt">When the driver reported it.</param>
internal readonly record struct VanMove(Moment Earliest, Moment ReportedAt, int Bikes);
