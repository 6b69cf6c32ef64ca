using BikeDispatch.Cities;
using BikeDispatch.Feed.Scenarios;
using BikeDispatch.Time;

namespace BikeDispatch.Feed.Worlds;

/// <summary>The operator's people besides the drivers: valets at stations, and mechanics at the depot.</summary>
internal sealed class Staff
{
    private readonly PriorityQueue<Job, (Moment At, int Order)> jobs = new();
    private readonly City city;
    private readonly TrueStock stock;
    private int jobsScheduled;

    public Staff(City city, Scenario scenario, TrueStock stock)
    {
        this.city = city;
        this.stock = stock;
        var start = scenario.StartOfDay(0, city);
        foreach (var valet in city.Definition.Valets)
        {
            foreach (var duty in valet.Hours.On(scenario.FirstDay.PlusDays(-1), scenario.Days + 1, city.Calendar))
            {
                if (duty.To <= start || !city.TryFindStation(valet.Station, out var station))
                    continue;
                Schedule(Moment.Max(start, duty.From), new Job(station));
                Schedule(duty.To, new Job(station));
            }
        }
    }

    public int InRepair { get; private set; }

    public Moment NextAt => jobs.TryPeek(out _, out var due) ? due.At : Moment.Never;

    public void Repair(Moment now, int bikes)
    {
        InRepair += bikes;
        var readyAt = now + (long)(city.Definition.World.RepairHours * Seconds.PerHour);
        Schedule(readyAt, new Job(Place.Depot, Repaired: bikes));
    }

    public void Act(Moment now)
    {
        var job = jobs.Dequeue();
        InRepair -= job.Repaired;
        if (job.Place.IsDepot)
            stock.AddRepaired(now, job.Repaired);
        else
            stock.SetStands(now, job.Place, city.CapacityAt(job.Place, now));
    }

    private void Schedule(Moment at, Job job)
    {
        jobs.Enqueue(job, (at, jobsScheduled));
        jobsScheduled++;
    }

    /// <summary>At the depot, a repair ends. At a station, a valet comes or goes.</summary>
    private readonly record struct Job(Place Place, int Repaired = 0);
}
