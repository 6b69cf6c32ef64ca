using BikeDispatch.Host.Runtime.State;
using BikeDispatch.Host.Storage;

namespace BikeDispatch.Host.Runtime;

/// <summary>
/// A city with the slow work done that it needs before it can run. That work must not hold up the writer.
/// </summary>
internal sealed class PreparedCity(ServedCity served, DispatchOptions options, TimeProvider time)
{
    public ServedCity Served => served;
    public CityArchive Archive { get; } = new(served.Forecast);
    public GuardedPolicy Policy { get; } = new(options.Policy.Prepare(served.Forecast), options, time);
}
