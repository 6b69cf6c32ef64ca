using BikeDispatch.Cities;
using BikeDispatch.Messages;

namespace BikeDispatch.Beliefs;

/// <summary>What is believed of one van: what it reported, and what the console ordered.</summary>
internal sealed record VanState(VanReport Report, VanOrders Orders)
{
    public static readonly VanState Parked = new(VanReport.Parked, VanOrders.None);

    /// <summary>Null if the van's last event cannot be undone.</summary>
    public UndoPoint? UndoPoint { get; init; }

    /// <summary>The shift that it works or last worked, with the end that the console may have given it.</summary>
    public Duty Duty => new(Report.StartedDuty.From, Orders.ShiftEnd ?? Report.StartedDuty.To);
}

/// <summary>What it takes to take back a van's last event.</summary>
/// <param name="Without">The van as it would be without that event. Later orders are applied to it too.</param>
/// <param name="BikesToDepot">What the event added to the depot's stock.</param>
/// <param name="Unloaded">What it says that the van left at the place.</param>
internal sealed record UndoPoint(VanState Without, VanEventType Type, Place Place, int BikesToDepot, Cargo Unloaded);
