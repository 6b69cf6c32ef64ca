using BikeDispatch.Cities;
using BikeDispatch.Demand;
using BikeDispatch.Demand.Fitting;
using NodaTime;

namespace BikeDispatch.Tests.Core.Demand.Fitting;

public class RepresentativeFitTests
{
    private static readonly City City = new(new Town().Definition);

    [Theory]
    [InlineData(9, new[] { 0, 8 })]
    [InlineData(3, new[] { 0, 3, 8 })]
    [InlineData(1.5, new[] { 0, 3, 6, 8 })]
    public void The_line_is_split_at_its_farthest_point_until_it_is_near(double threshold, int[] bends) =>
        Assert.Equal(bends, RepresentativeFit.Breakpoints([0, 0, 0, 0, 3, 6, 8, 9, 9], threshold));

    [Theory]
    [InlineData(null, 20)]
    [InlineData(2, 31)]
    public void The_day_is_the_given_one_or_else_the_most_typical(int? given, int trips)
    {
        int[] tripsByDay = [10, 20, 31];
        var commutes = tripsByDay.SelectMany(
            (count, day) => Enumerable.Repeat(Town.Trip("A", "08:05", "B", "08:35", day), count)
        );
        LocalDate[] givenDays = given is null ? [] : [Town.Wednesday.PlusDays(given.Value)];
        var model = new RepresentativeFit(2, givenDays).Fit(City, History.Of(City, commutes).Days());

        Assert.Equal(trips, model.For(new DayType(IsoDayOfWeek.Monday, 5)).Rentals(0)[32], 1e-3);
        Assert.Equal(trips, model.For(new DayType(IsoDayOfWeek.Monday, 5)).Returns(1).ToArray().Sum(), 1e-3);
    }
}
