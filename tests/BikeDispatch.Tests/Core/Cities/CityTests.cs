using BikeDispatch.Cities;
using BikeDispatch.Time;
using NodaTime;

namespace BikeDispatch.Tests.Core.Cities;

public class CityTests
{
    [Fact]
    public void A_measured_road_holds_one_way_and_other_pairs_use_the_formula()
    {
        var south = Town.Place("A");
        var north = Town.Place("B");
        var travel = new City(
            new Town().Definition with
            {
                Roads = [new Road(south, north, Seconds: 600, Km: 3.5)],
            }
        ).Travel;

        Assert.Equal(new Leg(660, 3.5), travel.Between(south, north));
        Assert.Equal(300, travel.Between(north, south).Seconds);
        Assert.Equal(1, travel.Between(north, south).Km, 9);
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(0.5)]
    [InlineData(0.6)]
    [InlineData(90)]
    public void Distance_along_the_equator_is_the_arc(double degrees) =>
        Assert.Equal(
            double.DegreesToRadians(degrees) * 6371.0088,
            new Position(0, 0).KmTo(new Position(0, degrees)),
            1e-9
        );

    [Theory]
    [InlineData(5, 14, 8)]
    [InlineData(3, 29, 7)]
    [InlineData(10, 25, 9)]
    public void A_night_shift_follows_the_wall_clock_across_midnight(int month, int day, int hours)
    {
        var duty = Town.Shift("22:00", "06:00").On(new LocalDate(2025, month, day), Town.Calendar);

        Assert.Equal(hours * Seconds.PerHour, duty.To - duty.From);
    }

    [Fact]
    public void A_holiday_is_not_its_weekday()
    {
        var holidayMonday = new LocalDate(2025, 6, 2);

        Assert.False(Town.Shift("07:00", "15:00", ShiftDays.Mon).StartsOn(holidayMonday, Town.Calendar));
        Assert.True(Town.Shift("07:00", "15:00", ShiftDays.Mon).StartsOn(holidayMonday.PlusWeeks(1), Town.Calendar));
        Assert.True(Town.Shift("07:00", "15:00", ShiftDays.Holiday).StartsOn(holidayMonday, Town.Calendar));
    }
}
