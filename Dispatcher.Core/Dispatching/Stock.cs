using BikeDispatch.Cities;
using BikeDispatch.Messages;
using NodaTime;

namespace BikeDispatch.Dispatching;

/// <summary>The dispatcher's belief about every place's bikes and stands, the depot's included.</summary>
internal sealed class Stock
{
    private const int DepotRoom = 1_000_000_000;

    private readonly City city;
    private readonly StationState[] states;
    private readonly int[] bikes;
    private readonly int[] stands;
    private readonly bool[] open;

    public Stock(City city)
    {
        this.city = city;
        states = new StationState[city.DepotPlace + 1];
        bikes = new int[states.Length];
        stands = new int[states.Length];
        open = new bool[states.Length];
        for (var place = 0; place < states.Length; place++)
        {
            var opening = place == city.DepotPlace ? city.Depot.Bikes : city.Stations[place].Bikes;
            Restore(place, new StationState { ReportedBikes = opening });
        }
    }

    public int Bikes(int place) => bikes[place];

    /// <summary>The stands that work: the capacity, or fewer if the station says so.</summary>
    public int Stands(int place) => stands[place];

    public int FreeStands(int place) => Math.Max(0, stands[place] - bikes[place]);

    /// <summary>Whether vans may be sent there.</summary>
    public bool IsOpen(int place) => open[place];

    /// <summary>The last status of this place, or <see cref="Stamp.None"/>.</summary>
    public Stamp LastHeard(int place) => states[place].Last;

    public void Report(int place, StationStatus status, Stamp stamp)
    {
        states[place].Report(status, stamp);
        Refresh(place);
    }

    public void VanMoved(int place, StockChange move, Instant arrivedAt)
    {
        if (place != city.DepotPlace)
            states[place].VanMoved(move, arrivedAt);
        else if (move.At >= states[place].Last.At)
            states[place].ReportedBikes = Math.Max(0, states[place].ReportedBikes + move.Bikes);
        Refresh(place);
    }

    public StationState Save(int place) => states[place].Copy();

    public void Restore(int place, StationState state)
    {
        states[place] = state.Copy();
        Refresh(place);
    }

    private void Refresh(int place)
    {
        var state = states[place];
        open[place] = !state.OutOfService;
        bikes[place] = state.BelievedBikes();
        stands[place] = place == city.DepotPlace
            ? DepotRoom
            : Math.Min(city.Stations[place].Capacity, state.ReportedBikes + state.ReportedFreeStands ?? int.MaxValue);
    }
}
