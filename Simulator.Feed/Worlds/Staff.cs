using BikeDispatch.Cities;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Worlds;

/// <summary>The operator's people besides the drivers: valets at stations, and mechanics at the depot.</summary>
internal sealed class Staff
{
    private readonly PriorityQueue<(int Place, int Repaired), (Moment At, int Order)> jobs = new();
    private readonly City city;
    private readonly Docks docks;
    private int scheduled;

    public Staff(City city, Scenario scenario, Docks docks)
    {
        this.city = city;
        this.docks = docks;
        var start = scenario.StartOfDay(0, city);
        foreach (var valet in city.Definition.Valets)
        {
            var dates = Enumerable
                .Range(-1, scenario.Days + 1)
                .Select(scenario.FirstDay.PlusDays)
                .Where(date => valet.Hours.StartsOn(date, city.Calendar));
            foreach (var duty in dates.Select(date => valet.Hours.On(date, city.Calendar)))
            {
                if (duty.To <= start || !city.TryFindPlace(valet.Station, out var station))
                    continue;
                Schedule(Moment.Max(start, duty.From), station, 0);
                Schedule(duty.To, station, 0);
            }
        }
    }

    public int InRepair { get; private set; }

    public Moment NextAt => jobs.TryPeek(out _, out var due) ? due.At : Moment.Never;

    public void Repair(Moment now, int bikes)
    {
        InRepair += bikes;
        Schedule(now + (long)(city.Definition.World.RepairHours * Seconds.PerHour), city.DepotPlace, bikes);
    }

    public void Act(Moment now)
    {
        var (place, repaired) = jobs.Dequeue();
        InRepair -= repaired;
        if (place == city.DepotPlace)
            docks.AddRepaired(now, repaired);
        else
            docks.SetStands(now, place, city.CapacityAt(place, now));
    }

    private void Schedule(Moment at, int place, int repaired) => jobs.Enqueue((place, repaired), (at, scheduled++));
}
