using BikeDispatch.Time;

namespace BikeDispatch.Demand;

/// <summary>
/// One ride between two stations, by their indices. An end that is not known is <see cref="UnknownStation"/>.
/// </summary>
internal readonly record struct Trip(Moment StartedAt, Moment EndedAt, int From, int To)
{
    public const int UnknownStation = -1;
}
