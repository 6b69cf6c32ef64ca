using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Plans;
using BikeDispatch.Policies.Shortages;

namespace BikeDispatch.Tests.Core.Demand;

/// <summary>
/// The paper's figure of a forecast: 8 rentals from 08:00 to 10:00, then 12 returns from 12:00 to 15:00, at 10 stands.
/// </summary>
public class StockForecastTests
{
    private static readonly Place Station = Town.Place("A");

    private readonly Outlook outlook = new Town()
        .Rentals("A", "08:00", "10:00", 8)
        .Returns("A", "12:00", "15:00", 12)
        .Forecast()
        .From(Town.Wednesday);

    private StockForecast Stock => new(outlook, Station, stands: 10);

    [Theory]
    [InlineData("08:00", 0)]
    [InlineData("08:30", -2)]
    [InlineData("11:00", -8)]
    [InlineData("16:00", 4)]
    public void The_balance_ignores_the_stock(string time, float balance) =>
        Assert.Equal(balance, Enumerable.Range(0, (int)Slot(time)).Sum(slot => Stock.Net(slot)), 1e-4);

    [Theory]
    [InlineData("08:30", 3)]
    [InlineData("08:52:30", 1.5)]
    [InlineData("11:00", 0)]
    [InlineData("13:00", 4)]
    [InlineData("16:00", 10)]
    public void The_stock_is_censored_at_zero_and_at_the_capacity(string time, float stock) =>
        Assert.Equal(stock, Stock.StockAt(Slot(time), bikes: 5, Slot("07:00")), 1e-4);

    [Theory]
    [InlineData("12:30", 2)]
    [InlineData("13:30", 4)]
    [InlineData("15:00", 10)]
    public void A_planned_stop_counts_from_its_arrival(string time, float stock)
    {
        Stop[] takeTwo = [new(Station, Town.At("12:50"), Town.At("13:00"), StopTasks.MoveBikes(-2))];

        Assert.Equal(stock, Stock.StockAt(Slot(time), bikes: 5, Slot("07:00"), takeTwo), 1e-4);
    }

    [Fact]
    public void A_station_over_its_capacity_loses_bikes_only_to_riders() =>
        Assert.Equal(12, Stock.StockAt(Slot("08:30"), bikes: 14, Slot("07:00")), 1e-4);

    [Theory]
    [InlineData(0, "09:15", 3)]
    [InlineData(1, "09:00", 4)]
    [InlineData(2, "08:45", 5)]
    public void Alertness_brings_a_bike_shortage_forward(int alertness, string start, float amount) =>
        Assert.Equal(
            new ExpectedShortage(Station, Shortage.Empty, Slot(start), Slot("10:00"), amount),
            Shortages(alertness).First(bikes: 5, Slot("07:00"))
        );

    [Fact]
    public void A_stand_shortage_follows_the_returns() =>
        Assert.Equal(
            new ExpectedShortage(Station, Shortage.Full, Slot("14:30"), Slot("15:00"), Amount: 2),
            Shortages(alertness: 0).First(bikes: 0, Slot("11:00"))
        );

    [Fact]
    public void The_amount_adds_up_both_shortages() =>
        Assert.Equal(3 + 2, Shortages(alertness: 0).Amount(bikes: 5, Slot("07:00")), 1e-4);

    // Fewer than 8 run out in the morning, and every bike more than 8 fills the station sooner in the afternoon.
    [Fact]
    public void The_best_stock_postpones_the_next_shortage_most() =>
        Assert.Equal(8, Shortages(alertness: 0).BestStock(Slot("07:00")));

    private ShortageForecast Shortages(int alertness) => new(outlook, Station, stands: 10, alertness, DayRates.Slots);

    private float Slot(string time) => (Town.At(time) - outlook.Start) / (float)DayRates.SlotSeconds;
}
